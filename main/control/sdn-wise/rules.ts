import type { NodeId } from '../../../shared/model/fields';
import { ByteReader, ByteWriter, fromHex, toHex } from '../../wire/bytes';
import { describeAction, emitAction, parseAction, type Action } from '../../wire/sdn-wise/action';
import type { FlowEntry } from '../../wire/sdn-wise/flow-entry';
import { MAX_PAYLOAD_BYTES, type HeaderLayout } from '../../wire/sdn-wise/header';
import { flowIndexOfLabel, LABEL_OFFSET } from '../../wire/sdn-wise/label';
import { DATA_TYPE, PACKET_TYPES } from '../../wire/sdn-wise/packet';
import {
  describeWindow,
  emitWindow,
  packetEquals,
  parseWindow,
  WINDOW_BYTES,
  type Window,
} from '../../wire/sdn-wise/window';

/**
 * Rules go by destination. Those for Data and those for the controller's own packets are told apart by the
 * packet's type, so that a broken route cannot hide a node from the controller that would mend it.
 * A rule is named by its `match`, which is its windows in hex; its actions are kept in hex too.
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

export function matchOf({ windows }: Pick<FlowEntry, 'windows'>): string {
  const writer = new ByteWriter();
  for (const window of windows) emitWindow(writer, window);
  return toHex(writer.finish());
}

/** The windows that OpenPath gives a rule. */
export function matchFor(layout: HeaderLayout, destination: NodeId, windows = [forData(layout)]): string {
  return matchOf({ windows: [packetEquals(layout.dst, 2, destination), ...windows] });
}

export function actionsHex(actions: readonly Action[]): string {
  const writer = new ByteWriter();
  for (const action of actions) emitAction(writer, action);
  return toHex(writer.finish());
}

export function forwardTo(nextHop: NodeId): string {
  return actionsHex([{ type: 'forward', nextHop }]);
}

/** Null for no rule, and for one that only asks the controller, which comes to the same. */
export function actionsOf(entry: FlowEntry | undefined): string | null {
  if (!entry || (entry.actions.length === 1 && entry.actions[0]?.type === 'ask')) return null;
  return actionsHex(entry.actions);
}

/** Throws a WireError for hex that is no windows or no actions. */
export function ruleOf(match: string, actions: string | null): FlowEntry {
  const all = <T>(hex: string, parse: (reader: ByteReader) => T): T[] => {
    const items: T[] = [];
    for (const reader = new ByteReader(fromHex(hex)); reader.remaining > 0;) items.push(parse(reader));
    return items;
  };
  return {
    windows: all(match, parseWindow),
    actions: actions === null ? [{ type: 'ask' }] : all(actions, parseAction),
    ttl: DEFAULT_RULE_TTL,
    counter: 0,
  };
}

type Label = (id: NodeId) => string;

/** Such as `Data for node 5`. */
export function describeMatch(match: string, layout: HeaderLayout, label: Label): string {
  let [kind, place] = ['Packets', ''];
  const others = ruleOf(match, null).windows.filter(({ left, comparison, right, sizeBytes }) => {
    const offset = left.location === 'packet' && right.location === 'constant' ? left.value : null;
    const type = PACKET_TYPES[right.value];
    if (offset === layout.dst && comparison === '==') place = ` for ${label(right.value)}`;
    else if (offset === LABEL_OFFSET && comparison === '==' && sizeBytes === 2) {
      place = ` labelled as the project’s flow number ${flowIndexOfLabel(right.value) + 1}`;
    } else if (offset === layout.type && comparison === '!=' && type === 'data') kind = 'Control packets';
    else if (offset === layout.type && comparison === '==' && type) {
      kind = type === 'data' ? 'Data' : `Packets of type ${type}`;
    } else return true;
    return false;
  });
  return `${kind}${place}${others.length > 0 ? ` where ${others.map(describeWindow).join(' and ')}` : ''}`;
}

export function describeActions(actions: string | null, label: Label): string {
  return ruleOf('', actions)
    .actions.map((action) =>
      action.type === 'forward' ? `forward to ${label(action.nextHop)}` : describeAction(action),
    )
    .join(', then ');
}

/** The destination, if this is the match of a rule for Data as `matchFor` makes it. */
export function destinationOf(match: string, layout: HeaderLayout): NodeId | null {
  const destination = ruleOf(match, null).windows[0]?.right.value;
  return destination !== undefined && matchFor(layout, destination) === match ? destination : null;
}

export function nextHopOf(actions: string | null): NodeId | null {
  const [action] = ruleOf('', actions).actions;
  return action?.type === 'forward' ? action.nextHop : null;
}
