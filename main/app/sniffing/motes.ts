import { CHANNELS } from '../../../shared/model/sniffer';
import { withFcs } from '../../wire/capture/fcs';
import { withTiTrailer } from '../../wire/capture/ti-trailer';
import type { CapturedFrame } from '../../wire/captured-frame';
import { emitNrf, inBand, NrfCommandDecoder } from '../../wire/sniffer/nrf';
import { emitSensniff, SensniffCommandDecoder, type HeardCommand } from '../../wire/sniffer/sensniff';

/** The firmware of the two serial sniffers, as far as a host can tell. A mote does no I/O. */

export interface Mote {
  readonly channel: number;
  /** Whether the host has shown that it is there, and wants frames. */
  receiving: boolean;
  /** Returns the answers. */
  read(chunk: Uint8Array, nowMs: number): Uint8Array[];
  /** Null for a frame that this sniffer would not pass on. */
  report(frame: CapturedFrame, clockUs: number): Uint8Array | null;
}

/** Neither protocol can say that a figure is not known. */
const ASSUMED = { rssi: -60, lqi: 108 };
const HALF_COMMAND_MS = 500;
/** The clock at the first frame. Hosts take 0 for a missing stamp. */
const UPTIME_US = 1_000_000;

export class SensniffMote implements Mote {
  receiving = false;
  private readonly decoder = new SensniffCommandDecoder();
  private readonly lowest: number;
  private readonly highest: number;
  private readAtMs = 0;

  /** Its radio has the 2.4 GHz band, and whatever else the capture was made on. */
  constructor(
    public channel: number,
    captured: number[],
  ) {
    this.lowest = Math.min(CHANNELS.first, channel, ...captured);
    this.highest = Math.max(CHANNELS.last, channel, ...captured);
  }

  read(chunk: Uint8Array, nowMs: number): Uint8Array[] {
    if (nowMs - this.readAtMs > HALF_COMMAND_MS) this.decoder.reset();
    this.readAtMs = nowMs;
    const commands = this.decoder.push(chunk).filter(({ version }) => version === 2);
    this.receiving ||= commands.length > 0;
    return commands.map((command) => this.answer(command));
  }

  report({ bytes, fcs, rssi, lqi }: CapturedFrame): Uint8Array {
    const trailer = { rssi: rssi ?? ASSUMED.rssi, lqi: lqi ?? ASSUMED.lqi, crcGood: fcs !== 'bad' };
    return emitSensniff({ type: 'frame', layout: 2, frame: withTiTrailer(bytes, trailer) });
  }

  private answer(command: HeardCommand): Uint8Array {
    const layout = 2;
    if (command.type === 'get-lowest') return emitSensniff({ type: 'lowest', layout, channel: this.lowest });
    if (command.type === 'get-highest') {
      return emitSensniff({ type: 'highest', layout, channel: this.highest });
    }
    const channel = command.type === 'set-channel' ? command.channel : this.channel;
    if (command.type === 'unknown' || channel < this.lowest || channel > this.highest) {
      return emitSensniff({ type: 'refused', layout });
    }
    this.channel = channel;
    return emitSensniff({ type: 'channel', layout, channel });
  }
}

export class NrfMote implements Mote {
  receiving = false;
  private readonly decoder = new NrfCommandDecoder();

  constructor(public channel: number) {}

  read(chunk: Uint8Array): Uint8Array[] {
    return this.decoder.push(chunk).flatMap((command) => {
      if (command.type === 'get-channel') return [emitNrf({ type: 'channel', channel: this.channel })];
      if (command.type === 'set-channel' && inBand(command.channel)) this.channel = command.channel;
      if (command.type === 'sleep' || command.type === 'receive') this.receiving = command.type === 'receive';
      return [];
    });
  }

  report({ bytes, fcs, rssi, lqi }: CapturedFrame, clockUs: number): Uint8Array | null {
    if (fcs === 'bad') return null;
    return emitNrf({
      type: 'frame',
      frame: withFcs(bytes),
      rssi: Math.max(-128, Math.min(127, Math.round(rssi ?? ASSUMED.rssi))),
      lqi: lqi ?? ASSUMED.lqi,
      clockUs: UPTIME_US + Math.round(clockUs),
    });
  }
}
