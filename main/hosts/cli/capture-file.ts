import { Readable } from 'node:stream';
import { openCapture, readCapture, type CaptureFile } from '../../formats/capture/read';
import type { CapturedFrame } from '../../wire/captured-frame';
import { progressLine, showStatus } from './terminal';

interface ReadOptions {
  /** Progress would garble lines that are being printed. */
  quiet?: boolean;
  /** The file's content, if it came through a pipe and has been read already. */
  bytes?: Uint8Array | undefined;
}

/** Hands on a capture's frames batch by batch, until `take` has had enough. `-` is standard input. */
export async function readFrames(
  file: string,
  take: ((frames: CapturedFrame[]) => void) | ((frames: CapturedFrame[]) => Promise<'enough' | undefined>),
  { quiet = false, bytes }: ReadOptions = {},
): Promise<CaptureFile> {
  const path = file === '-' ? '/dev/stdin' : file;
  const capture = bytes ? readCapture(Readable.from([bytes]), path) : openCapture(path);
  const onProgress = quiet ? null : progressLine('Reading');
  try {
    for await (const frames of capture) {
      if ((await take(frames)) === 'enough') break;
      onProgress?.(capture.progress);
    }
  } finally {
    if (!quiet) showStatus('');
  }
  return capture;
}
