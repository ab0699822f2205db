import type { NodeId } from '../../../../shared/model/fields';
import { parseWith } from '../../../wire/bytes';
import { CONFIG_IDS, type Config } from '../../../wire/sdn-wise/config';
import { parseFlowEntry, type FlowEntry } from '../../../wire/sdn-wise/flow-entry';
import type { HeaderLayout } from '../../../wire/sdn-wise/header';
import type { Body } from '../../../wire/sdn-wise/packet';
import { dataRule, nextHopIn } from './rules';

/** An index is one byte. */
const LAST_INDEX = 255;
const MOST_WRITES = 3;

/** What a node's rule for one destination should be: a next hop, `none`, or whatever it is. */
export type Wish = NodeId | 'none' | 'any';

/** The rule as it was read back. */
export type Found = { index: number; nextHop: NodeId } | null;

/**
 * Sends `bodies`, the last of which is a read, and is given the entry that the node replies with: null if there
 * is none at that index.
 */
export type Errand<Result> = Generator<{ bodies: Body[]; index: number }, Result, FlowEntry | null>;

function ruleConfig(id: number, write: boolean, index: number): Config {
  return { type: 'config', write, id, params: Uint8Array.of(index) };
}

/** The index and the entry of a reply to a rule read. */
export function ruleInReply({
  id,
  write,
  params,
}: Config): { index: number; entry: FlowEntry | null } | null {
  const [index] = params;
  if (id !== CONFIG_IDS.getRule || write || index === undefined) return null;
  if (params.length === 1) return { index, entry: null };
  const parsed = parseWith(params.subarray(1), parseFlowEntry);
  return parsed.ok ? { index, entry: parsed.value } : null;
}

function* read(
  layout: HeaderLayout,
  destination: NodeId,
  index: number,
  before: Body[],
): Errand<Found | 'end'> {
  const entry = yield { bodies: [...before, ruleConfig(CONFIG_IDS.getRule, false, index)], index };
  const nextHop = entry && nextHopIn(entry, layout, destination);
  if (nextHop !== null) return { index, nextHop };
  return entry ? null : 'end';
}

/** Rules can be read by index only, and move down as others expire. So the search goes down first, then up. */
function* find(
  layout: HeaderLayout,
  destination: NodeId,
  likelyIndex: number,
  before: Body[],
): Errand<Found> {
  const start = Math.min(likelyIndex, LAST_INDEX);
  let ended = false;
  for (let index = start; index >= 0; index--) {
    const found = yield* read(layout, destination, index, index === start ? before : []);
    if (found === 'end') ended = true;
    else if (found) return found;
  }
  for (let index = start + 1; !ended && index <= LAST_INDEX; index++) {
    const found = yield* read(layout, destination, index, []);
    if (found) return found === 'end' ? null : found;
  }
  return null;
}

/** Makes one rule of one node what is wished, and returns it as it was last read back. */
export function* settleRule(
  layout: HeaderLayout,
  destination: NodeId,
  wish: Wish,
  likelyIndex: number,
): Errand<Found> {
  let found = typeof wish === 'number' ? null : yield* find(layout, destination, likelyIndex, []);
  for (let writes = 0; writes < MOST_WRITES; writes++) {
    if (typeof wish === 'number' && found?.nextHop !== wish) {
      const response: Body = { type: 'response', entry: dataRule(layout, destination, wish) };
      found = yield* find(layout, destination, found?.index ?? likelyIndex, [response]);
    } else if (wish === 'none' && found) {
      const { index } = found;
      const after: Found | 'end' = yield* read(layout, destination, index, [
        ruleConfig(CONFIG_IDS.removeRule, true, index),
      ]);
      found = after === 'end' ? null : after;
    } else break;
  }
  return found;
}
