import { openCapture, type CaptureFile } from '../../formats/capture/read';
import type { CapturedFrame } from '../../wire/captured-frame';
import { progressLine, showStatus } from './terminal';

/** Hands on a capture's frames batch by batch. Progress would garble lines that are being printed. */
export async function readFrames(
  file: string,
  take: (frames: CapturedFrame[]) => void | Promise<void>,
  withProgress = true,
): Promise<CaptureFile> {
  const capture = openCapture(file);
  const onProgress = withProgress ? progressLine('Reading') : null;
  try {
    for await (const frames of capture) {
      await take(frames);
      onProgress?.(capture.progress);
    }
  } finally {
    if (withProgress) showStatus('');
  }
  return capture;
}
