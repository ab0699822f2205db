import type { Firmware } from '../../../../shared/model/control';
import { HEADER_ORDERS, type HeaderOrder } from '../../../../shared/model/project';
import { NO_BYTES } from '../../../wire/bytes';
import { rssiToByte } from '../../../wire/sdn-wise/discovery';
import { HEADER_LAYOUTS } from '../../../wire/sdn-wise/header';
import { parsePacket, type Packet } from '../../../wire/sdn-wise/packet';
import { FRAME_START, PacketCutter, type Framing } from '../../../wire/sdn-wise/serial';

/** What `emulate` puts in its RegProxy. */
export const TWIN_DPID = 'MESHWRGT';
/** Enough for two of the longest packets. */
const MOST_UNREAD_BYTES = 256;
/** Java takes network ids from here up as foreign traffic. */
const FIRST_FOREIGN_NET = 63;

export interface Dialect {
  headerOrder: HeaderOrder;
  framing: Framing;
}

/** The first Report or RegProxy in some bytes. Only these have enough structure to be told from noise. */
function recognise(bytes: Uint8Array, orders: readonly HeaderOrder[]): (Dialect & { at: number }) | null {
  for (let at = 0; at < bytes.length; at++) {
    for (const headerOrder of orders) {
      const length = bytes[at + HEADER_LAYOUTS[headerOrder].length] ?? Infinity;
      if (at + length > bytes.length) continue;
      const parsed = parsePacket(bytes.subarray(at, at + length), { headerOrder, tsch: false });
      if (!parsed.ok || parsed.value.net >= FIRST_FOREIGN_NET) continue;
      const { body } = parsed.value;
      if (body.type !== 'report' && body.type !== 'regproxy') continue;
      const wrapped = bytes[at - 1] === FRAME_START;
      return {
        headerOrder,

        framing: wrapped ? 'wrapped' : 'bare',
        at: wrapped ? at - 1 : at,
      };
    }
  }
  return null;
}

/** Reads one sink's stream, and works out its framing and header order from the first packet that shows them. */
export class SinkStream {
  dialect: Dialect | null = null;
  private cutter: PacketCutter | null = null;
  private unread: Uint8Array = NO_BYTES;

  /** A serial line is always wrapped, so a packet whose first byte was lost cannot pass for a bare one. */
  constructor(
    private readonly serial: boolean,
    private readonly tsch: boolean,
  ) {}

  /** After a reconnection, half a packet must not swallow the next. */
  restart(): void {
    this.cutter = null;
    this.unread = NO_BYTES;
  }

  push(chunk: Uint8Array): Packet[] {
    let bytes = chunk;
    while (!this.cutter) {
      bytes = Uint8Array.from([...this.unread, ...bytes]);
      const found = recognise(bytes, this.dialect ? [this.dialect.headerOrder] : HEADER_ORDERS);
      this.unread = found ? NO_BYTES : bytes.slice(-MOST_UNREAD_BYTES);
      if (!found) return [];
      const { at, ...dialect } = found;
      const believable =
        dialect.framing === 'wrapped' || (!this.serial && this.dialect?.framing !== 'wrapped');
      bytes = bytes.subarray(believable ? at : at + 1);
      if (!believable) continue;
      this.dialect = dialect;
      this.cutter = new PacketCutter(dialect.headerOrder, dialect.framing);
    }
    const headerOrder = this.dialect?.headerOrder ?? 'firmware';
    return this.cutter.push(bytes).flatMap((packet) => {
      const parsed = parsePacket(packet, { headerOrder, tsch: this.tsch });
      return parsed.ok ? [parsed.value] : [];
    });
  }
}

/** Contiki on hardware looks like the twin, but has the smaller table. So only the twin's own word counts for it. */
export function firmwareOf({ framing, headerOrder }: Dialect, twinGreeted: boolean, tsch: boolean): Firmware {
  if (twinGreeted) return 'twin';
  if (framing === 'bare') return 'java';
  return tsch || headerOrder === 'paper' ? 'tsch' : 'contiki';
}

/** Gives a Report's signal strengths as signed dBm, one for each neighbour. */
export function inDbm(packet: Packet, firmware: Firmware): Packet {
  if (packet.body.type !== 'report') return packet;
  const byteOf = (byte: number): number => {
    // Java's is no physical quantity. From 180, the least that it accepts, to 255 is spread over -90 to -30 dBm.
    if (firmware === 'java') return rssiToByte(-30 - 0.8 * (255 - byte));
    // Cooja's build of Contiki leaves off the minus sign.
    return byte < 0x80 ? rssiToByte(-byte) : byte;
  };
  // Java lists a neighbour once for each of its beacons.
  const latest = new Map(packet.body.neighbours.map(({ address, rssi }) => [address, byteOf(rssi)]));
  const neighbours = [...latest].map(([address, rssi]) => ({ address, rssi }));
  return { ...packet, body: { ...packet.body, neighbours } };
}
