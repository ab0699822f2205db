import { isMainsPowered } from '../../../shared/model/defaults';
import type { Project, Stack } from '../../../shared/model/project';
import { counted, listed } from '../../../shared/units';
import type { Trial } from './trial';
import type { Variant } from './variants';

/** What could mislead the reader of a comparison. */

export interface Outcome extends Variant {
  flowsRefused: number;
  trials: Trial[];
}

/** The fields that only some stacks read. The first match counts. */
const READ_BY: [field: RegExp, stacks: Stack[]][] = [
  [/^routeUpdate$/, ['sdn-wise']],
  [/^(tsch|planner)\./, ['sdn-wise-tsch', '6tisch']],
  [/^sdnWise\.(queueLimit|failover|fastFormation)$/, ['sdn-wise-tsch']],
  [/^sdnWise\./, ['sdn-wise-tsch', 'sdn-wise']],
];

function noEffect(project: Project, field: string): string | null {
  if (/(^|\.)(name|description|toScale)$/.test(field)) return `${field} has no effect on a run.`;
  if (project.links && field.startsWith('radio.')) {
    return `${field} has no effect on a project that lists its links.`;
  }
  const [, stacks] = READ_BY.find(([pattern]) => pattern.test(field)) ?? [];
  if (!stacks || stacks.includes(project.stack)) return null;
  return `${field} has no effect on stack ${project.stack}. It is for ${listed(stacks)}.`;
}

/** What can be said before anything runs. */
export function setupNotes(variants: Variant[], durationS: number): string[] {
  const notes = variants.flatMap(({ project, settings }) =>
    Object.keys(settings).flatMap((field) => noEffect(project, field) ?? []),
  );
  const lastS = Math.max(
    ...variants.map(({ project }) => Math.max(0, ...(project.events ?? []).map(({ atS }) => atS))),
  );
  if (lastS > durationS) notes.push(`The runs end at ${durationS} s, before the last event at ${lastS} s.`);
  if (variants.every(({ project }) => project.nodes.every(isMainsPowered))) {
    notes.push('No node runs on a battery, so there is no lifetime or current to compare.');
  }
  return [...new Set(notes)];
}

export function outcomeNotes(outcomes: Outcome[]): string[] {
  const prints = outcomes.map(({ trials }) => JSON.stringify(trials));
  const note = (concerned: Outcome[], sentence: (names: string) => string): string[] =>
    concerned.length > 0 ? [sentence(listed(concerned.map(({ name }) => name)))] : [];
  return [
    ...outcomes
      .filter(({ flowsRefused }) => flowsRefused > 0)
      .map(
        ({ name, flowsRefused }) =>
          `With ${name}, the plan refuses ${counted(flowsRefused, 'flow')}. The figures are of the rest.`,
      ),
    ...note(
      outcomes.filter(({ trials }) => trials.some(({ idle }) => idle)),
      (names) => `With ${names}, a flow had not begun when a run ended. Try a longer duration.`,
    ),
    ...note(
      outcomes.filter((_, i) => i > 0 && prints[i] === prints[0]),
      (names) => `With ${names}, every run gave the same figures as with the first variant.`,
    ),
  ];
}
