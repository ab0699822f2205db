import { codeOf } from '../../../shared/error-code';
import type { Socket } from 'node:dgram';
import { InputError } from '../../../shared/input-error';
import type { SnifferProtocol, SnifferSettings, SnifferStatus } from '../../../shared/model/sniffer';
import { endpointName } from '../endpoint';
import { Link } from '../link';
import { protocolOfPort } from '../ports';
import { openUdp } from '../udp';
import { Conversation } from './conversation';
import { notTuned, type Trouble } from './diagnosis';
import { SNIFFER_BAUD, type HeardFrame, type Tuning } from './driver';
import { ZepReceiver } from './zep-receiver';

/** The port that the system picks for TCP may be taken for UDP. */
const FREE_PORT_ATTEMPTS = 5;

/** One sniffer, across all its connections. */
export class Sniffer {
  private link: Link;
  private udp: Socket | null = null;
  private readonly zep = new ZepReceiver();
  private conversation: Conversation | null = null;
  private protocol: SnifferProtocol | null;
  /** The channel to come back to, after a survey or a lost connection. */
  private home: number | null;
  private visiting: number | null = null;
  private frames = 0;
  private connections = 0;
  private earlierNoiseBytes = 0;
  private loss: Trouble | null = null;
  private stopped: SnifferStatus | null = null;

  private constructor(
    private readonly settings: SnifferSettings,
    private readonly onFrame: (frame: HeardFrame) => void,
  ) {
    this.protocol = settings.protocol ?? null;
    this.home = settings.channel ?? null;
    this.link = this.newLink();
  }

  /** Rejects with an InputError if the endpoint cannot be opened. */
  static async open(settings: SnifferSettings, onFrame: (frame: HeardFrame) => void): Promise<Sniffer> {
    const sniffer = new Sniffer(settings, onFrame);
    if (settings.endpoint.type === 'serial') {
      sniffer.protocol ??= await protocolOfPort(settings.endpoint.path);
    }
    await sniffer.bind(FREE_PORT_ATTEMPTS);
    return sniffer;
  }

  get status(): SnifferStatus {
    return this.stopped ?? this.describe(false);
  }

  get tunable(): boolean {
    return this.conversation?.driver?.tunable ?? false;
  }

  /** It is connected, and whether it takes commands is still being found out. */
  get starting(): boolean {
    return this.conversation?.greeted === false;
  }

  /** Rejects with an InputError if the device refuses. One that is away is tuned when it is back. */
  async tune(channel: number): Promise<void> {
    const { name, protocol } = this.status;
    if (protocol === 'zep') {
      throw new InputError(`${name}: ZEP carries no commands. Set the channel at the sender.`);
    }
    const before = this.home;
    this.home = channel;
    const { conversation } = this;
    const tuning = await conversation?.tune();
    if (tuning === 'tuned' || !conversation?.driver || conversation !== this.conversation) return;
    if (this.home === channel) this.home = before;
    const { message, advice } = notTuned(channel, conversation.driver.channel, tuning === 'refused');
    throw new InputError(`${name}: ${message} ${advice}`);
  }

  /** Goes to a channel for a while. */
  async visit(channel: number): Promise<Tuning> {
    this.rememberHome();
    this.visiting = channel;
    const { conversation } = this;
    const tuning = await conversation?.tune();
    return tuning && conversation === this.conversation ? tuning : 'unanswered';
  }

  /** Ends the visits. A device that never said where it was goes to `otherwise`. */
  async goHome(otherwise: number | null): Promise<void> {
    if (this.visiting === null) return;
    this.visiting = null;
    this.home ??= otherwise;
    await this.conversation?.tune();
  }

  async stop(): Promise<void> {
    if (this.stopped) return;
    this.conversation?.stop();
    await this.link.close();
    this.udp?.close();
    this.udp = null;
    this.conversation?.end();
    this.stopped = { ...this.describe(true), state: 'stopped', tunable: false };
  }

  private describe(end: boolean): SnifferStatus {
    const { conversation, zep } = this;
    const driver = conversation?.driver;
    const byZep = zep.frames > 0 && !driver;
    const away = !conversation && this.connections > 0 && !byZep;
    const streamTrouble = conversation ? conversation.trouble(end) : (this.loss ?? zep.trouble(end));
    return {
      name: endpointName(this.link.endpoint),
      state: away ? 'reconnecting' : this.starting && !driver ? 'connecting' : 'listening',
      protocol: byZep ? 'zep' : (driver?.protocol ?? this.protocol),
      channel: byZep ? zep.channel : away ? this.home : (driver?.channel ?? null),
      tunable: this.tunable,
      frames: this.frames,
      noiseBytes: this.earlierNoiseBytes + (conversation?.noiseBytes ?? 0) + zep.noiseBytes,
      reconnections: Math.max(0, this.connections - 1),
      trouble: byZep ? null : streamTrouble,
    };
  }

  private async bind(attempts: number): Promise<void> {
    await this.link.open();
    const { endpoint } = this.link;
    if (endpoint.type !== 'listen') return;
    try {
      this.udp = (await openUdp(endpoint)).on('message', (datagram) => {
        const frame = this.zep.read(datagram);
        if (frame) this.heard(frame);
      });
    } catch (error) {
      await this.link.close();
      this.hangUp();
      const anyPort = 'port' in this.settings.endpoint && this.settings.endpoint.port === 0;
      const taken = error instanceof Error && codeOf(error.cause) === 'EADDRINUSE';
      if (!anyPort || !taken || attempts === 1) throw error;
      this.link = this.newLink();
      await this.bind(attempts - 1);
    }
  }

  private newLink(): Link {
    const { endpoint } = this.settings;
    const advice =
      endpoint.type === 'serial'
        ? 'Plug it in again. Sniffing goes on by itself, on the same channel.'
        : 'Sniffing goes on by itself once the other side is back.';
    const lost = (cause: string): void => {
      this.loss = { message: `The connection is lost: ${cause}${cause.endsWith('?') ? '' : '.'}`, advice };
    };
    return new Link(endpoint, SNIFFER_BAUD, {
      opened: () => {
        this.greet();
      },
      data: (chunk) => this.conversation?.read(chunk),
      lost: (cause) => {
        this.hangUp();
        lost(cause);
      },
      retrying: lost,
    });
  }

  private greet(): void {
    const { endpoint, protocol } = this.settings;
    this.connections++;
    this.loss = null;
    this.conversation = new Conversation({
      protocol: protocol ?? null,
      likely: this.protocol,
      baud: endpoint.type === 'serial' ? (endpoint.baud ?? SNIFFER_BAUD) : null,
      proven: () => this.frames > this.zep.frames,
      target: () => this.visiting ?? this.home,
      visiting: () => this.visiting !== null,
      write: (bytes) => void this.link.write(bytes),
      heard: (frame) => {
        this.heard(frame);
      },
    });
  }

  private hangUp(): void {
    const { conversation } = this;
    if (!conversation) return;
    conversation.end();
    this.rememberHome();
    this.protocol = conversation.driver?.protocol ?? this.protocol;
    this.earlierNoiseBytes += conversation.noiseBytes;
    this.conversation = null;
  }

  private rememberHome(): void {
    if (this.visiting === null) this.home ??= this.conversation?.driver?.channel ?? null;
  }

  private heard(frame: HeardFrame): void {
    this.frames++;
    this.onFrame(frame);
  }
}
