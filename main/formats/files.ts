import { randomBytes } from 'node:crypto';
import { createReadStream, type Stats } from 'node:fs';
import { access, constants, open, readlink, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { codeOf } from '../../shared/error-code';
import { fileError, InputError } from '../../shared/input-error';
import { LIMITS } from '../../shared/limits';

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'another program is using it',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would grow past the largest size allowed',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of the path is not a folder',
  EROFS: 'the disk is read-only',
};

function causeOf(error: unknown, ifMissing: string): string {
  if (codeOf(error) === 'ENOENT') return ifMissing;
  return CAUSES[codeOf(error)] ?? (error instanceof Error ? error.message : String(error));
}

export function readFailure(name: string, error: unknown): InputError {
  return fileError(name, null, `cannot be read: ${causeOf(error, 'no such file')}`);
}

export function writeFailure(name: string, error: unknown): InputError {
  return fileError(name, null, `cannot be written: ${causeOf(error, 'its folder does not exist')}`);
}

/** The whole of a file or a pipe, up to the size limit. */
export async function readInputFile(path: string): Promise<Uint8Array> {
  const tooLarge = (): InputError =>
    fileError(path, null, `is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB`);
  try {
    const stats = await stat(path);
    if (stats.isDirectory()) throw fileError(path, null, 'is a folder, not a file');
    if (stats.size > LIMITS.fileBytes) throw tooLarge();
    // A pipe has no size and a file may grow, so the bytes are counted as well.
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      length += chunk.length;
      if (length > LIMITS.fileBytes) throw tooLarge();
      chunks.push(chunk);
    }
    return Buffer.concat(chunks, length);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw readFailure(path, error);
  }
}

async function statIfPresent(path: string): Promise<Stats | null> {
  try {
    return await stat(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return null;
    throw error;
  }
}

/** Where a chain of symbolic links ends, even if nothing is there yet. `stat` has ruled out a loop. */
async function finalTarget(path: string): Promise<string> {
  const link = await readlink(path).catch(() => null);
  return link === null ? path : finalTarget(resolve(await realpath(dirname(path)), link));
}

async function replaceFile(path: string, text: string, old: Stats | null): Promise<void> {
  // A rename would go through even where the user has made the file read-only.
  if (old) await access(path, constants.W_OK);
  const temporary = join(dirname(path), `.meshwright-${randomBytes(6).toString('hex')}.tmp`);
  const file = await open(temporary, 'wx', old?.mode);
  try {
    try {
      // The umask may have narrowed the mode given to `open`.
      if (old && (await file.stat()).mode !== old.mode) await file.chmod(old.mode);
      await file.writeFile(text);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** Leaves either the new text or the old, whatever goes wrong. A device or a pipe is simply written to. */
export async function writeFileAtomic(path: string, text: string): Promise<void> {
  try {
    const old = await statIfPresent(path);
    if (old && !old.isFile()) await writeFile(path, text);
    else await replaceFile(await finalTarget(path), text, old);
  } catch (error) {
    throw writeFailure(path, error);
  }
}
