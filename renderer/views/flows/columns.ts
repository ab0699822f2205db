import type { Flow } from '../../../shared/model/defaults';
import type { NodeId } from '../../../shared/model/fields';
import type { PlannedFlow } from '../../../shared/model/plan';
import type { FlowReport } from '../../../shared/model/simulation';

/** What is known of one flow, for sorting by. */
export interface FlowFacts {
  flow: Flow;
  /** Lower is worse. */
  standing: number;
  planned: PlannedFlow | undefined;
  measured: FlowReport | undefined;
  nameOf: (id: NodeId) => string;
}

export type ColumnTitle = (typeof BY_NEED)[number][number];

export interface Column {
  title: ColumnTitle;
  group: 'Flow' | 'Requirement' | 'Simulation' | 'Plan';
  /** The least that it needs. */
  widthPx: number;
  /** In place of `widthPx`, in a project whose nodes have names. */
  namedWidthPx?: number;
  /** In place of `widthPx`, during a run. */
  runningWidthPx?: number;
  numeric?: boolean;
  sortKey: (facts: FlowFacts) => string | number | null | undefined;
}

/** Columns come and go in these sets, the most needed first. */
const BY_NEED = [
  ['Name', 'Status', 'Deadline'],
  ['Delivered', 'Late or lost', 'Longest gap'],
  ['Latency', 'Gap', 'Reliability'],
  ['From', 'To'],
  ['Priority'],
  ['Target'],
  ['Period'],
  ['Route'],
] as const;
/** With no slots there are no bounds and no priorities, and the route is most of the plan. */
const BY_NEED_UNSCHEDULED: ColumnTitle[][] = [
  ['Name', 'Status', 'Deadline'],
  ['Delivered', 'Late or lost', 'Longest gap'],
  ['Reliability', 'Route'],
  ['From', 'To'],
  ['Period'],
  ['Target'],
];

const measure = { group: 'Simulation', numeric: true } as const;
const demand = { group: 'Requirement', numeric: true } as const;
const promise = { group: 'Plan', numeric: true } as const;
const end = { group: 'Requirement', widthPx: 78, namedWidthPx: 104 } as const;

/** In the order in which `FlowRow` writes its cells. */
const COLUMNS: Column[] = [
  { title: 'Name', group: 'Flow', widthPx: 140, namedWidthPx: 154, sortKey: ({ flow }) => flow.id },
  { title: 'Status', group: 'Flow', widthPx: 94, runningWidthPx: 122, sortKey: ({ standing }) => standing },
  { title: 'Delivered', ...measure, widthPx: 78, sortKey: ({ measured }) => measured?.deliveryRatio },
  { title: 'Late or lost', ...measure, widthPx: 118, sortKey: ({ measured }) => measured?.deadlineMisses },
  { title: 'Longest gap', ...measure, widthPx: 92, sortKey: ({ measured }) => measured?.worstGapMs },
  { title: 'From', ...end, sortKey: ({ flow, nameOf }) => (flow.from === null ? null : nameOf(flow.from)) },
  { title: 'To', ...end, sortKey: ({ flow, nameOf }) => (flow.to === null ? null : nameOf(flow.to)) },
  {
    title: 'Priority',
    group: 'Requirement',
    widthPx: 78,
    sortKey: ({ flow }) => flow.priority,
  },
  { title: 'Deadline', ...demand, widthPx: 74, sortKey: ({ flow }) => flow.deadlineMs },
  { title: 'Period', ...demand, widthPx: 70, sortKey: ({ flow }) => flow.periodMs },
  { title: 'Target', ...demand, widthPx: 74, sortKey: ({ flow }) => flow.reliability },
  {
    title: 'Latency',
    ...promise,
    widthPx: 66,
    sortKey: ({ planned }) => planned?.worstLatencyMs,
  },
  { title: 'Gap', ...promise, widthPx: 64, sortKey: ({ planned }) => planned?.worstGapMs },
  { title: 'Reliability', ...promise, widthPx: 78, sortKey: ({ planned }) => planned?.reliability },
  {
    title: 'Route',
    group: 'Plan',
    widthPx: 130,
    namedWidthPx: 220,
    sortKey: ({ planned }) => planned?.path.length,
  },
];

/** As many columns as fit without scrolling sideways, each with the width that it needs here. */
export function columnsFor(
  roomPx: number,
  { running, named, scheduled }: { running: boolean; named: boolean; scheduled: boolean },
): Column[] {
  const offered = COLUMNS.filter(({ group }) => group !== 'Simulation' || running).map((column) => ({
    ...column,
    widthPx:
      (named ? column.namedWidthPx : undefined) ??
      (running ? column.runningWidthPx : undefined) ??
      column.widthPx,
  }));
  const chosen = new Set<Column>();
  let leftPx = roomPx;
  for (const titles of scheduled ? BY_NEED : BY_NEED_UNSCHEDULED) {
    const set = offered.filter((column) => titles.some((title) => title === column.title));
    const neededPx = set.reduce((sum, { widthPx }) => sum + widthPx, 0);
    if (neededPx > leftPx && chosen.size > 0) continue;
    leftPx -= neededPx;
    for (const column of set) chosen.add(column);
  }
  return offered.filter((column) => chosen.has(column));
}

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
