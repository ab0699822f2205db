import { access, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { InputError } from '../../shared/input-error';

/** A path as typed into the window, where no shell has expanded a leading `~`. */
export function resolveTypedPath(directory: string, path: string): string {
  if (path.includes('\0')) throw new InputError('A path cannot hold a null character.');
  return resolve(
    directory,
    path.replace(/^~(?=[/\\])/, () => homedir()),
  );
}

export function withProjectExtension(path: string): string {
  return /\.json$/i.test(path) ? path : `${path.replace(/\.mesh$/i, '')}.mesh.json`;
}

export async function exists(path: string): Promise<boolean> {
  return access(path).then(
    () => true,
    () => false,
  );
}

/** Compares the files themselves, since links and other spellings give one file many paths. */
export async function isSameFile(one: string, other: string): Promise<boolean> {
  const [a, b] = await Promise.all(
    [one, other].map((path) => stat(path, { bigint: true }).catch(() => null)),
  );
  return !!a && a.dev === b?.dev && a.ino === b.ino;
}
