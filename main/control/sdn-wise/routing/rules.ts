import type { NodeId } from '../../../../shared/model/fields';
import type { FlowEntry } from '../../../wire/sdn-wise/flow-entry';
import { MAX_PAYLOAD_BYTES, type HeaderLayout } from '../../../wire/sdn-wise/header';
import { DATA_TYPE } from '../../../wire/sdn-wise/packet';
import { packetEquals, WINDOW_BYTES, type Window } from '../../../wire/sdn-wise/window';

/**
 * OpenPath leaves rules by destination. Those for Data and those for the controller's own packets are told
 * apart by the packet's type, so that a broken route cannot hide a node from the controller that would mend it.
 */

/** With its one window. */
export const MAX_OPEN_PATH_NODES = Math.floor((MAX_PAYLOAD_BYTES - 1 - WINDOW_BYTES) / 2);
const DEFAULT_RULE_TTL = 254;

export function forData(layout: HeaderLayout): Window {
  return packetEquals(layout.type, 1, DATA_TYPE);
}

export function forControl(layout: HeaderLayout): Window {
  return { ...forData(layout), comparison: '!=' };
}

export function dataRule(layout: HeaderLayout, destination: NodeId, nextHop: NodeId): FlowEntry {
  const windows = [packetEquals(layout.dst, 2, destination), forData(layout)];
  return { windows, actions: [{ type: 'forward', nextHop }], ttl: DEFAULT_RULE_TTL, counter: 0 };
}

/** The next hop, if this is the rule for Data to that destination. */
export function nextHopIn(
  { windows, actions }: FlowEntry,
  layout: HeaderLayout,
  destination: NodeId,
): NodeId | null {
  const [action] = actions;
  const same =
    JSON.stringify(windows.map(fieldsOf)) ===
    JSON.stringify(dataRule(layout, destination, 0).windows.map(fieldsOf));
  return same && action?.type === 'forward' ? action.nextHop : null;
}

function fieldsOf({ left, comparison, right, sizeBytes }: Window): unknown[] {
  return [left.location, left.value, comparison, right.location, right.value, sizeBytes];
}
