import { receptionOf } from '../../wire/sniffer/reception';
import { emitSensniffCommand, type SensniffLayout, type SensniffVersion } from '../../wire/sniffer/sensniff';
import { SensniffDecoder, type Arrival } from '../../wire/sniffer/sensniff-decoder';
import { ANSWER_MS, type Driver, type Line, type Tuning } from './driver';

export class SensniffDriver implements Driver {
  readonly protocol = 'sensniff';
  messages = 0;
  /** As the device last said. Frames before its answer were still heard on the old one. */
  channel: number | null = null;
  private layout: SensniffLayout | null = null;
  private answers = 0;
  private refusals = 0;
  private readonly decoder = new SensniffDecoder();

  constructor(private readonly line: Line) {}

  get noiseBytes(): number {
    return this.decoder.noiseBytes;
  }

  get tunable(): boolean {
    return this.answers + this.refusals > 0;
  }

  read(chunk: Uint8Array, arrivedUs: number): void {
    this.take(this.decoder.push(chunk, arrivedUs));
  }

  settle(): void {
    this.take(this.decoder.settle());
  }

  async listenOn(channel: number | null): Promise<Tuning> {
    // A mote behind a USB adapter can restart unseen, and is then on its default channel.
    if (channel !== null && channel === this.channel) {
      const asked = await this.ask(null);
      if (channel === this.channel) return asked;
    }
    const tuning = await this.ask(channel);
    if (tuning === 'refused' && this.channel === null) await this.ask(null);
    return tuning;
  }

  /** sensniff has no command for it. */
  stop(): void {
    return;
  }

  /** A device ignores commands of the other version, so both are tried until it has said something. */
  private async ask(channel: number | null): Promise<Tuning> {
    for (const version of [2, 1] as const) {
      if ((this.layout ?? version) !== version) continue;
      const tuning = await this.askAs(version, channel);
      if (tuning !== 'unanswered') return tuning;
    }
    return 'unanswered';
  }

  private async askAs(version: SensniffVersion, channel: number | null): Promise<Tuning> {
    const { answers, refusals, line } = this;
    if (channel !== null) line.write(emitSensniffCommand({ type: 'set-channel', version, channel }));
    // Only version 2 is documented to answer a change.
    if (channel === null || version === 1) line.write(emitSensniffCommand({ type: 'get-channel', version }));
    const tuned = (): boolean => this.answers > answers && (channel ?? this.channel) === this.channel;
    const timeoutMs = this.tunable ? ANSWER_MS.known : ANSWER_MS.probe;
    await line.waits.until(() => tuned() || this.refusals > refusals, timeoutMs);
    if (tuned()) return 'tuned';
    // Version 1 refuses by naming the channel that it stays on.
    return this.refusals > refusals || this.answers > answers ? 'refused' : 'unanswered';
  }

  private take(arrivals: Arrival[]): void {
    for (const { message, atUs } of arrivals) {
      this.messages++;
      // Noise passes for a legacy message far more easily than for a newer one.
      if (message.layout !== 'legacy' || this.layout === null) this.layout = message.layout;
      if (message.type === 'frame') {
        const when = { timeUs: atUs, arrivedUs: atUs, stamped: false };
        this.line.heard({ ...receptionOf(message.frame), ...when, channel: this.channel, radio: 0 });
      } else if (message.type === 'channel') {
        this.channel = message.channel;
        this.answers++;
      } else if (message.type === 'refused') {
        this.refusals++;
      }
    }
  }
}
