import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../shared/input-error';
import { writeFailure } from '../../formats/files';

/** A dropped file, put together on disk so that its size does not matter and it can be read again with a key. */
export class Upload {
  private readonly directory = mkdtempSync(join(tmpdir(), 'meshwright-upload-'));
  readonly path = join(this.directory, 'capture');
  private sizeBytes = 0;

  append(offset: number, bytes: Uint8Array): void {
    if (offset !== this.sizeBytes) {
      throw new InputError('A piece of the file is missing. Drop the file in again.');
    }
    try {
      appendFileSync(this.path, bytes);
    } catch (error) {
      throw writeFailure(`The dropped file’s copy in ${tmpdir()}`, error);
    }
    this.sizeBytes += bytes.length;
  }

  discard(): void {
    try {
      rmSync(this.directory, { recursive: true, force: true });
    } catch {
      // Windows keeps a file that a worker has not yet let go of. It is in the temporary folder.
    }
  }
}
