import type { Rehearsal } from '../../../shared/model/change';
import type { NodeId } from '../../../shared/model/fields';
import { formatDays, formatMs, formatRatio, listed } from '../../../shared/units';

/** Smaller differences than these come from chance. */
const DELIVERY_POINTS = 0.02;
const LATENCY_FACTOR = 1.5;
const LIFETIME_FACTOR = 0.95;

/** What a rehearsal shows to be worse, or cannot show. */
export function rehearsalWarnings(
  { flows, confirmed, cutOff = [], before, after }: Rehearsal,
  label: (id: NodeId) => string = String,
): string[] {
  const warnings = [
    cutOff.length > 0 &&
      `In the twin, no link is left to ${listed(cutOff.map(label))}, so no route can lead there.`,
    !confirmed && 'In the twin the change was not confirmed, and was undone.',
    flows === 0 &&
      'No flow of the project runs between reporting nodes, so the rehearsal says nothing of delivery or latency.',
    (after.deliveryRatio ?? 0) < (before.deliveryRatio ?? 0) - DELIVERY_POINTS &&
      `In the twin, delivery falls from ${formatRatio(before.deliveryRatio)} to ${formatRatio(after.deliveryRatio)}.`,
    (after.meanLatencyMs ?? 0) > LATENCY_FACTOR * (before.meanLatencyMs ?? Infinity) &&
      `In the twin, latency rises from ${formatMs(before.meanLatencyMs)} to ${formatMs(after.meanLatencyMs)}.`,
    (after.lifetimeDays ?? Infinity) < LIFETIME_FACTOR * (before.lifetimeDays ?? 0) &&
      `In the twin, the first battery lasts ${formatDays(after.lifetimeDays)} instead of ${formatDays(before.lifetimeDays)}.`,
  ];
  return warnings.filter((warning) => warning !== false);
}
