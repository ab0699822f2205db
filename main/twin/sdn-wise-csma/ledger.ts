import { HEADER_BYTES, setWordAt, wordAt, type HeaderLayout } from '../../wire/sdn-wise/header';
import { PACKET_TYPES } from '../../wire/sdn-wise/packet';
import { Timer, type Clock } from '../clock';
import type { FlowMeter, Ticket } from '../measure/flow-meter';

/** A reading's payload begins with its serial number. */
export const SERIAL_BYTES = 4;
/** The twin cannot see what the controller does with a packet, so it waits this long for it. */
const LONGEST_JOURNEY_MS = 30_000;
/** In a Request, after its id: the part's number, the count of parts, and the unmatched packet. */
const REQUEST_OFFSETS = { part: HEADER_BYTES + 1, packet: HEADER_BYTES + 3 };

interface Reading {
  ticket: Ticket;
  src: number;
  dst: number;
  /** It was broadcast, so the loss of one copy settles nothing. */
  copied: boolean;
}

/**
 * The readings that are under way, each to be counted once as delivered or lost. It knows them by their bytes,
 * since nothing else passes through the controller.
 */
export class Ledger {
  /** Oldest first. */
  private readonly open = new Map<number, Reading>();
  private lastSerial = 0;
  private readonly timer: Timer;

  constructor(
    private readonly clock: Clock,
    private readonly layout: HeaderLayout,
  ) {
    this.timer = new Timer(clock, () => {
      this.giveUpOverdue();
    });
  }

  /** Counts a new Data packet, and marks it. */
  enter(meter: FlowMeter, packet: Uint8Array): void {
    const serial = (this.lastSerial = (this.lastSerial + 1) >>> 0);
    setWordAt(packet, HEADER_BYTES, serial >>> 16);
    setWordAt(packet, HEADER_BYTES + 2, serial & 0xffff);
    const [src, dst] = [wordAt(packet, this.layout.src), wordAt(packet, this.layout.dst)];
    this.open.set(serial, { ticket: meter.generate(this.clock.nowMs), src, dst, copied: false });
    this.timer.within(LONGEST_JOURNEY_MS);
  }

  deliver(packet: Uint8Array): void {
    const found = this.find(packet);
    if (!found) return;
    this.open.delete(found.serial);
    found.reading.ticket.meter.deliver(found.reading.ticket, this.clock.nowMs);
  }

  /** Takes any packet: a reading, a Request that holds one, or neither. */
  lose(packet: Uint8Array): void {
    const holdsOne = this.typeOf(packet) === 'request' && packet[REQUEST_OFFSETS.part] === 0;
    const found = this.find(holdsOne ? packet.subarray(REQUEST_OFFSETS.packet) : packet);
    if (!found || found.reading.copied) return;
    this.open.delete(found.serial);
    found.reading.ticket.meter.lose();
  }

  noteBroadcast(packet: Uint8Array): void {
    const found = this.find(packet);
    if (found) found.reading.copied = true;
  }

  private typeOf(packet: Uint8Array): string | undefined {
    return PACKET_TYPES[packet[this.layout.type] ?? -1];
  }

  private find(packet: Uint8Array): { serial: number; reading: Reading } | null {
    if (this.typeOf(packet) !== 'data' || packet.length < HEADER_BYTES + SERIAL_BYTES) return null;
    const serial = wordAt(packet, HEADER_BYTES) * 0x10000 + wordAt(packet, HEADER_BYTES + 2);
    const reading = this.open.get(serial);
    const { src, dst } = this.layout;
    const same = reading?.src === wordAt(packet, src) && reading.dst === wordAt(packet, dst);
    return same ? { serial, reading } : null;
  }

  private giveUpOverdue(): void {
    for (const [serial, { ticket }] of this.open) {
      const dueMs = ticket.sampledMs + LONGEST_JOURNEY_MS;
      if (dueMs > this.clock.nowMs) {
        this.timer.at(dueMs);
        return;
      }
      this.open.delete(serial);
      ticket.meter.lose();
    }
  }
}
