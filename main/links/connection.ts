/** One open port or socket. */
export interface Connection {
  /** Starts reading. `ended` is called once, unless `close` comes first. */
  read(data: (chunk: Uint8Array) => void, ended: (cause: string) => void): void;
  /** Settles once the system has taken the bytes, or the connection is gone. It never rejects. */
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}
