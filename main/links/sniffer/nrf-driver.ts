import { endsInFcs } from '../../wire/capture/fcs';
import { DeviceClock } from '../../wire/sniffer/device-clock';
import { emitNrfCommands, inBand, NrfDecoder, type NrfCommand } from '../../wire/sniffer/nrf';
import { TRAILER_BYTES } from '../../wire/sniffer/reception';
import { ANSWER_MS, type Driver, type Line, type Tuning } from './driver';

/** For the old channel's last frames, where the firmware gives no answer that would mark their end. */
const DRAIN_MS = 100;

export class NrfDriver implements Driver {
  readonly protocol = 'nrf';
  readonly tunable = true;
  messages = 0;
  channel: number | null = null;
  private started = false;
  private questions = 0;
  private answers = 0;
  private readonly decoder = new NrfDecoder();
  private readonly clock = new DeviceClock();

  constructor(private readonly line: Line) {}

  get noiseBytes(): number {
    return this.decoder.noiseBytes;
  }

  read(chunk: Uint8Array, arrivedUs: number): void {
    for (const message of this.decoder.push(chunk)) {
      if (message.type === 'frame') {
        this.messages++;
        this.line.heard({
          bytes: message.frame.subarray(0, -TRAILER_BYTES),
          // The radio passes only good frames, but the last two bytes need not be the FCS.
          fcs: endsInFcs(message.frame) ? 'good' : 'unchecked',
          rssi: message.rssi,
          lqi: message.lqi,
          channel: this.channel,
          timeUs: this.clock.timeUs(message.clockUs, arrivedUs),
          arrivedUs,
          stamped: true,
          radio: 0,
        });
      } else if (this.answers < this.questions && inBand(message.channel)) {
        // A bare number means something only as an answer, and a late answer is out of date.
        this.messages++;
        this.answers++;
        this.channel ??= message.channel;
      }
    }
  }

  /** A line is whole or it is not. */
  settle(): void {
    return;
  }

  async listenOn(channel: number | null): Promise<Tuning> {
    // The firmware takes any number without a word, so the refusal is ours.
    const refused = channel !== null && !inBand(channel);
    const target = refused ? null : channel;
    const running = this.started && this.messages > 0;
    if (!running || (target ?? this.channel) !== this.channel) await this.restart(target, running);
    return refused ? 'refused' : 'tuned';
  }

  stop(): void {
    if (this.started) this.send({ type: 'blank' }, { type: 'sleep' });
  }

  private async restart(channel: number | null, running: boolean): Promise<void> {
    const answering = this.answers > 0;
    this.started = true;
    // The blank line ends whatever the shell has been sent before.
    if (running) this.send({ type: 'sleep' });
    else this.send({ type: 'blank' }, { type: 'sleep' }, { type: 'echo-off' });
    this.send({ type: 'get-channel' });
    this.questions = this.answers + 1;
    await this.line.waits.until(
      () => this.answers === this.questions,
      answering ? ANSWER_MS.known : DRAIN_MS,
    );
    if (channel !== null) {
      this.send({ type: 'set-channel', channel });
      this.channel = channel;
    }
    this.send({ type: 'receive' });
  }

  private send(...commands: NrfCommand[]): void {
    this.line.write(emitNrfCommands(...commands));
  }
}
