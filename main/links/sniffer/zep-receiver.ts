import { endsInFcs } from '../../wire/capture/fcs';
import { parseZep, type ZepData } from '../../wire/capture/zep';
import { receptionOf, TRAILER_BYTES, type Reception } from '../../wire/sniffer/reception';
import { nowUs } from '../wall-clock';
import type { Trouble } from './diagnosis';
import type { HeardFrame } from './driver';

const PATIENCE_MS = 10_000;

function zepReception({ trailer, frame }: ZepData): Reception {
  if (trailer === 'ti') return receptionOf(frame);
  // Senders that have no FCS to give leave zeros.
  const blank = frame.subarray(-TRAILER_BYTES).every((byte) => byte === 0);
  const fcs = endsInFcs(frame) ? 'good' : blank ? 'unchecked' : 'bad';
  return { bytes: frame.subarray(0, -TRAILER_BYTES), fcs, rssi: null, lqi: null };
}

/** Frames from ZEP datagrams. They are timed on arrival, since senders' own times are often constants. */
export class ZepReceiver {
  frames = 0;
  noiseBytes = 0;
  /** That of the latest frame. */
  channel: number | null = null;
  private fault: string | null = null;
  private readonly startedAtMs = performance.now();

  read(datagram: Uint8Array): HeardFrame | null {
    const parsed = parseZep(datagram, true);
    if (parsed.ok && parsed.value.type === 'ack') return null;
    if (!parsed.ok || parsed.value.type === 'ack' || parsed.value.frame.length <= TRAILER_BYTES) {
      this.noiseBytes += datagram.length;
      this.fault = parsed.ok ? 'it holds no frame' : parsed.error;
      return null;
    }
    const { channel, device } = parsed.value;
    this.frames++;
    this.channel = channel === 0 ? null : channel;
    const timeUs = nowUs();
    const when = { timeUs, arrivedUs: timeUs, stamped: false };
    return { ...zepReception(parsed.value), ...when, channel: this.channel, radio: device };
  }

  trouble(end: boolean): Trouble | null {
    if (this.frames > 0) return null;
    if (this.fault !== null) {
      return {
        message: `Datagrams arrive that are not ZEP: ${this.fault}.`,
        advice: 'Have the sender use ZEP version 1 or 2. A serial stream must come over TCP.',
      };
    }
    if (!end && performance.now() - this.startedAtMs < PATIENCE_MS) return null;
    return {
      message: 'Nothing arrives.',
      advice:
        'Send ZEP over UDP, or a serial stream over TCP, to this address. Other machines cannot reach a loopback address.',
    };
  }
}
