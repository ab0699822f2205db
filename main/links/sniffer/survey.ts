import { CHANNELS, type LiveStatus, type SurveyedChannel } from '../../../shared/model/sniffer';
import { peekPan } from '../../wire/ieee802154/frame';
import { Waits } from '../waits';
import type { HeardFrame } from './driver';
import type { Sniffer } from './sniffer';

const BROADCAST_PAN = 0xffff;
const MOST_PANS = 16;
const POLL_MS = 100;

/** Listens on each 2.4 GHz channel in turn. Each sniffer takes the next channel that is left, and then goes home. */
export class Survey {
  /** Settles when every sniffer is back. */
  readonly done: Promise<void>;
  private readonly channels: SurveyedChannel[] = [];
  private readonly left: SurveyedChannel[];
  private readonly listening = new Map<Sniffer, SurveyedChannel>();
  /** Where each sniffer was last: that channel's frames may still be on the line. */
  private readonly previous = new Map<Sniffer, SurveyedChannel>();
  private current: number | null = CHANNELS.first;
  private readonly waits = new Waits();

  constructor(
    sniffers: Sniffer[],
    private readonly dwellMs: number,
  ) {
    for (let channel: number = CHANNELS.first; channel <= CHANNELS.last; channel++) {
      this.channels.push({ channel, listenedMs: 0, frames: 0, strongestRssi: null, pans: [] });
    }
    this.left = [...this.channels];
    this.done = Promise.all(sniffers.map((sniffer) => this.work(sniffer))).then(() => {
      this.current = null;
    });
  }

  get status(): NonNullable<LiveStatus['survey']> {
    return { current: this.current, channels: structuredClone(this.channels) };
  }

  hear(sniffer: Sniffer, { channel, bytes, fcs, rssi }: HeardFrame): void {
    const tally = [this.listening.get(sniffer), this.previous.get(sniffer)].find(
      (one) => one?.channel === channel,
    );
    if (!tally) return;
    tally.frames++;
    if (rssi !== null) tally.strongestRssi = Math.max(tally.strongestRssi ?? rssi, rssi);
    const pan = fcs === 'bad' ? null : peekPan(bytes);
    if (pan === null || pan === BROADCAST_PAN || tally.pans.length === MOST_PANS) return;
    const name = `0x${pan.toString(16).padStart(4, '0')}`;
    if (!tally.pans.includes(name)) tally.pans.push(name);
  }

  cancel(): Promise<void> {
    this.waits.end();
    return this.done;
  }

  private async work(sniffer: Sniffer): Promise<void> {
    while (!this.waits.isOver() && this.left.length + this.listening.size > 0) {
      const tally = sniffer.tunable ? this.left.shift() : undefined;
      if (tally) await this.dwell(sniffer, tally);
      else {
        // A sniffer that is away may come back, and another may be lost and hand its channel back.
        await this.waits.until(() => this.left.length + this.listening.size === 0, POLL_MS);
        this.previous.delete(sniffer);
      }
    }
    const busiest = this.channels.reduce((most, tally) => (tally.frames > most.frames ? tally : most));
    await sniffer.goHome(busiest.frames > 0 ? busiest.channel : null);
    this.previous.delete(sniffer);
  }

  /** A channel that the device refuses, or does not go to, keeps a listening time of 0. */
  private async dwell(sniffer: Sniffer, tally: SurveyedChannel): Promise<void> {
    this.listening.set(sniffer, tally);
    this.current = tally.channel;
    const { reconnections } = sniffer.status;
    const stayed = (): boolean => sniffer.tunable && sniffer.status.reconnections === reconnections;
    if ((await sniffer.visit(tally.channel)) === 'tuned') {
      const startMs = performance.now();
      let listenedMs = 0;
      while (listenedMs < this.dwellMs && stayed() && !this.waits.isOver()) {
        await this.waits.pause(Math.min(POLL_MS, this.dwellMs - listenedMs));
        listenedMs = performance.now() - startMs;
      }
      tally.listenedMs += Math.round(listenedMs);
    }
    if (!stayed()) this.left.unshift(tally);
    this.listening.delete(sniffer);
    if (tally.listenedMs > 0) this.previous.set(sniffer, tally);
    this.waits.check();
  }
}
