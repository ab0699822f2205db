import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '..');

/** Where the product is built. Builds that run side by side each need their own. */
export const OUT_DIR = resolve(ROOT, process.env.MESHWRIGHT_OUT_DIR || 'out');

/**
 * @param {string} path
 * @returns {unknown} Null if the file is missing or damaged.
 */
export function readJson(path) {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return null;
  }
}

/**
 * Runs an installed tool's script with this Node, since its `.bin` shim needs a shell on Windows.
 * @param {string} name The package, whose executable has the same name.
 * @param {string[]} args
 * @param {import('node:child_process').StdioOptions} stdio
 * @returns {number} The exit status.
 */
export function runTool(name, args, stdio) {
  const directory = join(ROOT, 'node_modules', name);
  const manifest = /** @type {{ bin: string | Record<string, string> } | null} */ (
    readJson(join(directory, 'package.json'))
  );
  const script = typeof manifest?.bin === 'string' ? manifest.bin : manifest?.bin[name];
  if (!script) throw new Error(`${name} is not installed. Run "npm ci".`);
  return spawnSync(process.execPath, [join(directory, script), ...args], { cwd: ROOT, stdio }).status ?? 1;
}

/**
 * Ends with the message alone if a step fails: the tool that failed has already shown the detail.
 * @param {() => void} steps
 * @returns {void}
 */
export function orExit(steps) {
  try {
    steps();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exit(1);
  }
}
