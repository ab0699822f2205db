import { backup, DatabaseSync } from '@photostructure/sqlite';
import { existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { fileError } from '../../shared/input-error';

/** Does nothing if there is no history to copy, and never writes over another. */
export async function copyHistory(from: string, to: string): Promise<void> {
  if (from === to || !existsSync(from)) return;
  if (existsSync(to)) throw fileError(to, null, `is there already, so the history stays in ${from}`);
  const partial = `${to}-partial`;
  try {
    const source = new DatabaseSync(from, { timeout: 2000 });
    try {
      await backup(source, partial);
    } finally {
      source.close();
    }
    await rename(partial, to);
  } catch (error) {
    await rm(partial, { force: true });
    const cause = error instanceof Error ? error.message : String(error);
    throw fileError(to, null, `cannot be written (${cause}), so the history stays in ${from}`);
  }
}
