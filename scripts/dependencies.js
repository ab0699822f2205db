import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { readJson, ROOT } from './checkout.js';

/** @typedef {{ packages?: Record<string, { version?: string, optional?: boolean }> } | null} Lockfile */

/**
 * Compares the lockfile with the record that npm writes last, so an interrupted install counts as missing.
 * @param {string} root
 * @returns {boolean}
 */
export function isInstalled(root) {
  const wanted = /** @type {Lockfile} */ (readJson(join(root, 'package-lock.json')))?.packages;
  const present = /** @type {Lockfile} */ (readJson(join(root, 'node_modules/.package-lock.json')))?.packages;
  if (!wanted || !present) return false;
  return Object.entries(wanted).every(
    ([path, { version, optional }]) => path === '' || optional || present[path]?.version === version,
  );
}

/** @returns {void} */
export function installIfStale() {
  if (isInstalled(ROOT)) return;
  console.error('Installing the dependencies…');
  // The build tools are dev dependencies, which NODE_ENV=production would leave out.
  const args = ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  /** @type {import('node:child_process').SpawnSyncOptions} */
  const options = { cwd: ROOT, stdio: ['ignore', 'ignore', 'inherit'] };
  const npm = process.env.npm_execpath;
  const { status } = npm?.endsWith('npm-cli.js')
    ? spawnSync(process.execPath, [npm, ...args], options)
    : spawnSync(`npm ${args.join(' ')}`, { ...options, shell: true });
  if (status !== 0) throw new Error('The dependencies could not be installed.');
}
