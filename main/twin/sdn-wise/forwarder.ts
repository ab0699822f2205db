import type { NodeId } from '../../../shared/model/fields';
import { capitalised } from '../../../shared/units';
import { BROADCAST, setWordAt, type HeaderLayout } from '../../wire/sdn-wise/header';
import { LABEL_OFFSET, priorityOfLabel } from '../../wire/sdn-wise/label';
import type { Message } from '../tsch/frame';
import type { TschMac } from '../tsch/mac';
import type { TschWorld } from '../tsch/world';
import type { FlowTable } from './flow-table';
import type { Neighbours } from './neighbours';
import type { HeldSlice, SliceTable } from './slice-table';

const QUIET_SHARED_SLOTS = 128;

export interface ForwarderParts {
  readonly address: NodeId;
  readonly layout: HeaderLayout;
  readonly mac: TschMac;
  readonly table: FlowTable;
  readonly slices: SliceTable;
  readonly neighbours: Neighbours;
  /** Sends the controller a packet that no rule covers. */
  ask: (packet: Uint8Array) => void;
}

/** The forwarding layer: takes a packet through the flow table and hands it to the MAC. */
export class Forwarder {
  private quietUntilMs = 0;

  constructor(
    private readonly world: TschWorld,
    private readonly node: ForwarderParts,
    private readonly failover: boolean,
  ) {}

  /** Returns false if the packet is refused and stays with its sender. */
  forward(message: Message): boolean {
    const verdict = this.node.table.process(message.bytes);
    if (verdict.type === 'forward') {
      const slice = this.node.slices.ofEntry(verdict.entry);
      if (slice) return this.enqueue(slice, message);
      this.sendTo(verdict.nextHop, message);
    } else if (verdict.type === 'broadcast') this.sendTo(BROADCAST, message);
    else {
      message.ticket?.meter.lose();
      if (verdict.type === 'ask') this.ask(message);
    }
    return true;
  }

  /** A running flow brings packets far faster than Requests can leave. */
  private ask({ bytes, ticket }: Message): void {
    const { nowMs } = this.world.clock;
    if (ticket && nowMs < this.quietUntilMs) return;
    if (ticket) this.quietUntilMs = nowMs + QUIET_SHARED_SLOTS * this.node.mac.sharedSpacingMs;
    this.node.ask(bytes);
  }

  /** In shared slots. */
  sendTo(nextHop: NodeId, message: Message): void {
    if (!this.address(message, nextHop)) return;
    this.node.mac.sendShared({ message, nextHop: nextHop === BROADCAST ? null : () => nextHop });
  }

  /** In shared slots, to whichever neighbour is the parent when its turn comes. */
  sendUp(message: Message): void {
    const { neighbours, layout, mac } = this.node;
    const { parent } = neighbours;
    if (parent === null || !this.address(message, parent)) return;
    const nextHop = (): NodeId => {
      setWordAt(message.bytes, layout.nextHop, neighbours.parent ?? parent);
      return neighbours.parent ?? parent;
    };
    mac.sendShared({ message, nextHop });
  }

  /** Returns false if the packet has come too far and is dropped. */
  private address({ bytes, ticket }: Message, nextHop: NodeId): boolean {
    const { layout } = this.node;
    const ttl = bytes[layout.ttl] ?? 0;
    if (ttl === 0) ticket?.meter.lose();
    bytes[layout.ttl] = ttl - 1;
    setWordAt(bytes, layout.nextHop, nextHop);
    return ttl > 0;
  }

  /**
   * Local failover (slicing paper, section 5.1). A priority-1 packet that finds its queue full takes a lower
   * flow's route. A relay that has none refuses the packet, so that the queue before it fills in turn.
   */
  private enqueue(slice: HeldSlice, message: Message): boolean {
    const { address, slices, neighbours, mac } = this.node;
    const stuck = this.failover && priorityOfLabel(slice.label) === 1 && slice.exit?.queue.isFull === true;
    const lender = stuck ? slices.lenderFor(slice, (peer) => neighbours.isLost(peer)) : undefined;
    if (stuck && !lender && slice.path[0] !== address) return false;
    if (lender) this.borrow(slice, lender, message);
    slice.borrowing = lender !== undefined;

    const queue = (lender ?? slice).exit?.queue;
    if (queue && this.address(message, queue.peer)) {
      queue.push(message);
      mac.serve(queue);
    }
    return true;
  }

  private borrow(slice: HeldSlice, lender: HeldSlice, { bytes, ticket }: Message): void {
    setWordAt(bytes, LABEL_OFFSET, lender.label);
    if (!ticket) return;
    ticket.meter.borrowed++;
    if (slice.borrowing) return;
    const { id } = ticket.meter.flow;
    const way = this.world.routeLabel(lender.path.slice(lender.path.indexOf(this.node.address)));
    const message = capitalised(
      `${this.world.label(this.node.address)} cannot send "${id}", and borrows the route ${way}.`,
    );
    this.world.record({ kind: 'failover', message, nodes: [this.node.address], flows: [id] });
  }
}
