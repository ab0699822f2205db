import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, ROOT, runTool } from './checkout.js';

const SOURCE_FOLDERS = ['main', 'preload', 'renderer', 'resources', 'shared'];
const SOURCE_FILES = ['electron.vite.config.ts', 'package.json', 'package-lock.json', 'tsconfig.json'];
const STAMP = 'sources.json';

/**
 * A hash of all that the build reads. Content counts and dates do not, as git rewrites dates.
 * @param {string} root
 * @returns {string}
 */
export function fingerprint(root) {
  const inFolders = SOURCE_FOLDERS.filter((folder) => existsSync(join(root, folder))).flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path)),
  );
  const hash = createHash('sha256');
  for (const path of [...SOURCE_FILES, ...inFolders].sort()) {
    const file = join(root, path);
    if (path.endsWith('.test.ts') || !statSync(file, { throwIfNoEntry: false })?.isFile()) continue;
    hash.update(`\0${path}\0`).update(readFileSync(file));
  }
  return hash.digest('hex');
}

/**
 * @param {string} outDir
 * @param {'info' | 'warn'} logLevel
 * @returns {void}
 */
export function build(outDir, logLevel) {
  // The build empties `main` and `renderer` there, and the sources have folders of the same names.
  if (existsSync(join(outDir, 'package.json'))) {
    throw new Error(`${outDir} holds a package. Build elsewhere.`);
  }
  const sources = fingerprint(ROOT);
  rmSync(join(outDir, STAMP), { force: true });
  // The log goes to standard error, which leaves standard output to the product.
  const status = runTool(
    'electron-vite',
    ['build', '--outDir', outDir, '--logLevel', logLevel],
    ['ignore', 2, 2],
  );
  if (status !== 0) throw new Error('The build failed.');
  writeFileSync(join(outDir, STAMP), JSON.stringify(sources));
}

/**
 * @param {string} outDir
 * @returns {void}
 */
export function buildIfStale(outDir) {
  if (readJson(join(outDir, STAMP)) === fingerprint(ROOT)) return;
  console.error('Building…');
  build(outDir, 'warn');
}
