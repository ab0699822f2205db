import { Info, OctagonX, TriangleAlert } from '@lucide/vue';
import type { Component } from 'vue';
import type { Finding } from '../../shared/model/finding';

export const SEVERITIES: Record<
  Finding['severity'],
  { rank: number; noun: string; icon: Component; tone: string }
> = {
  error: { rank: 0, noun: 'error', icon: OctagonX, tone: 'danger' },
  warning: { rank: 1, noun: 'warning', icon: TriangleAlert, tone: 'warning' },
  info: { rank: 2, noun: 'note', icon: Info, tone: 'muted' },
};

/** The worst first. */
export function bySeverity(p: Finding<unknown>, q: Finding<unknown>): number {
  return SEVERITIES[p.severity].rank - SEVERITIES[q.severity].rank;
}
