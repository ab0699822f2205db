import type { RuleRow } from '../../../../shared/model/control';
import type { NodeId } from '../../../../shared/model/fields';
import { parseWith } from '../../../wire/bytes';
import { CONFIG_IDS, type Config } from '../../../wire/sdn-wise/config';
import { parseFlowEntry } from '../../../wire/sdn-wise/flow-entry';
import type { HeaderLayout } from '../../../wire/sdn-wise/header';
import type { OpenPathTsch } from '../../../wire/sdn-wise/open-path';
import type { Packet } from '../../../wire/sdn-wise/packet';
import { labelOf, sliceWindows } from '../../../wire/sdn-wise/slice';
import type { Window } from '../../../wire/sdn-wise/window';
import type { Found } from '../errands/rule-errands';
import type { Traits } from '../firmware';
import { hopsOf } from '../reported-network';
import {
  actionsOf,
  describeActions,
  describeMatch,
  forControl,
  forwardTo,
  matchFor,
  matchOf,
  nextHopOf,
} from '../rules';

/** By match. A null action is a rule that only asks, and still takes a place in the table. */
type Table = Map<string, string | null>;

/** What each node's table should hold, going by every packet that the controller has sent. */
export class RuleLedger {
  /** The nodes whose tables are believed to have overflowed, and how often. */
  readonly wiped = new Map<NodeId, number>();
  private readonly tables = new Map<NodeId, Table>();
  /** On TSCH, the matches for the way to a sink. A node points that rule at its parent, whatever it is sent. */
  private readonly homeward = new Set<string>();
  /** The rule that each node last read out. A removal names its index. */
  private readonly lastRead = new Map<NodeId, { index: number; match: string }>();

  constructor(
    private readonly layout: HeaderLayout,
    private readonly traits: Traits,
    private readonly label: (id: NodeId) => string,
  ) {}

  tableOf(node: NodeId): ReadonlyMap<string, string | null> {
    return this.tables.get(node) ?? new Map();
  }

  /** Where Data for a destination goes from a node. If it meets a loop, the last node is there twice. */
  follow(from: NodeId, destination: NodeId): NodeId[] {
    const match = matchFor(this.layout, destination);
    const path = [from];
    for (let node = from; node !== destination;) {
      const next = nextHopOf(this.tableOf(node).get(match) ?? null);
      if (next === null) break;
      if (path.includes(next)) return [...path, next];
      path.push((node = next));
    }
    return path;
  }

  sent({ dst, body }: Packet): void {
    if (body.type === 'response') this.install(dst, matchOf(body.entry), actionsOf(body.entry));
    else if (body.type === 'openpath') this.openBothWays(body.path, body.windows);
    else if (body.type === 'openpathtsch') this.takeSlice(body);
    else if (body.type === 'config' && body.id === CONFIG_IDS.removeRule) {
      const read = this.lastRead.get(dst);
      if (read && read.index === body.params[0]) this.tables.get(dst)?.delete(read.match);
    }
  }

  replied(node: NodeId, { id, params }: Config): void {
    const parsed = id === CONFIG_IDS.getRule ? parseWith(params.subarray(1), parseFlowEntry) : null;
    if (parsed?.ok) this.lastRead.set(node, { index: params[0] ?? 0, match: matchOf(parsed.value) });
  }

  /** Compares a table that was read back with what was believed, and believes it from then on. */
  compare(node: NodeId, read: readonly NonNullable<Found>[]): RuleRow[] {
    const believed = this.tableOf(node);
    const textOf = (match: string, actions: string | null): string =>
      `${describeMatch(match, this.layout, this.label)}: ${describeActions(actions, this.label)}`;
    const table: Table = new Map();
    const rows = read.map(({ index, entry }): RuleRow => {
      const [match, actions] = [matchOf(entry), actionsOf(entry)];
      table.set(match, actions);
      const followsParent = this.homeward.has(match) && nextHopOf(actions) !== null;
      const expected = followsParent || believed.get(match) === actions ? 'expected' : 'different';
      return {
        match,
        text: textOf(match, actions),
        index,
        verdict: believed.has(match) ? expected : 'unexpected',
      };
    });
    for (const [match, actions] of believed) {
      if (!table.has(match)) {
        rows.push({ match, text: textOf(match, actions), index: null, verdict: 'missing' });
      }
    }
    this.tables.set(node, table);
    return rows;
  }

  private openBothWays(path: NodeId[], windows: Window[]): void {
    for (const way of [path, path.toReversed()]) {
      const match = matchFor(this.layout, way.at(-1) ?? 0, windows);
      for (const [node, next] of hopsOf(way)) this.install(node, match, forwardTo(next));
    }
  }

  private takeSlice(body: OpenPathTsch): void {
    const label = labelOf(body);
    if (label === null) {
      const windows = [forControl(this.layout)];
      this.homeward.add(matchFor(this.layout, body.path[0] ?? 0, windows));
      this.openBothWays(body.path, windows);
      return;
    }
    const match = matchOf({ windows: sliceWindows(label, this.layout) });
    if (body.cells.every((hop) => hop.length === 0)) {
      for (const node of body.path) this.tables.get(node)?.delete(match);
      return;
    }
    for (const [node, next] of hopsOf(body.uplink ? body.path.toReversed() : body.path)) {
      this.install(node, match, forwardTo(next));
    }
  }

  private install(node: NodeId, match: string, actions: string | null): void {
    const table = this.tables.get(node) ?? new Map<string, string | null>();
    if (!table.has(match) && table.size >= (this.traits.tableSize ?? Infinity)) {
      table.clear();
      this.wiped.set(node, (this.wiped.get(node) ?? 0) + 1);
    }
    this.tables.set(node, table.set(match, actions));
  }
}
