import { resolve } from 'node:path';

/** Tries the file before any window opens, so that a bad one is reported where its name was typed. */
export async function checkedInitialPath(file: string | undefined): Promise<string | null> {
  if (file === undefined) return null;
  const { isCaptureFile } = await import('../../app/capture/recognise');
  // A capture may be far too large to read twice.
  if (!(await isCaptureFile(file))) await (await import('./site')).readSite(file);
  return resolve(file);
}
