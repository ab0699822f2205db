import { SNIFFER_PROTOCOLS, type SnifferProtocol } from '../../../shared/model/sniffer';
import { Waits } from '../waits';
import { nowUs } from '../wall-clock';
import { diagnose, looksLikeText, notTuned, otherDevice, quietChannel, type Trouble } from './diagnosis';
import type { Driver, HeardFrame, Line, Tuning } from './driver';
import { NrfDriver } from './nrf-driver';
import { SensniffDriver } from './sensniff-driver';

export interface ConversationHost {
  /** The protocol that was asked for; detected if null. */
  protocol: SnifferProtocol | null;
  /** The one to try first, where the port's identity or an earlier connection suggests one. */
  likely: SnifferProtocol | null;
  baud: number | null;
  /** Frames have come, on this connection or an earlier one. */
  proven(): boolean;
  /** Where the device should be now. */
  target(): number | null;
  /** A survey has it away from its own channel. */
  visiting(): boolean;
  write(bytes: Uint8Array): void;
  heard(frame: HeardFrame): void;
}

const DRIVERS = { sensniff: SensniffDriver, nrf: NrfDriver };
/** An unknown device is listened to before it is written to: stray bytes upset an SDN-WISE sink. */
const LISTEN_FIRST_MS = 250;
const GREET_AGAIN_MS = { first: 2000, longest: 30_000, known: 10_000 };
const SETTLE_MS = 200;
const SAMPLE_BYTES = 2048;
/** Less than this is the noise of plugging in. */
const GARBAGE_BYTES = 32;
const PATIENCE_MS = { garbage: 1000, silence: 3000, quietChannel: 10_000 };

/** One connection to a serial sniffer: finds its protocol, keeps it on its channel, and knows what is wrong. */
export class Conversation {
  /** The first attempt to start the device is over. */
  greeted = false;
  private candidates: Driver[];
  private readonly waits = new Waits();
  private turn: Promise<unknown> = Promise.resolve();
  private tuning: Tuning = 'tuned';
  /** The latest bytes since the last message. */
  private sample: Uint8Array = new Uint8Array(0);
  private sampledSinceMs = performance.now();
  private receivedBytes = 0;
  private noiseAtMessageBytes = 0;
  /** The channels on which frames have come, with null for those before the device named one. */
  private readonly heardOn = new Set<number | null>();
  private movedAtMs: number | null = null;
  private readonly openedAtMs = performance.now();
  private readonly settling = setTimeout(() => {
    this.feed((driver) => {
      driver.settle();
    });
  }, SETTLE_MS);

  constructor(private readonly host: ConversationHost) {
    const line: Line = {
      waits: this.waits,
      write: (bytes) => {
        if (!this.waits.isOver()) host.write(bytes);
      },
      heard: (frame) => {
        this.heardOn.add(frame.channel);
        host.heard(frame);
      },
    };
    const protocols = host.protocol
      ? [host.protocol]
      : new Set([host.likely ?? [], SNIFFER_PROTOCOLS].flat());
    this.candidates = [...protocols].map((protocol) => new DRIVERS[protocol](line));
    void this.keepListening();
  }

  /** Null until the protocol is known. */
  get driver(): Driver | null {
    return this.candidates.length === 1 ? (this.candidates[0] ?? null) : null;
  }

  get noiseBytes(): number {
    return this.driver?.noiseBytes ?? this.receivedBytes;
  }

  read(chunk: Uint8Array): void {
    const arrivedUs = nowUs();
    this.receivedBytes += chunk.length;
    if (this.sample.length === 0) this.sampledSinceMs = performance.now();
    this.sample = Buffer.concat([this.sample, chunk]).subarray(-SAMPLE_BYTES);
    this.settling.refresh();
    this.feed((driver) => {
      driver.read(chunk, arrivedUs);
    });
  }

  /** Brings the device to the host's target, after any command that is under way. */
  tune(): Promise<Tuning> {
    const turn = this.turn.then(async () => {
      const before = this.driver?.channel;
      let tuning: Tuning = 'unanswered';
      for (const driver of this.candidates) {
        if (!this.candidates.includes(driver) || (!this.recognised() && otherDevice(this.sample))) continue;
        tuning = await driver.listenOn(this.host.target());
      }
      if (typeof before === 'number' && before !== this.driver?.channel) {
        this.movedAtMs = performance.now();
      }
      this.tuning = tuning;
      return tuning;
    });
    this.turn = turn;
    return turn;
  }

  /** At the `end` there is no more to wait for, so it says what it can. */
  trouble(end = false): Trouble | null {
    const { driver, sample, heardOn, movedAtMs } = this;
    const waited = (sinceMs: number, patienceMs: number): boolean =>
      end || performance.now() - sinceMs >= patienceMs;
    const facts = { protocol: driver?.protocol ?? null, baud: this.host.baud, proven: this.host.proven() };
    if (!driver || !this.recognised()) {
      const patienceMs = sample.length >= GARBAGE_BYTES ? PATIENCE_MS.garbage : PATIENCE_MS.silence;
      return waited(this.sampledSinceMs, patienceMs) ? diagnose(sample, facts) : null;
    }
    // A sniffer may log between its messages, and a long message may be on its way.
    const garbled = driver.noiseBytes - this.noiseAtMessageBytes >= GARBAGE_BYTES && !looksLikeText(sample);
    if (garbled && sample.length > 0 && performance.now() - this.sampledSinceMs >= PATIENCE_MS.silence) {
      return diagnose(sample, facts);
    }
    const target = this.host.target();
    if (this.tuning !== 'tuned' && target !== null && target !== driver.channel) {
      return notTuned(target, driver.channel, this.tuning === 'refused');
    }
    const heard = movedAtMs === null ? heardOn.size > 0 : heardOn.has(driver.channel);
    const overdue =
      movedAtMs === null
        ? waited(this.openedAtMs, PATIENCE_MS.quietChannel)
        : performance.now() - movedAtMs >= PATIENCE_MS.quietChannel;
    return !heard && overdue && !this.host.visiting() ? quietChannel(driver.channel) : null;
  }

  /** Sends the stop sequence, and nothing after it. What is still on its way is read. */
  stop(): void {
    for (const driver of this.candidates) driver.stop();
    this.waits.end();
  }

  end(): void {
    this.waits.end();
    clearTimeout(this.settling);
    this.feed((driver) => {
      driver.settle();
    });
  }

  private recognised(): boolean {
    return (this.driver?.messages ?? 0) > 0;
  }

  /** The first driver to find a message of its own is the only one from then on. */
  private feed(give: (driver: Driver) => void): void {
    for (const driver of this.candidates) {
      const before = driver.messages;
      give(driver);
      if (driver.messages === before) continue;
      this.candidates = [driver];
      this.sample = new Uint8Array(0);
      this.noiseAtMessageBytes = driver.noiseBytes;
      break;
    }
    this.waits.check();
  }

  private async keepListening(): Promise<void> {
    if (!this.host.protocol && !this.host.likely) {
      await this.waits.until(() => this.recognised(), LISTEN_FIRST_MS);
    }
    let pauseMs = GREET_AGAIN_MS.first;
    while (!this.waits.isOver()) {
      const known = this.recognised();
      const tuning = await this.tune();
      // A device that spoke up only during the greeting may have missed it.
      if (!known && this.recognised() && tuning === 'unanswered') continue;
      this.greeted = true;
      if (this.recognised()) await this.waits.pause(GREET_AGAIN_MS.known);
      else await this.waits.until(() => this.recognised(), pauseMs);
      pauseMs = Math.min(2 * pauseMs, GREET_AGAIN_MS.longest);
    }
  }
}
