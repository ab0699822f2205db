import { formatCount } from '../../../shared/units';
import { Damage, MOST_PACKET_BYTES, RecordReader, type CaptureInterface, type PacketSink } from './records';

/** The classic format: draft-ietf-opsawg-pcap. */

const FILE_HEADER_BYTES = 24;
const FCS_LENGTH_PRESENT = 1 << 26;

const VARIANTS = [
  { magic: 0xa1b2c3d4, ticksPerUs: 1, headerBytes: 16 },
  { magic: 0xa1b23c4d, ticksPerUs: 1000, headerBytes: 16 },
  // Alexey Kuznetzov's patched tcpdump adds an interface, a protocol and a packet type to each record.
  { magic: 0xa1b2cd34, ticksPerUs: 1, headerBytes: 24 },
].flatMap((variant) => [true, false].map((littleEndian) => ({ ...variant, littleEndian })));

type Variant = (typeof VARIANTS)[number];

export function pcapVariantOf(head: DataView): Variant | undefined {
  if (head.byteLength < 4) return undefined;
  return VARIANTS.find(({ magic, littleEndian }) => head.getUint32(0, littleEndian) === magic);
}

export class PcapReader extends RecordReader {
  private only: CaptureInterface | null = null;

  constructor(
    sink: PacketSink,
    private readonly variant: Variant,
  ) {
    super(sink);
  }

  protected lengthAt(view: DataView, start: number): number {
    const { headerBytes, littleEndian } = this.variant;
    if (!this.only) return FILE_HEADER_BYTES;
    if (start + headerBytes > view.byteLength) return headerBytes;
    const stored = view.getUint32(start + 8, littleEndian);
    // Where a record has its length, a file's header has a time zone that is always 0.
    if (stored === 0 && pcapVariantOf(new DataView(view.buffer, view.byteOffset + start, headerBytes))) {
      throw new Damage('another capture begins here; join files with mergecap, not cat');
    }
    if (stored > MOST_PACKET_BYTES) throw new Damage(`a packet claims to have ${formatCount(stored)} bytes`);
    // What a crash leaves where the disk had set room aside.
    if (stored === 0 && view.getUint32(start) === 0 && view.getUint32(start + 12) === 0) {
      throw new Damage('there are zeros where a packet should begin');
    }
    return headerBytes + stored;
  }

  protected read(view: DataView, start: number, end: number): void {
    const { headerBytes, littleEndian, ticksPerUs } = this.variant;
    if (!this.only) {
      const link = view.getUint32(start + 20, littleEndian);
      const fcsBytes = link & FCS_LENGTH_PRESENT ? (link >>> 28) * 2 : null;
      this.only = { position: 0, linkType: link & 0xffff, fcsBytes };
      this.sink.interface(this.only);
      return;
    }
    // Some writers overflow the fraction by a little when they round, and some fill it with nonsense.
    const fractionUs = Math.floor(view.getUint32(start + 4, littleEndian) / ticksPerUs);
    this.sink.packet({
      from: this.only,
      number: ++this.packets,
      timeUs: view.getUint32(start, littleEndian) * 1e6 + (fractionUs < 2e6 ? fractionUs : fractionUs % 1e6),
      view,
      start: start + headerBytes,
      end,
      missing: Math.max(0, view.getUint32(start + 12, littleEndian) - (end - start - headerBytes)),
      crcError: false,
    });
  }
}
