import type { Server } from 'node:net';
import type { Endpoint } from '../../shared/model/sniffer';
import type { Connection } from './connection';
import { causeOf, openingError } from './endpoint';
import { openSerial } from './serial';
import { connectTcp, listenTcp } from './tcp';
import { Waits } from './waits';

/** `opened` and `lost` alternate, and bytes come only between them. */
export interface LinkListener {
  opened(): void;
  data(chunk: Uint8Array): void;
  lost(cause: string): void;
  /** Why the latest attempt to get the device back failed. */
  retrying?(cause: string): void;
}

const RETRY_MS = { first: 100, longest: 2000 };
/** The longest that `close` waits for the last bytes to go out. */
const FAREWELL_MS = 500;

/**
 * A byte stream to a device, over a serial port or TCP, that comes back by itself. A `listen` endpoint serves
 * one peer at a time, and a newcomer takes over: the old one may be the same device before it restarted.
 */
export class Link {
  private connection: Connection | null = null;
  private server: Server | null = null;
  private written: Promise<void> = Promise.resolve();
  private reconnecting: Promise<void> = Promise.resolve();
  private retryMs = RETRY_MS.first;
  private readonly waits = new Waits();
  private readonly closed = new AbortController();

  constructor(
    /** Once it listens, with the address and port that it got. */
    public endpoint: Endpoint,
    private readonly defaultBaud: number,
    private readonly listener: LinkListener,
  ) {}

  /** Rejects with an InputError. Only an endpoint that once opened is retried. */
  async open(): Promise<void> {
    const { endpoint } = this;
    try {
      if (endpoint.type !== 'listen') {
        this.adopt(await this.dial());
        return;
      }
      const { server, bound } = await listenTcp(endpoint, (connection) => {
        this.adopt(connection);
      });
      this.server = server;
      this.endpoint = bound;
    } catch (error) {
      throw openingError(endpoint, error);
    }
  }

  /** Bytes for a device that is away are dropped. A fast writer awaits the result, which never rejects. */
  write(bytes: Uint8Array): Promise<void> {
    this.written = this.connection?.write(bytes) ?? Promise.resolve();
    return this.written;
  }

  /** The listener hears nothing after this has settled. */
  async close(): Promise<void> {
    this.waits.end();
    this.closed.abort();
    this.server?.close();
    const farewell = new Waits();
    await Promise.race([this.written, farewell.pause(FAREWELL_MS)]);
    farewell.end();
    await this.reconnecting;
    await this.connection?.close();
    this.connection = null;
  }

  private dial(): Promise<Connection> {
    const { endpoint } = this;
    if (endpoint.type === 'serial') return openSerial(endpoint.path, endpoint.baud ?? this.defaultBaud);
    return connectTcp(endpoint, this.closed.signal);
  }

  private adopt(connection: Connection): void {
    if (this.connection) {
      void this.connection.close();
      this.drop('another peer connected');
    }
    this.connection = connection;
    const openedAtMs = performance.now();
    connection.read(
      (chunk) => {
        if (this.connection === connection) this.listener.data(chunk);
      },
      (cause) => {
        if (this.connection !== connection || this.waits.isOver()) return;
        this.drop(cause);
        // A peer that accepts and hangs up at once is backed off from like one that refuses.
        if (performance.now() - openedAtMs > RETRY_MS.longest) this.retryMs = RETRY_MS.first;
        if (!this.server) this.reconnecting = this.reconnect();
      },
    );
    this.listener.opened();
  }

  private drop(cause: string): void {
    this.connection = null;
    this.listener.lost(cause);
  }

  private async reconnect(): Promise<void> {
    while (!this.connection) {
      await this.waits.pause(this.retryMs);
      if (this.waits.isOver()) return;
      this.retryMs = Math.min(2 * this.retryMs, RETRY_MS.longest);
      const connection = await this.dial().catch((error: unknown) => {
        if (!this.waits.isOver()) this.listener.retrying?.(causeOf(this.endpoint, error));
      });
      if (!connection) continue;
      if (this.waits.isOver()) await connection.close();
      else this.adopt(connection);
    }
  }
}
