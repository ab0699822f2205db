import type { ComparedVariant, Settings } from '../../../shared/model/comparison';
import { METHODS, STACKS, UPDATES } from '../../inspector/option-words';
import { choiceOf, fieldLabel } from './choices';

/** Variants in the inspector's words. Files and the command line have the fields and values themselves. */

const VALUE_WORDS = new Map<string, [value: string, { label: string }][]>([
  ['routeUpdate', Object.entries(UPDATES)],
  ['planner.method', Object.entries(METHODS)],
  ['stack', STACKS.map((stack) => [stack.value, stack])],
  ['sdnWise.failover', Object.entries({ true: { label: 'On' }, false: { label: 'Off' } })],
]);

type Named = Pick<ComparedVariant, 'name' | 'settings'>;

export function valueLabel(field: string, value: Settings[string]): string {
  const text = String(value ?? 'default');
  const unit = choiceOf(field)?.unit;
  if (unit && typeof value === 'number') return `${text} ${unit}`;
  return VALUE_WORDS.get(field)?.find(([each]) => each === text)?.[1].label ?? text;
}

/** Its values alone: the fields are named once, above the results. */
export function shortName({ name, settings }: Named): string {
  return (
    Object.entries(settings)
      .map(([field, value]) => valueLabel(field, value))
      .join(' · ') || name
  );
}

/** `Route updates: Trickle, Radio range: 50 m`. */
export function fullName({ name, settings }: Named): string {
  return (
    Object.entries(settings)
      .map(([field, value]) => `${fieldLabel(field)}: ${valueLabel(field, value)}`)
      .join(', ') || name
  );
}

/** A note of the comparison, with the variants that it names in these words. */
export function reworded(note: string, variants: readonly Named[]): string {
  // The longest first, as `rangeM=5` is also the start of `rangeM=50`.
  return variants
    .toSorted((p, q) => q.name.length - p.name.length)
    .reduce((text, variant) => text.replaceAll(variant.name, () => `“${fullName(variant)}”`), note);
}
