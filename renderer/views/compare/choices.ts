import { withSettings, type ComparedVariant } from '../../../shared/model/comparison';
import { energyOf, methodOf, radioOf, sdnWiseOf, tschOf } from '../../../shared/model/defaults';
import { PLANNING_METHODS, ROUTE_UPDATES, type Project, type Stack } from '../../../shared/model/project';

/** What the form offers to vary. Any other field can be typed. */

export interface Choice {
  field: string;
  label: string;
  unit?: string;
  /** Shown where values are typed, for a field that has no unit. */
  range?: string;
  /** Values to start from. */
  values: readonly (string | number | boolean)[];
  /** There are no other values than these. */
  closed?: boolean;
  suits: (project: Project) => boolean;
  current: (project: Project) => unknown;
}

export interface Variation {
  /** Null for a field that the user types. */
  choice: Choice | null;
  field: string;
  /** Separated by commas. */
  values: string;
}

const on =
  (...stacks: Stack[]) =>
  ({ stack }: Project): boolean =>
    stacks.includes(stack);
const slotted = on('sdn-wise-tsch');
const byRadio = ({ links }: Project): boolean => !links;
const SWITCH = { values: [true, false], closed: true };

const CHOICES: Choice[] = [
  {
    field: 'routeUpdate',
    label: 'Route updates',
    values: ROUTE_UPDATES,
    closed: true,
    suits: on('sdn-wise'),
    // Not `routeUpdateOf`, which throws at a value that the form should still be able to replace.
    current: ({ routeUpdate = ROUTE_UPDATES[0] }) => routeUpdate,
  },
  {
    field: 'planner.method',
    label: 'Planning method',
    values: PLANNING_METHODS,
    closed: true,
    suits: slotted,
    current: methodOf,
  },
  {
    field: 'tsch.channels',
    label: 'Channels',
    values: [2, 4, 8],
    suits: slotted,
    current: (project) => tschOf(project).channels,
  },
  {
    field: 'tsch.sharedSlots',
    label: 'Shared slots',
    values: [1, 2, 4],
    suits: slotted,
    current: (project) => tschOf(project).sharedSlots,
  },
  {
    field: 'tsch.slotMs',
    label: 'Slot length',
    unit: 'ms',
    values: [10, 15],
    suits: slotted,
    current: (project) => tschOf(project).slotMs,
  },
  {
    field: 'sdnWise.failover',
    label: 'Local failover',
    ...SWITCH,
    suits: slotted,
    current: (project) => sdnWiseOf(project).failover,
  },
  {
    field: 'sdnWise.queueLimit',
    label: 'Queue limit',
    values: [1, 3, 8],
    suits: slotted,
    current: (project) => sdnWiseOf(project).queueLimit,
  },
  {
    field: 'stack',
    label: 'Stack',
    values: ['sdn-wise-tsch', 'sdn-wise'],
    closed: true,
    suits: () => true,
    current: ({ stack }) => stack,
  },
  {
    field: 'radio.rangeM',
    label: 'Radio range',
    unit: 'm',
    values: [40, 50, 60],
    suits: byRadio,
    current: (project) => radioOf(project).rangeM,
  },
  {
    field: 'radio.edgePdr',
    label: 'Delivery at range',
    range: '0 to 1',
    values: [0.9, 0.7],
    suits: byRadio,
    current: (project) => radioOf(project).edgePdr,
  },
  {
    field: 'energy.capacityMah',
    label: 'Battery capacity',
    unit: 'mAh',
    values: [2400, 8500],
    suits: () => true,
    current: (project) => energyOf(project).capacityMah,
  },
];

export function choiceOf(field: string): Choice | undefined {
  return CHOICES.find((choice) => choice.field === field);
}

export function choicesFor(project: Project): Choice[] {
  return CHOICES.filter(({ suits }) => suits(project));
}

/** The project's own value comes first, so that the others are measured against it. */
export function variationOf(choice: Choice | null, project: Project): Variation {
  if (!choice) return { choice, field: '', values: '' };
  const offered = choice.values.map(String);
  const current = String(choice.current(project));
  const first = choice.closed && !offered.includes(current) ? [] : [current];
  return { choice, field: choice.field, values: [...new Set([...first, ...offered])].join(', ') };
}

export function valuesOf({ values }: Variation): string[] {
  return values
    .split(',')
    .map((value) => value.trim())
    .filter((value) => value !== '');
}

export function isInUse({ settings }: ComparedVariant, project: Project): boolean {
  return Object.entries(settings).every(
    ([field, value]) =>
      choiceOf(field)?.current(project) === value || withSettings(project, { [field]: value }) === project,
  );
}

export function fieldLabel(field: string): string {
  return choiceOf(field)?.label ?? field;
}
