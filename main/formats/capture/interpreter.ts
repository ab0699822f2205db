import { counted } from '../../../shared/units';
import type { CapturedFrame } from '../../wire/captured-frame';
import { endsInFcs } from '../../wire/capture/fcs';
import { parseTiTrailer } from '../../wire/capture/ti-trailer';
import { conventionOf, endsInZeros, type Claim, type Convention, type Sample } from './convention';
import { provesWhole } from './whole-frame';
import { clocksAgree, prefersZepTime, type TimePair } from './zep-clock';

/** How many frames of an interface are looked at before its conventions are fixed. */
const SAMPLE_FRAMES = 256;

/** A frame whose `bytes` are still as the file has them. */
export interface RawFrame {
  frame: CapturedFrame;
  missing: number;
  /** Where the packet itself says how it ends. */
  stated: Convention | null;
  zepUs: number | null;
  interpreter: Interpreter;
}

/** Counts of frames, for the notes. */
export class Tally {
  fcs16 = 0;
  fcs32 = 0;
  mismatched = 0;
  notStored = 0;
  truncated = 0;
  ti = 0;
  signal = 0;
  zeros = 0;
  wrong = 0;
  absent = 0;
  notPromised = 0;
  lengthByte = 0;
  zepTime = 0;

  notes(): string[] {
    const say = (frames: number, note: (frames: string) => string): string[] =>
      frames > 0 ? [note(counted(frames, 'frame'))] : [];
    const unseen = 'so damage goes unnoticed';
    return [
      ...say(this.lengthByte, (frames) => `The radio's length byte precedes ${frames}; it was taken off.`),
      ...say(this.fcs16, (frames) => `The 16-bit checksum (FCS) of ${frames} was checked.`),
      ...say(this.fcs32, (frames) => `The 32-bit checksum (FCS) of ${frames} was checked.`),
      ...say(
        this.ti,
        (frames) =>
          `In place of the checksum (FCS) of ${frames}, the sniffer gives the signal strength, the link quality and its own verdict (the TI trailer).`,
      ),
      ...say(this.mismatched, (frames) => `The check failed for ${frames}.`),
      ...say(
        this.signal,
        (frames) =>
          `In place of the checksum (FCS) of ${frames}, the sniffer gives the signal strength and the link quality, but no verdict, ${unseen}.`,
      ),
      ...say(this.notStored, (frames) => `The checksum (FCS) of ${frames} was not stored, ${unseen}.`),
      ...say(this.notPromised, (frames) => `The capture keeps no checksum (FCS) for ${frames}, ${unseen}.`),
      ...say(this.zeros, (frames) => `Zeros stand in place of the checksum (FCS) of ${frames}, ${unseen}.`),
      ...say(
        this.wrong,
        (frames) => `The sniffer's checksums (FCS) are wrong throughout, and were ignored on ${frames}.`,
      ),
      ...say(
        this.absent,
        (frames) => `The link type promises a checksum (FCS), but it is absent from ${frames}, ${unseen}.`,
      ),
      ...say(this.truncated, (frames) => `The capture holds only the beginning of ${frames}.`),
      ...say(
        this.zepTime,
        (frames) =>
          `The file's own times run backwards, so ${frames} took the time from the sniffer's ZEP header.`,
      ),
    ];
  }
}

/** Learns the conventions of one interface from its first frames, and applies them to all. */
export class Interpreter {
  private convention: Convention = { lengthByte: false, trailer: 'none', trailerBytes: 0 };
  private usesZepTime = false;
  private samples: Sample[] = [];
  private times: TimePair[] = [];
  private seen = 0;
  private decidedAt = 0;
  private readonly zeroEndings = { tried: 0, partOfFrame: 0 };

  constructor(
    private readonly claim: Claim,
    private readonly tally: Tally,
  ) {}

  /** A decision on few samples is taken again once they have doubled. */
  get undecided(): boolean {
    return this.seen >= Math.max(1, 2 * this.decidedAt);
  }

  /** Whether it wants to see this frame before it judges it. */
  needs({ stated, zepUs }: RawFrame): boolean {
    return this.seen < SAMPLE_FRAMES && (stated === null || zepUs !== null);
  }

  study({ frame, missing, stated, zepUs }: RawFrame): void {
    if (stated === null) this.samples.push({ bytes: frame.bytes, missing });
    if (zepUs !== null) this.times.push({ sniffer: frame.sniffer, recordUs: frame.timeUs, zepUs });
    if (++this.seen < SAMPLE_FRAMES) return;
    this.decide();
    this.samples = [];
    this.times = [];
  }

  decide(): void {
    this.decidedAt = this.seen;
    this.convention = conventionOf(this.samples, this.claim);
    this.usesZepTime = prefersZepTime(this.times);
  }

  finish({ frame, missing, stated, zepUs }: RawFrame): CapturedFrame {
    const { tally } = this;
    if (this.usesZepTime && clocksAgree(frame.timeUs, zepUs)) {
      frame.timeUs = zepUs;
      tally.zepTime++;
    }
    const convention = stated ?? this.convention;
    if (convention.lengthByte) {
      frame.bytes = frame.bytes.subarray(1);
      tally.lengthByte++;
    }

    let surplus = convention.trailerBytes - missing;
    if (surplus < 0) {
      frame.truncated = true;
      tally.truncated++;
    } else if (missing > 0) tally.notStored++;
    else if (surplus === 0) tally[stated === null && this.claim.promised ? 'absent' : 'notPromised']++;
    else surplus = this.readTrailer(frame, convention);
    if (surplus > 0) frame.bytes = frame.bytes.subarray(0, Math.max(0, frame.bytes.length - surplus));
    return frame;
  }

  /** Returns the length of the trailer. */
  private readTrailer(frame: CapturedFrame, { trailer, trailerBytes }: Convention): number {
    const { tally } = this;
    const { bytes } = frame;
    const size = trailerBytes === 4 ? 4 : 2;
    if (trailer === 'ti' || trailer === 'signal') {
      const { rssi, lqi, crcGood } = parseTiTrailer(bytes);
      frame.rssi = rssi;
      frame.lqi = lqi;
      tally[trailer]++;
      if (trailer === 'ti') this.judge(frame, crcGood);
      return size;
    }

    const zeros = endsInZeros(bytes, size);
    const good = (trailer === 'fcs' || !zeros) && endsInFcs(bytes, size);
    if (good && trailer === 'zeros') this.convention = { ...this.convention, trailer: 'fcs' };
    if (zeros && !good && frame.fcs !== 'bad') {
      const absent = this.zerosArePartOf(bytes, size);
      tally[absent ? 'absent' : 'zeros']++;
      return absent ? 0 : size;
    }
    if (trailer === 'fcs' || good) {
      tally[size === 2 ? 'fcs16' : 'fcs32']++;
      this.judge(frame, good);
    } else tally.wrong++;
    return size;
  }

  /** A frame that the file itself marks as damaged stays so. */
  private judge(frame: CapturedFrame, good: boolean): void {
    frame.fcs = good && frame.fcs !== 'bad' ? 'good' : 'bad';
    if (frame.fcs === 'bad') this.tally.mismatched++;
  }

  /** Some files mix frames that have an FCS with frames that have none and happen to end in zeros. */
  private zerosArePartOf(bytes: Uint8Array, size: number): boolean {
    const votes = this.zeroEndings;
    if (votes.tried < SAMPLE_FRAMES) {
      votes.tried++;
      votes.partOfFrame += Number(provesWhole(bytes)) - Number(provesWhole(bytes.subarray(0, -size)));
    }
    return votes.partOfFrame > 0;
  }
}
