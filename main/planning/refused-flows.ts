import { grouped } from '../../shared/grouped';
import type { NodeId } from '../../shared/model/fields';
import type { Finding } from '../../shared/model/finding';
import type { PlannedFlow } from '../../shared/model/plan';
import { counted, formatMs, listed } from '../../shared/units';
import { refusedFlow } from './planned-flow';
import type { Demand } from './problem';
import type { Refusal } from './refusal';
import type { Suggestion } from './suggestion';

/** Refusals as a plan lists them. */

/** More refusals than this with one bottleneck and one remedy are told as one finding. */
const MOST_TOLD_SINGLY = 3;

export interface Refused {
  flow: PlannedFlow;
  advice: string;
  nodes: NodeId[];
}

export function refuse(
  { flow }: Pick<Demand, 'flow'>,
  refusal: Refusal,
  suggestion: Suggestion | null,
): Refused {
  const relaxed = suggestion?.relaxed?.flow;
  const suggestedDeadlineMs = relaxed?.deadlineMs ?? null;
  const suggestedPeriodMs =
    relaxed && flow.hasOwnPeriod && relaxed.periodMs > flow.periodMs ? relaxed.periodMs : null;
  const period = suggestedPeriodMs === null ? '' : `, with a period of ${formatMs(suggestedPeriodMs)},`;
  const where = suggestion?.proven ? '' : ' in this slotframe';
  let outlook = '';
  if (relaxed) outlook = ` A deadline of ${formatMs(suggestedDeadlineMs)}${period} would fit${where}.`;
  else if (suggestion) outlook = ` No deadline fits${where} beside the flows that matter as much.`;

  const bottleneck = refusal.bottleneck?.id ?? null;
  const suggestionProven = relaxed ? suggestion.proven : null;
  return {
    flow: {
      ...refusedFlow(flow, refusal.cause + outlook),
      bottleneck,
      suggestedDeadlineMs,
      suggestedPeriodMs,
      suggestionProven,
    },
    advice: refusal.advice,
    nodes: [...new Set([bottleneck, flow.from, flow.to])].filter((id) => id !== null),
  };
}

export function refusalFindings(refusals: readonly Refused[]): Finding[] {
  const groups = grouped(refusals, ({ flow, advice }) => `${String(flow.bottleneck)} ${advice}`);
  const common = { rule: 'flow-refused', severity: 'error' } as const;
  return [...groups.values()].flatMap((group): Finding[] => {
    if (group.length <= MOST_TOLD_SINGLY) {
      return group.map(({ flow, advice, nodes }) => ({
        ...common,
        message: `Flow "${flow.id}" was refused.`,
        evidence: flow.reason ?? '',
        advice,
        nodes,
        flows: [flow.id],
      }));
    }
    const [{ flow, advice }] = group;
    const flows = group.map((refused) => refused.flow.id);
    const evidence = `They are ${listed(flows)}. For the first: ${flow.reason ?? ''}`;
    const nodes = flow.bottleneck === null ? [] : [flow.bottleneck];
    return [
      {
        ...common,
        message: `${counted(flows.length, 'flow')} were refused for the same cause.`,
        evidence,
        advice,
        nodes,
        flows,
      },
    ];
  });
}
