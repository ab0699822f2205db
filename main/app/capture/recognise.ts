import { open, stat } from 'node:fs/promises';
import { HEAD_BYTES } from '../../../shared/api';
import { looksLikeCapture } from '../../formats/capture/read';

/** False for what cannot be looked into, a pipe included: whoever reads it next says what is wrong. */
export async function isCaptureFile(path: string): Promise<boolean> {
  try {
    if (!(await stat(path)).isFile()) return false;
    const file = await open(path);
    try {
      const { buffer, bytesRead } = await file.read(new Uint8Array(HEAD_BYTES), 0, HEAD_BYTES, 0);
      return looksLikeCapture(buffer.subarray(0, bytesRead));
    } finally {
      await file.close();
    }
  } catch {
    return false;
  }
}
