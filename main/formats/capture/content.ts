import { open, type FileHandle, type FileReadResult } from 'node:fs/promises';
import { codeOf } from '../../../shared/error-code';
import { readFailure } from '../files';
import { gunzip, isGzip, type GzipFault } from './gunzip';

/** Each read costs a trip to another thread, and each piece's frames are in memory together. */
const CHUNK_BYTES = 1024 * 1024;
const PIECE_BYTES = 32 * 1024;

/** The bytes of a file or a pipe, unpacked if they are gzipped. No chunk is ever written to again. */
export interface Content extends AsyncIterable<Uint8Array> {
  /** Of the file itself. */
  readonly bytesRead: number;
  readonly gzipped: boolean;
  /** Known once the chunks have ended. */
  readonly fault: GzipFault | null;
}

/** Joins the first chunks until they hold `length` bytes, since a pipe may deliver them one by one. */
export async function withHead(
  chunks: AsyncIterable<Uint8Array>,
  length: number,
): Promise<{ head: Uint8Array; all: AsyncIterable<Uint8Array> }> {
  const rest = chunks[Symbol.asyncIterator]();
  let head: Uint8Array = new Uint8Array(0);
  while (head.length < length) {
    const next = await rest.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* all(): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => rest };
    } finally {
      await rest.return?.();
    }
  }
  return { head, all: all() };
}

export function contentOf(chunks: AsyncIterable<Uint8Array>): Content {
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      content.bytesRead += chunk.length;
      yield chunk;
    }
  }
  const content = {
    bytesRead: 0,
    gzipped: false,
    fault: null as GzipFault | null,
    async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
      const { head, all } = await withHead(counted(), 2);
      content.gzipped = isGzip(head);
      yield* content.gzipped ? gunzip(all, (fault) => (content.fault = fault)) : all;
    },
  };
  return content;
}

/** A child process may be given a socket as its standard input, and a socket cannot be opened by name. */
function isSocketOnStdin(path: string, error: unknown): boolean {
  return path === '/dev/stdin' && codeOf(error) === 'ENXIO';
}

/** A pipe's size is 0. */
export async function* fileChunks(
  path: string,
  name: string,
  onSize: (bytes: number) => void,
): AsyncGenerator<Uint8Array> {
  let file: FileHandle | undefined;
  let ahead: Promise<FileReadResult<Uint8Array>> | null = null;
  try {
    const opened = (file = await open(path));
    const stats = await opened.stat();
    onSize(stats.size);
    const size = stats.isFile() ? CHUNK_BYTES : 2 * PIECE_BYTES;
    const read = (): Promise<FileReadResult<Uint8Array>> =>
      opened.read(new Uint8Array(Buffer.allocUnsafeSlow(size).buffer), 0, size, null);
    for (;;) {
      const { buffer, bytesRead } = await (ahead ?? read());
      if (bytesRead === 0) return;
      // The next chunk is read while this one is worked on. Not from a pipe, where that could wait for ever.
      ahead = stats.isFile() ? read() : null;
      ahead?.catch(() => null);
      // A copy of a short read, so that a frame that is kept does not hold on to a buffer that is mostly empty.
      const chunk = bytesRead === size ? buffer : new Uint8Array(buffer.subarray(0, bytesRead));
      for (let at = 0; at < bytesRead; at += PIECE_BYTES) yield chunk.subarray(at, at + PIECE_BYTES);
    }
  } catch (error) {
    if (!isSocketOnStdin(path, error)) throw readFailure(name, error);
    yield* process.stdin as AsyncIterable<Buffer>;
  } finally {
    await file?.close();
  }
}
