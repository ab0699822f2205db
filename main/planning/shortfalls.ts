import { flowsOf } from '../../shared/model/defaults';
import type { Finding } from '../../shared/model/finding';
import { linksByPair, linksOf, pdrFrom } from '../../shared/model/links';
import type { Cell, Schedule } from '../../shared/model/plan';
import { pairKey, type Project } from '../../shared/model/project';
import { counted, formatRatio, listed } from '../../shared/units';
import { cellsByFlow } from './carrier';

export const POOR_RELIABILITY = 0.95;

/** What a schedule fails to give its project, although it may break no rule. */
export function shortfalls(project: Project, schedule: Schedule): Finding[] {
  const links = linksByPair(linksOf(project));
  const groups = cellsByFlow(schedule.cells);
  /** Of the flow's weakest repetition. */
  const reliabilityOf = (cells: readonly Cell[]): number => {
    const lossByHop = new Map<number, Map<number, number>>();
    for (const { repetition, from, to } of cells) {
      const link = links.get(pairKey(from, to));
      const losses = lossByHop.get(repetition) ?? new Map<number, number>();
      losses.set(from, (losses.get(from) ?? 1) * (1 - pdrFrom(link, from)));
      lossByHop.set(repetition, losses);
    }
    const arrives = (losses: Map<number, number>): number =>
      [...losses.values()].reduce((chance, loss) => chance * (1 - loss), 1);
    return [...lossByHop.values()].reduce((least, losses) => Math.min(least, arrives(losses)), 1);
  };

  const flows = flowsOf(project).map((flow) => ({
    ...flow,
    expected: reliabilityOf(groups.get(flow.id) ?? []),
  }));
  const warning = (
    group: typeof flows,
    rule: string,
    trouble: string,
    advice: string,
    tell: (flow: (typeof flows)[number]) => string,
  ): Finding[] => {
    const message = `${counted(group.length, 'flow')} will ${trouble}.`;
    const evidence = `${listed(group.map(tell))}.`;
    return group.length > 0
      ? [
          {
            rule,
            severity: 'warning',
            message,
            evidence,
            advice,
            nodes: [],
            flows: group.map(({ id }) => id),
          },
        ]
      : [];
  };
  const withChance = ({ id, expected }: (typeof flows)[number]): string =>
    `${id} (${formatRatio(expected)} arrive in their own cells)`;
  return [
    ...warning(
      flows.filter(({ id }) => !groups.has(id)),
      'flow-unserved',
      'get no cells',
      'Plan again, or remove the flow from the project.',
      ({ id }) => id,
    ),
    ...warning(
      flows.filter(({ reliability, expected }) => expected < (reliability ?? 0) - 1e-9),
      'below-target',
      'miss the reliability target',
      'Add retry cells. Of the planning methods, only the balanced one does.',
      withChance,
    ),
    ...warning(
      flows.filter(({ reliability, expected }) => reliability === null && expected < POOR_RELIABILITY),
      'lossy-route',
      'lose many packets',
      'Set a reliability target, and the balanced method adds retry cells.',
      withChance,
    ),
  ];
}
