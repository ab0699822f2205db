import type { Endpoint } from '../../../shared/model/sniffer';
import { Link } from '../../links/link';
import { SNIFFER_BAUD } from '../../links/sniffer/driver';
import type { Waits } from '../../links/waits';
import type { CapturedFrame } from '../../wire/captured-frame';
import type { Mote } from './motes';
import type { Fate, Outlet } from './playback';

export interface MoteSetup {
  /** As it is when it has just been plugged in. */
  newMote(): Mote;
  /** Whether a mote on that channel hears the frame. */
  hears(frame: CapturedFrame, channel: number): boolean;
  /** How long a host may stay silent and still be played to. Null: it must send a command. */
  graceMs: number | null;
}

const CHUNK_BYTES = 4096;
/** A host that sends commands and reads nothing gets no more answers than this. */
const MOST_UNREAD_ANSWERS = 64;

/** An emulated mote at the end of a link. */
export class MoteOutlet implements Outlet {
  readonly link: Link;
  connections = 0;
  private mote: Mote | null = null;
  private grace: NodeJS.Timeout | undefined;
  private queued: Uint8Array[] = [];
  private queuedBytes = 0;
  private unreadAnswers = 0;

  constructor(
    endpoint: Endpoint,
    private readonly setup: MoteSetup,
    private readonly waits: Waits,
  ) {
    this.link = new Link(endpoint, SNIFFER_BAUD, {
      opened: () => {
        this.plugIn();
      },
      data: (chunk) => {
        this.obey(chunk);
      },
      lost: () => {
        clearTimeout(this.grace);
        this.mote = null;
        this.queued = [];
        waits.check();
      },
    });
  }

  ready(): boolean {
    return this.mote?.receiving ?? false;
  }

  async send(frame: CapturedFrame, clockUs: number): Promise<Fate> {
    const { mote } = this;
    if (!mote || !this.setup.hears(frame, mote.channel)) return 'elsewhere';
    const bytes = mote.report(frame, clockUs);
    if (!bytes) return 'unfit';
    this.queued.push(bytes);
    this.queuedBytes += bytes.length;
    if (this.queuedBytes >= CHUNK_BYTES) await this.flush();
    return 'sent';
  }

  async flush(): Promise<void> {
    const bytes = Buffer.concat(this.queued);
    this.queued = [];
    this.queuedBytes = 0;
    if (bytes.length === 0) return;
    let written = false;
    void this.link.write(bytes).then(() => {
      written = true;
      this.waits.check();
    });
    // A host that has stopped reading must not keep the emulator from stopping.
    await this.waits.until(() => written);
  }

  async close(): Promise<void> {
    await this.link.close();
    clearTimeout(this.grace);
  }

  private plugIn(): void {
    const mote = this.setup.newMote();
    this.mote = mote;
    this.connections++;
    if (this.setup.graceMs === null) return;
    this.grace = setTimeout(() => {
      mote.receiving = true;
      this.waits.check();
    }, this.setup.graceMs);
  }

  /** Answers go behind the frames that were heard before the command. */
  private obey(chunk: Uint8Array): void {
    const answers = this.mote?.read(chunk, performance.now()) ?? [];
    if (answers.length > 0 && this.unreadAnswers < MOST_UNREAD_ANSWERS) {
      this.queued.push(Buffer.concat(answers));
      this.unreadAnswers++;
      void this.flush().then(() => this.unreadAnswers--);
    }
    this.waits.check();
  }
}
