import { isText } from './reception';
import { headerAt, magicAt, messageOf, type Header, type SensniffMessage } from './sensniff';

/**
 * Cuts a device's stream into messages. There is no checksum and no escaping, so a header inside a message
 * means that the message was cut short, or that its frame holds those bytes. What follows tells which.
 */

export interface Arrival {
  message: SensniffMessage;
  /** When its last byte came, however long it was held. */
  atUs: number;
}

type Verdict = 'message' | 'noise' | 'wait';

/** `final`: nothing more is on its way. */
function judge(bytes: Uint8Array, at: number, outer: Header, final: boolean): Verdict {
  let rivals = 0;
  let wholeRivals = 0;
  for (let inner = at + 1; inner < Math.min(outer.end, bytes.length); inner++) {
    const rival = headerAt(bytes, inner);
    if (rival === 'short' && !final) return 'wait';
    if (rival === null || rival === 'short') continue;
    // A device keeps to its layout, so "Sniffer" in a newer one's frame is no legacy header.
    if (rival.layout === 'legacy' && outer.layout !== 'legacy') continue;
    rivals++;
    if (rival.end > Math.min(outer.end, bytes.length)) continue;
    if (++wholeRivals === 2 || rival.end === outer.end) return 'noise';
  }
  if (outer.end > bytes.length) return final && wholeRivals > 0 ? 'noise' : 'wait';
  // A log line that starts with "Sniffer" reads as a legacy header.
  if (outer.layout === 'legacy' && bytes.subarray(outer.dataAt, outer.end).every(isText)) return 'noise';
  if (rivals === 0) return 'message';

  const endsInTrailer = (bytes[outer.end - 1] ?? 0) >= 0x80;
  const followed = endsInTrailer && magicAt(bytes, outer.end);
  if (followed !== 'short') return followed ? 'message' : 'noise';
  if (!final) return 'wait';
  return outer.end === bytes.length ? 'message' : 'noise';
}

export class SensniffDecoder {
  /** Bytes that belonged to no message. */
  noiseBytes = 0;
  /** At most one message and a header. */
  private held: Uint8Array = new Uint8Array(0);
  private chunks: { end: number; atUs: number }[] = [];

  push(chunk: Uint8Array, atUs: number): Arrival[] {
    if (chunk.length === 0) return [];
    this.held = Buffer.concat([this.held, chunk]);
    this.chunks.push({ end: this.held.length, atUs });
    return this.cut(false);
  }

  /** For a line that has fallen silent: decides what waited for the next bytes. A half message stays. */
  settle(): Arrival[] {
    return this.cut(true);
  }

  private cut(final: boolean): Arrival[] {
    const { held } = this;
    const arrivals: Arrival[] = [];
    let at = 0;
    while (at < held.length) {
      const header = headerAt(held, at);
      if (header === 'short') break;
      const verdict = header ? judge(held, at, header, final) : 'noise';
      if (verdict === 'wait') break;
      if (header && verdict === 'message') {
        const atUs = this.chunks.find(({ end }) => end >= header.end)?.atUs ?? 0;
        arrivals.push({ message: messageOf(held, header), atUs });
        at = header.end;
      } else {
        this.noiseBytes++;
        at++;
      }
    }
    this.held = held.subarray(at);
    this.chunks = this.chunks.filter(({ end }) => end > at).map(({ end, atUs }) => ({ end: end - at, atUs }));
    return arrivals;
  }
}
