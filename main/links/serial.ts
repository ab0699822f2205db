import type { Connection } from './connection';

/**
 * A serial port, through serialport's binding and not its stream: the stream misses a device that vanishes,
 * and never calls back a write that follows a close.
 */

/** Spelled out, since the package that declares these types does not export them. */
interface Port {
  readonly isOpen: boolean;
  /** Not on Windows. */
  readonly poller?: { poll(events: number): void };
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(buffer: Buffer): Promise<void>;
  drain(): Promise<void>;
  close(): Promise<void>;
}

interface Binding {
  open(options: { path: string; baudRate: number }): Promise<Port>;
  list(): Promise<{ path: string; vendorId?: string; productId?: string; manufacturer?: string }[]>;
}

const WATCHDOG_MS = 200;
const READ_BYTES = 64 * 1024;
const READABLE_OR_WRITABLE = 0b11;
const VANISHED = 'the device is gone';

class SerialConnection implements Connection {
  private ended: (cause: string) => void = () => undefined;
  private writes: Promise<void> = Promise.resolve();
  private writing = false;
  private draining = false;
  private closing: Promise<void> | null = null;
  private watchdog: NodeJS.Timeout | undefined;

  constructor(private readonly port: Port) {}

  read(data: (chunk: Uint8Array) => void, ended: (cause: string) => void): void {
    this.ended = ended;
    this.watchdog = setInterval(() => void this.watch(), WATCHDOG_MS);
    void this.readOn(data);
  }

  write(bytes: Uint8Array): Promise<void> {
    this.writes = this.writes.then(async () => {
      this.writing = true;
      await this.port.write(Buffer.from(bytes)).catch(this.fail);
      this.writing = false;
    });
    return this.writes;
  }

  close(): Promise<void> {
    clearInterval(this.watchdog);
    // A port that has vanished may fail to close, and is closed all the same.
    this.closing ??= this.port.close().catch(() => undefined);
    return this.closing;
  }

  private async readOn(data: (chunk: Uint8Array) => void): Promise<void> {
    const buffer = Buffer.allocUnsafe(READ_BYTES);
    while (this.port.isOpen) {
      const read = await this.port.read(buffer, 0, READ_BYTES).catch(this.fail);
      if (!read) return;
      data(new Uint8Array(buffer.subarray(0, read.bytesRead)));
    }
  }

  /** On a vanished port the binding reads nothing, over and over, and reports no error. `drain` does. */
  private async watch(): Promise<void> {
    if (this.draining && !this.writing) return;
    try {
      if (this.writing && this.port.poller) {
        // The binding's poller forgets a waiting write when a read starts to wait, and the reverse.
        this.port.poller.poll(READABLE_OR_WRITABLE);
      } else if (!this.draining) {
        this.draining = true;
        await this.port.drain();
        this.draining = false;
      }
    } catch {
      this.fail();
    }
  }

  private readonly fail = (): undefined => {
    if (this.closing) return;
    void this.close().then(() => {
      this.ended(VANISHED);
    });
  };
}

/** Loaded on first use, so that no other command pays for the native code. Use it on the main thread only. */
export async function serialBinding(): Promise<Binding> {
  const { SerialPort } = (await import('serialport')) as { SerialPort: { binding: unknown } };
  return SerialPort.binding as Binding;
}

/** 8N1 with no flow control. The port is locked against other programs. */
export async function openSerial(path: string, baudRate: number): Promise<Connection> {
  const binding = await serialBinding();
  return new SerialConnection(await binding.open({ path, baudRate }));
}
