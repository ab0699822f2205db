import { parseWith } from '../../../wire/bytes';
import { CONFIG_IDS, type Config } from '../../../wire/sdn-wise/config';
import { parseFlowEntry, type FlowEntry } from '../../../wire/sdn-wise/flow-entry';
import type { Body } from '../../../wire/sdn-wise/packet';
import type { Traits } from '../firmware';
import { actionsOf, matchOf, ruleOf } from '../rules';
import type { Errand } from './errands';

/** An index is one byte. */
const LAST_INDEX = 255;
const MOST_WRITES = 3;

/** A rule as it was read back. */
export type Found = { index: number; entry: FlowEntry } | null;

function ruleConfig(id: number, write: boolean, index: number): Config {
  return { type: 'config', write, id, params: Uint8Array.of(index) };
}

/** `end` past the last rule, and null for one that cannot be parsed. */
function* readAt(traits: Traits, index: number, writes: Body[] = []): Errand<FlowEntry | 'end' | null> {
  const mayBeSilent = traits.silentPastLastRule && index > 0;
  const value = yield { writes, read: ruleConfig(CONFIG_IDS.getRule, false, index), mayBeSilent };
  if (!value?.length) return 'end';
  const parsed = parseWith(value, parseFlowEntry);
  return parsed.ok ? parsed.value : null;
}

export function* readTable(traits: Traits): Errand<NonNullable<Found>[]> {
  const rules: NonNullable<Found>[] = [];
  for (let index = 0; index <= LAST_INDEX; index++) {
    const entry = yield* readAt(traits, index);
    if (entry === 'end') break;
    if (entry) rules.push({ index, entry });
  }
  return rules;
}

/** Rules can be read by index only, and move down as others expire. So the search goes down first, then up. */
export function* findRule(
  traits: Traits,
  match: string,
  likelyIndex: number,
  writes: Body[] = [],
): Errand<Found> {
  const start = Math.min(likelyIndex, LAST_INDEX);
  let ended = false;
  for (let index = start; index >= 0; index--) {
    const entry = yield* readAt(traits, index, index === start ? writes : []);
    if (entry === 'end') ended = true;
    else if (entry && matchOf(entry) === match) return { index, entry };
  }
  for (let index = start + 1; !ended && index <= LAST_INDEX; index++) {
    const entry = yield* readAt(traits, index);
    if (entry === 'end') break;
    if (entry && matchOf(entry) === match) return { index, entry };
  }
  return null;
}

function* remove(traits: Traits, match: string, index: number): Errand<Found> {
  const write: Body = traits.removesRules
    ? ruleConfig(CONFIG_IDS.removeRule, true, index)
    : { type: 'response', entry: ruleOf(match, null) };
  const entry = yield* readAt(traits, index, [write]);
  return entry && entry !== 'end' && matchOf(entry) === match ? { index, entry } : null;
}

/** Gives the rule with these windows these actions, or removes it. Returns it as it was last read back. */
export function* setRule(
  traits: Traits,
  match: string,
  actions: string | null,
  likelyIndex: number,
): Errand<Found> {
  let found = actions === null ? yield* findRule(traits, match, likelyIndex) : null;
  for (let writes = 0; writes < MOST_WRITES && actionsOf(found?.entry) !== actions; writes++) {
    if (actions !== null) {
      const response: Body = { type: 'response', entry: ruleOf(match, actions) };
      found = yield* findRule(traits, match, found?.index ?? likelyIndex, [response]);
    } else if (found) found = yield* remove(traits, match, found.index);
  }
  return found;
}
