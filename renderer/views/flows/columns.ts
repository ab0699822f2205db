import type { Flow } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { PlannedFlow } from '../../../shared/model/plan';
import type { FlowReport } from '../../../shared/model/simulation';

/** What is known of one flow, for sorting by. */
export interface FlowFacts {
  flow: Flow;
  planned: PlannedFlow | undefined;
  measured: FlowReport | undefined;
  nameOf: (id: NodeId) => string;
}

export interface Column {
  title: string;
  group: 'Flow' | 'Requirement' | 'Simulation' | 'Plan';
  widthPx: number;
  /** In place of `widthPx`, in a project whose nodes have names. */
  namedWidthPx?: number;
  numeric?: boolean;
  sortKey: (facts: FlowFacts) => string | number | null | undefined;
}

/** In the order in which `FlowRow` writes its cells. */
export const COLUMNS: Column[] = [
  { title: 'Name', group: 'Flow', widthPx: 146, namedWidthPx: 166, sortKey: ({ flow }) => flow.id },
  {
    title: 'Status',
    group: 'Flow',
    widthPx: 94,
    sortKey: ({ planned }) => planned && Number(planned.admitted),
  },
  {
    title: 'Delivered',
    group: 'Simulation',
    widthPx: 84,
    numeric: true,
    sortKey: ({ measured }) => measured?.deliveryRatio,
  },
  {
    title: 'Late or lost',
    group: 'Simulation',
    widthPx: 92,
    numeric: true,
    sortKey: ({ measured }) => measured?.deadlineMisses,
  },
  {
    title: 'Longest gap',
    group: 'Simulation',
    widthPx: 96,
    numeric: true,
    sortKey: ({ measured }) => measured?.worstGapMs,
  },
  {
    title: 'From',
    group: 'Requirement',
    widthPx: 80,
    namedWidthPx: 124,
    sortKey: ({ flow, nameOf }) => (flow.from === null ? null : nameOf(flow.from)),
  },
  {
    title: 'To',
    group: 'Requirement',
    widthPx: 80,
    namedWidthPx: 124,
    sortKey: ({ flow, nameOf }) => (flow.to === null ? null : nameOf(flow.to)),
  },
  { title: 'Priority', group: 'Requirement', widthPx: 78, sortKey: ({ flow }) => flow.priority },
  {
    title: 'Deadline',
    group: 'Requirement',
    widthPx: 88,
    numeric: true,
    sortKey: ({ flow }) => flow.deadlineMs,
  },
  { title: 'Period', group: 'Requirement', widthPx: 88, numeric: true, sortKey: ({ flow }) => flow.periodMs },
  {
    title: 'Target',
    group: 'Requirement',
    widthPx: 66,
    numeric: true,
    sortKey: ({ flow }) => flow.reliability,
  },
  {
    title: 'Latency',
    group: 'Plan',
    widthPx: 66,
    numeric: true,
    sortKey: ({ planned }) => planned?.worstLatencyMs,
  },
  { title: 'Gap', group: 'Plan', widthPx: 64, numeric: true, sortKey: ({ planned }) => planned?.worstGapMs },
  {
    title: 'Reliability',
    group: 'Plan',
    widthPx: 76,
    numeric: true,
    sortKey: ({ planned }) => planned?.reliability,
  },
  {
    title: 'Route',
    group: 'Plan',
    widthPx: 130,
    namedWidthPx: 340,
    sortKey: ({ planned }) => planned?.path.length,
  },
];

export interface Sorting {
  column: Column;
  descending: boolean;
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** Flows with no figure come last, whichever way the others go. */
export function sortedFlows(facts: FlowFacts[], { column, descending }: Sorting): Flow[] {
  return facts
    .map((fact) => ({ flow: fact.flow, key: column.sortKey(fact) ?? null }))
    .sort(({ key: p }, { key: q }) => {
      if (p === null || q === null) return Number(p === null) - Number(q === null);
      const order =
        typeof p === 'number' && typeof q === 'number' ? p - q : collator.compare(String(p), String(q));
      return descending ? -order : order;
    })
    .map(({ flow }) => flow);
}
