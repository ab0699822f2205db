import { createGunzip } from 'node:zlib';

/** Deflate expands a thousandfold at most, so a piece of this size bounds what is in memory at once. */
const PIECE_BYTES = 16 * 1024;

export type GzipFault = 'cut off' | 'damaged';

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

class Inflater {
  failed = false;
  private readonly stream = createGunzip({ chunkSize: 128 * 1024 });
  private readonly closed = new Promise<void>((resolve) => this.stream.once('close', resolve));
  private readonly output: Buffer[] = [];
  private fed = (): void => undefined;

  constructor() {
    this.stream.on('data', (chunk: Buffer) => this.output.push(chunk));
    this.stream.on('error', () => (this.failed = true));
    // A write that fails is never called back.
    this.stream.on('close', () => {
      this.fed();
    });
  }

  async feed(piece: Uint8Array): Promise<Buffer[]> {
    if (piece.length > 0 && !this.stream.destroyed) {
      await new Promise<void>((resolve) => {
        this.fed = resolve;
        this.stream.write(piece, () => {
          resolve();
        });
      });
    }
    return this.output.splice(0);
  }

  async end(): Promise<Buffer[]> {
    this.stream.end();
    await this.closed;
    return this.output.splice(0);
  }

  destroy(): void {
    this.stream.destroy();
  }
}

/**
 * Unpacks all that precedes a fault. zlib drops the output of the step in which it fails, so a scout runs one
 * piece ahead, and the piece on which it fails is then unpacked byte by byte.
 */
export async function* gunzip(
  packed: AsyncIterable<Uint8Array>,
  onFault: (fault: GzipFault) => void,
): AsyncGenerator<Uint8Array> {
  const [scout, reader] = [new Inflater(), new Inflater()];
  let safe: Uint8Array = new Uint8Array(0);
  try {
    for await (const chunk of packed) {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
        const piece = chunk.subarray(at, at + PIECE_BYTES);
        const [output] = await Promise.all([reader.feed(safe), scout.feed(piece)]);
        yield* output;
        safe = piece;
        if (!scout.failed) continue;
        const rescued: Buffer[] = [];
        for (let i = 0; i < piece.length; i++) rescued.push(...(await reader.feed(piece.subarray(i, i + 1))));
        onFault('damaged');
        yield Buffer.concat(rescued);
        return;
      }
    }
    yield* await reader.feed(safe);
    yield* await reader.end();
    if (reader.failed) onFault('cut off');
  } finally {
    scout.destroy();
    reader.destroy();
  }
}
