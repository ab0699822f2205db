import type { HeaderOrder } from '../../../shared/model/project';
import { HEADER_BYTES, HEADER_LAYOUTS, MAX_PACKET_BYTES } from './header';

/** The sink's serial line. Towards the host a packet is wrapped; towards the sink it is bare. */

export const FRAME_START = 0x7a;
const STOP = 0x7e;
const NEWLINE = 0x0a;

export type Framing = 'wrapped' | 'bare';

export function frameForHost(packet: Uint8Array): Uint8Array {
  const frame = new Uint8Array(packet.length + 3);
  frame[0] = FRAME_START;
  frame.set(packet, 1);
  frame[packet.length + 1] = STOP;
  frame[packet.length + 2] = NEWLINE;
  return frame;
}

/** Cuts packets out of a byte stream, however it is chunked. */
export class PacketCutter {
  private pending: Uint8Array = new Uint8Array(0);
  private readonly lengthOffset: number;

  constructor(
    headerOrder: HeaderOrder,
    private readonly framing: Framing,
  ) {
    this.lengthOffset = HEADER_LAYOUTS[headerOrder].length;
  }

  push(chunk: Uint8Array): Uint8Array[] {
    const stream = this.pending.length === 0 ? chunk : new Uint8Array([...this.pending, ...chunk]);
    const marker = this.framing === 'wrapped' ? 1 : 0;
    const packets: Uint8Array[] = [];
    let at = 0;
    // Nothing is escaped and debug text may lie between frames, so a failed guess skips a single byte.
    while (at < stream.length) {
      if (marker && stream[at] !== FRAME_START) {
        at++;
        continue;
      }
      const length = stream[at + marker + this.lengthOffset];
      if (length === undefined) break;
      const plausible = length >= HEADER_BYTES && length <= MAX_PACKET_BYTES;
      const end = at + marker + length;
      if (plausible && end + marker > stream.length) break;
      if (plausible && (!marker || stream[end] === STOP)) {
        packets.push(stream.slice(at + marker, end));
        at = end + marker;
      } else at++;
    }
    this.pending = stream.slice(at);
    return packets;
  }
}
