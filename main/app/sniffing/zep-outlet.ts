import type { Socket } from 'node:dgram';
import type { Waits } from '../../links/waits';
import { nowUs } from '../../links/wall-clock';
import { withFcs } from '../../wire/capture/fcs';
import { withTiTrailer } from '../../wire/capture/ti-trailer';
import { emitZep } from '../../wire/capture/zep';
import type { CapturedFrame } from '../../wire/captured-frame';
import type { Fate, Outlet } from './playback';

/** ZEP's length field has 7 bits, and counts the trailer. */
const LONGEST_FRAME = 125;
/** How long a refusal may take to come back, and so how often an absent host is tried. */
const REFUSAL_MS = 200;
/** UDP has no back-pressure, so this rate stands in for it. */
const BURST = { frames: 20, ms: 10 };

/** Sends ZEP datagrams. The only sign of an absent host is a refusal, so a frame is repeated until none comes. */
export class ZepOutlet implements Outlet {
  private sequence = 0;
  private heard = false;
  private refusals = 0;
  private burstAtMs = 0;
  private calling: Promise<void> = Promise.resolve();
  private waiting = false;

  constructor(
    private readonly socket: Socket,
    private readonly unknownChannel: number,
    private readonly waits: Waits,
  ) {
    socket.on('error', () => {
      this.refused();
    });
  }

  ready(): boolean {
    return !this.waiting;
  }

  async send({ bytes, fcs, channel, rssi, lqi }: CapturedFrame): Promise<Fate> {
    if (bytes.length > LONGEST_FRAME || (channel ?? 0) > 0xff) return 'unfit';
    const crcGood = fcs !== 'bad';
    const datagram = emitZep({
      type: 'data',
      version: 2,
      channel: channel ?? this.unknownChannel,
      device: 1,
      trailer: rssi === null ? 'fcs' : 'ti',
      lqi: lqi ?? 0,
      timeUs: nowUs(),
      sequence: ++this.sequence % 2 ** 32,
      frame: rssi === null ? withFcs(bytes, crcGood) : withTiTrailer(bytes, { rssi, lqi: lqi ?? 0, crcGood }),
    });
    if (!this.heard) {
      this.calling = this.call(datagram);
      return 'sent';
    }
    await this.transmit(datagram);
    if (this.sequence % BURST.frames === 0) {
      await this.waits.pause(Math.max(0, this.burstAtMs + BURST.ms - performance.now()));
      this.burstAtMs = performance.now();
    }
    return 'sent';
  }

  async flush(): Promise<void> {
    await this.calling;
  }

  async close(): Promise<void> {
    await this.calling;
    this.socket.close();
  }

  private async call(datagram: Uint8Array): Promise<void> {
    this.waiting = true;
    while (!this.heard && !this.waits.isOver()) {
      const { refusals } = this;
      await this.transmit(datagram);
      await this.waits.pause(REFUSAL_MS);
      // After a stall, timers run before the refusal that has long been there is read.
      await new Promise(setImmediate);
      this.heard = this.refusals === refusals;
    }
    this.waiting = false;
    this.waits.check();
  }

  private transmit(datagram: Uint8Array): Promise<void> {
    return new Promise((resolve) => {
      this.socket.send(datagram, (error) => {
        if (error) this.refused();
        resolve();
      });
    });
  }

  private refused(): void {
    this.refusals++;
    this.heard = false;
  }
}
