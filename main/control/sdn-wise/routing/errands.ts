import type { NodeId } from '../../../../shared/model/fields';
import type { Config } from '../../../wire/sdn-wise/config';
import type { Body } from '../../../wire/sdn-wise/packet';
import type { Courier } from './courier';
import { ruleInReply, settleRule, type Errand, type Found, type Wish } from './rule-errand';

const REPLY_TIMEOUT_MS = 700;
/** A node drops a rule that has been idle this long. */
const IDLE_RULE_MS = 180_000;
const MOST_TRIES = 3;
/** After that, a Report is likely to have shown what is wrong. */
const REST_MS = 5000;

/** Undefined if the node did not answer, so that nothing is known of its rule. */
export type Outcome = Found | undefined;

interface Running {
  destination: NodeId;
  errand: Errand<Found>;
  step: { bodies: Body[]; index: number };
  tries: number;
  dueMs: number;
}

interface Table {
  /** By destination. */
  indices: Map<NodeId, number>;
  running: Running | null;
  restUntilMs: number;
}

/** Runs errands, one at a time for each node, since each may move the indices of its rules. */
export class Errands {
  private readonly tables = new Map<NodeId, Table>();
  /** Those with an errand or at rest. */
  private readonly busy = new Set<NodeId>();

  constructor(
    private readonly courier: Courier,
    private readonly onEnd: (node: NodeId, destination: NodeId, outcome: Outcome) => void,
    private readonly onFree: () => void,
  ) {}

  get dueMs(): number {
    const dueOf = ({ running, restUntilMs }: Table): number => running?.dueMs ?? restUntilMs;
    return Math.min(...[...this.busy].map((node) => dueOf(this.tableOf(node))));
  }

  isFree(node: NodeId): boolean {
    return !this.busy.has(node);
  }

  start(node: NodeId, destination: NodeId, wish: Wish, nowMs: number): void {
    const table = this.tableOf(node);
    this.courier.open(node, nowMs);
    const last = this.courier.rulesLeftAt(node, nowMs - IDLE_RULE_MS) + table.indices.size;
    const likelyIndex = Math.min(table.indices.get(destination) ?? last, last);
    const errand = settleRule(this.courier.layout, destination, wish, likelyIndex);
    this.busy.add(node);
    this.advance(node, destination, errand, errand.next(), nowMs);
  }

  reply(node: NodeId, config: Config, nowMs: number): void {
    const running = this.tables.get(node)?.running;
    const read = ruleInReply(config);
    if (running && read?.index === running.step.index) {
      this.advance(node, running.destination, running.errand, running.errand.next(read.entry), nowMs);
    }
  }

  expire(nowMs: number): void {
    for (const node of this.busy) {
      const table = this.tableOf(node);
      const { running } = table;
      if ((running?.dueMs ?? table.restUntilMs) > nowMs) continue;
      if (!running) {
        this.busy.delete(node);
        this.onFree();
      } else if (running.tries < MOST_TRIES) {
        this.courier.distrust(node);
        // Only the read: a removal by index, sent twice, would take a second rule.
        this.send(node, running, running.step.bodies.slice(-1), nowMs);
      } else {
        table.running = null;
        table.restUntilMs = nowMs + REST_MS;
        this.onEnd(node, running.destination, undefined);
      }
    }
  }

  private advance(
    node: NodeId,
    destination: NodeId,
    errand: Errand<Found>,
    next: ReturnType<Errand<Found>['next']>,
    nowMs: number,
  ): void {
    const table = this.tableOf(node);
    if (!next.done) {
      table.running = { destination, errand, step: next.value, tries: 0, dueMs: nowMs };
      this.send(node, table.running, next.value.bodies, nowMs);
      return;
    }
    const found = next.value;
    if (found) table.indices.set(destination, found.index);
    else table.indices.delete(destination);
    table.running = null;
    this.busy.delete(node);
    this.onEnd(node, destination, found);
  }

  private send(node: NodeId, running: Running, bodies: Body[], nowMs: number): void {
    const leavesMs = bodies.map((body) => this.courier.send(node, body, nowMs)).at(-1);
    running.tries++;
    running.dueMs = (leavesMs ?? nowMs) + REPLY_TIMEOUT_MS;
  }

  private tableOf(node: NodeId): Table {
    let table = this.tables.get(node);
    if (!table) this.tables.set(node, (table = { indices: new Map(), running: null, restUntilMs: 0 }));
    return table;
  }
}
