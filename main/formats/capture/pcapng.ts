import { formatCount } from '../../../shared/units';
import { BLOCKS, BYTE_ORDER_MAGIC, CRC_ERROR_FLAG, MOST_INTERFACES, OPTIONS, padded } from './pcapng-layout';
import { Damage, RecordReader, type CaptureInterface } from './records';

/** draft-ietf-opsawg-pcapng. */

/** A block's type, and its length before and after the body. */
const FRAMING_BYTES = 12;
const MOST_BLOCK_BYTES = 16 * 1024 * 1024;
/** The fixed fields of each body. */
const FIELD_BYTES: Record<number, number> = {
  [BLOCKS.section]: 16,
  [BLOCKS.interface]: 8,
  [BLOCKS.obsoletePacket]: 20,
  [BLOCKS.simplePacket]: 4,
  [BLOCKS.enhancedPacket]: 20,
};
/** Journal entries and custom blocks hold no packet, but Wireshark gives them numbers. */
const NUMBERED_BLOCKS = [9, 0xbad, 0x40000bad];

type TickConverter = (high: number, low: number) => number;

interface Interface extends CaptureInterface {
  snapLength: number;
  microsecondsOf: TickConverter;
  offsetUs: number;
}

/** Section 4.2, if_tsresol: a negative power of ten, or of two if the top bit is set. */
function tickConverter(resolution: number): TickConverter {
  if (resolution === 6) return (high, low) => high * 2 ** 32 + low;
  // 2^32 ns are 4,294,967 µs and 296 ns. A count of nanoseconds is itself too large for a double.
  if (resolution === 9) return (high, low) => high * 4_294_967 + Math.floor((high * 296 + low) / 1000);
  const ticksPerS = (resolution & 0x80 ? 2n : 10n) ** BigInt(resolution & 0x7f);
  return (high, low) => Number((((BigInt(high) << 32n) + BigInt(low)) * 1_000_000n) / ticksPerS);
}

function isLittleEndian(view: DataView, start: number): boolean | undefined {
  return [true, false].find((order) => view.getUint32(start + 8, order) === BYTE_ORDER_MAGIC);
}

export function isPcapng(head: DataView): boolean {
  return (
    head.byteLength >= FRAMING_BYTES &&
    head.getUint32(0) === BLOCKS.section &&
    isLittleEndian(head, 0) !== undefined
  );
}

export class PcapngReader extends RecordReader {
  private littleEndian = true;
  private interfaces: Interface[] = [];

  protected lengthAt(view: DataView, start: number): number {
    if (start + FRAMING_BYTES > view.byteLength) return FRAMING_BYTES;
    const type = view.getUint32(start, this.littleEndian);
    if (type === BLOCKS.section) {
      const order = isLittleEndian(view, start);
      if (order === undefined) throw new Damage('a section does not give its byte order');
      this.littleEndian = order;
    }
    const length = view.getUint32(start + 4, this.littleEndian);
    if (length < FRAMING_BYTES || length > MOST_BLOCK_BYTES || length % 4 !== 0) {
      throw new Damage(`a block claims to have ${formatCount(length)} bytes`);
    }
    return length;
  }

  protected read(view: DataView, start: number, end: number): void {
    const type = view.getUint32(start, this.littleEndian);
    const body = start + 8;
    const bodyEnd = end - 4;
    if (view.getUint32(bodyEnd, this.littleEndian) !== end - start) {
      throw new Damage('the two lengths of a block differ');
    }
    if (bodyEnd - body < (FIELD_BYTES[type] ?? 0)) throw new Damage('a block is too short for its type');

    if (type === BLOCKS.enhancedPacket) {
      this.readPacket(view.getUint32(body, this.littleEndian), view, body, bodyEnd);
    } else if (type === BLOCKS.obsoletePacket) {
      this.readPacket(view.getUint16(body, this.littleEndian), view, body, bodyEnd);
    } else if (type === BLOCKS.simplePacket) this.readSimplePacket(view, body, bodyEnd);
    else if (type === BLOCKS.interface) this.readInterface(view, body, bodyEnd);
    else if (type === BLOCKS.section) this.readSection(view, body);
    else if (NUMBERED_BLOCKS.includes(type)) this.packets++;
  }

  private readSection(view: DataView, body: number): void {
    const major = view.getUint16(body + 4, this.littleEndian);
    if (major !== 1) throw new Damage(`a section is of version ${major}, and only version 1 is known`);
    this.interfaces = [];
    this.sink.section();
  }

  private readInterface(view: DataView, body: number, end: number): void {
    if (this.interfaces.length === MOST_INTERFACES) {
      throw new Damage(`a section has more than ${formatCount(MOST_INTERFACES)} interfaces`);
    }
    const resolutionAt = this.findOption(OPTIONS.timeResolution, 1, view, body + 8, end);
    const offsetAt = this.findOption(OPTIONS.timeOffset, 8, view, body + 8, end);
    const fcsAt = this.findOption(OPTIONS.fcsLength, 1, view, body + 8, end);
    const fcsLength = fcsAt === null ? null : view.getUint8(fcsAt);
    const declared = {
      position: this.interfaces.length,
      linkType: view.getUint16(body, this.littleEndian),
      // The draft says bits, and its example gives bytes. Writers follow either.
      fcsBytes: fcsLength !== null && fcsLength >= 8 ? fcsLength / 8 : fcsLength,
      snapLength: view.getUint32(body + 4, this.littleEndian) || Infinity,
      microsecondsOf: tickConverter(resolutionAt === null ? 6 : view.getUint8(resolutionAt)),
      offsetUs: offsetAt === null ? 0 : Number(view.getBigInt64(offsetAt, this.littleEndian)) * 1e6,
    };
    this.interfaces.push(declared);
    this.sink.interface(declared);
  }

  private readPacket(position: number, view: DataView, body: number, end: number): void {
    const { littleEndian } = this;
    const from = this.interfaceAt(position);
    const stored = view.getUint32(body + 12, littleEndian);
    const start = body + 20;
    if (start + stored > end) throw new Damage('a packet is longer than its block');
    const timeUs =
      from.microsecondsOf(view.getUint32(body + 4, littleEndian), view.getUint32(body + 8, littleEndian)) +
      from.offsetUs;
    const flagsAt = this.findOption(OPTIONS.packetFlags, 4, view, start + padded(stored), end);
    this.sink.packet({
      from,
      number: ++this.packets,
      timeUs: timeUs >= 0 && timeUs <= Number.MAX_SAFE_INTEGER ? timeUs : null,
      view,
      start,
      end: start + stored,
      missing: Math.max(0, view.getUint32(body + 16, littleEndian) - stored),
      crcError: flagsAt !== null && (view.getUint32(flagsAt, littleEndian) & CRC_ERROR_FLAG) !== 0,
    });
  }

  private readSimplePacket(view: DataView, body: number, end: number): void {
    const from = this.interfaceAt(0);
    const sent = view.getUint32(body, this.littleEndian);
    const start = body + 4;
    const stored = Math.min(sent, from.snapLength, end - start);
    this.sink.packet({
      from,
      number: ++this.packets,
      timeUs: null,
      view,
      start,
      end: start + stored,
      missing: sent - stored,
      crcError: false,
    });
  }

  private interfaceAt(position: number): Interface {
    const found = this.interfaces[position];
    if (!found) throw new Damage(`a packet names interface ${position}, which was not declared`);
    return found;
  }

  /** Where the value lies. A broken list of options spoils nothing else, so it merely ends there. */
  private findOption(code: number, size: number, view: DataView, start: number, end: number): number | null {
    for (let at = start; at + 4 + size <= end;) {
      const found = view.getUint16(at, this.littleEndian);
      const length = view.getUint16(at + 2, this.littleEndian);
      if (found === OPTIONS.end) break;
      if (found === code && length === size) return at + 4;
      at += 4 + padded(length);
    }
    return null;
  }
}
