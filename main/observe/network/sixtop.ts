import { LINK_OPTIONS } from '../../wire/ieee802154/nested-ie';
import { sixpFailed, type SixpCell, type SixpMessage } from '../../wire/sixtop/message';
import type { Moment } from '../clock';
import type { Cells } from './cells';
import { PerNode, type NodeRecord } from './node';
import type { NetworkEvents, TransactionFailure } from './watcher';

/** 6P does not name the slotframe. MSF keeps negotiated cells in number 2 (RFC 9033, section 2). */
const NEGOTIATED_SLOTFRAME = 2;

interface Open {
  initiator: NodeRecord;
  responder: NodeRecord;
  request: SixpMessage;
  asked: Moment;
  /** Set while a three-step transaction waits for its confirmation. */
  response: Moment | null;
}

/** A request that proposes no cells leaves the choice to its sender, in a confirmation (RFC 8480, 3.1.2). */
function takesThreeSteps({ command, cells, candidates }: SixpMessage): boolean {
  if (command === 'relocate') return candidates.length === 0;
  return (command === 'add' || command === 'delete') && cells.length === 0;
}

/** Follows 6P transactions, and the cells that they add and remove. */
export class Sixtop {
  private readonly open = new PerNode(() => new Map<NodeRecord, Open>());

  constructor(
    private readonly tell: NetworkEvents,
    private readonly cells: Cells,
  ) {}

  take(message: SixpMessage, sender: NodeRecord, receiver: NodeRecord, now: Moment): void {
    const [initiator, responder] = message.type === 'response' ? [receiver, sender] : [sender, receiver];
    const open = this.open.of(initiator).get(responder);
    if (message.type === 'request') {
      // The sniffer misses the answers of a node that is out of its range.
      if (open && !open.response && responder.totals.frames > 0) this.end(open, null, 'unanswered');
      this.open
        .of(initiator)
        .set(responder, { initiator, responder, request: message, asked: now, response: null });
      if (message.command === 'clear') this.cells.remove(ownerOf(initiator, responder), now);
      return;
    }
    // A node that has restarted reports the disagreement with sequence number 0 (3.4.6.2).
    if (!open || (open.request.sequence !== message.sequence && message.result !== 'seqnum')) return;
    if (sixpFailed(message)) this.end(open, now, message.result ?? 'error');
    else if (message.type === 'response' && takesThreeSteps(open.request)) {
      open.response = now;
      // With two steps, it is the responder that picks the cells to delete.
      if (open.request.command === 'delete' && message.cells.length === open.request.cellCount) {
        this.apply(open, message.cells, now);
      }
    } else {
      this.apply(open, message.cells, now);
      const { command, cellCount } = open.request;
      const wanted = (command === 'add' || command === 'relocate') && cellCount !== 0;
      this.end(open, now, wanted && message.cells.length === 0 ? 'full' : null);
    }
  }

  private apply({ initiator, responder, request }: Open, agreed: SixpCell[], now: Moment): void {
    const { command, cellOptions } = request;
    const owner = ownerOf(initiator, responder);
    if (command === 'delete' || command === 'relocate') {
      const gone = command === 'delete' ? agreed : request.cells.slice(0, agreed.length);
      this.cells.remove(owner, now, ({ slot, channel }) =>
        gone.some((cell) => cell.slot === slot && cell.channelOffset === channel),
      );
    }
    if (command !== 'add' && command !== 'relocate') return;
    const options = cellOptions ?? LINK_OPTIONS.transmit;
    const receives = (options & (LINK_OPTIONS.transmit | LINK_OPTIONS.receive)) === LINK_OPTIONS.receive;
    const [from, to] = receives
      ? [responder.address, initiator.address]
      : [initiator.address, responder.address];
    const shared = (options & LINK_OPTIONS.shared) !== 0;
    for (const { slot, channelOffset: channel } of agreed) {
      this.cells.add(
        owner,
        { slotframe: NEGOTIATED_SLOTFRAME, slot, channel, from, to, shared, origin: 'sixp' },
        now,
      );
    }
  }

  private end(
    { initiator, responder, asked }: Open,
    response: Moment | null,
    failure: TransactionFailure | null,
  ): void {
    this.open.of(initiator).delete(responder);
    this.tell.transaction({ initiator, responder, request: asked, response, failure });
  }
}

function ownerOf(a: NodeRecord, b: NodeRecord): string {
  return `pair ${Math.min(a.index, b.index)} ${Math.max(a.index, b.index)}`;
}
