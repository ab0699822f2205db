import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { runDesktop } from './desktop-launch';

/** A stand-in for the electron package, with Node as its binary and an installer that downloads nothing. */
let electron: string;
const desktop = { platform: 'linux', env: { DISPLAY: ':0', ELECTRON_RUN_AS_NODE: '1' } } as const;
const INSTALL = "require('node:fs').writeFileSync(__dirname + '/path.txt', 'electron')";

function installer(source: string) {
  writeFileSync(join(electron, 'install.js'), source);
}

beforeEach(() => {
  electron = mkdtempSync(join(tmpdir(), 'meshwright-'));
  mkdirSync(join(electron, 'dist'));
  symlinkSync(process.execPath, join(electron, 'dist', 'electron'));
  installer(INSTALL);
});
afterEach(() => {
  rmSync(electron, { recursive: true });
});

it('does not fetch Electron where there is no display', async () => {
  expect(await runDesktop(electron, [], { platform: 'linux', env: {} })).toBe('there is no display');
  expect(await runDesktop(electron, [], { platform: 'darwin', env: { SSH_CONNECTION: 'x' } })).toContain(
    'no display',
  );
  expect(existsSync(join(electron, 'path.txt'))).toBe(false);
});

it('fetches the binary once, and runs it as Electron', async () => {
  const seen = join(electron, 'seen');
  const script =
    "require('node:fs').writeFileSync(process.argv[1], String(process.env.ELECTRON_RUN_AS_NODE))";
  expect(await runDesktop(electron, ['-e', script, seen], desktop)).toBeNull();
  expect(readFileSync(seen, 'utf8')).toBe('undefined');
  installer("require('node:fs').rmSync(__dirname + '/path.txt')");
  expect(await runDesktop(electron, ['-e', ''], desktop)).toBeNull();
});

it.each([
  ['fails', 'throw new Error("offline")'],
  ['hangs', 'setInterval(() => {}, 1000)'],
])('gives up on a download that %s', async (_, source) => {
  installer(source);
  expect(await runDesktop(electron, [], { ...desktop, downloadLimitMs: 500 })).toContain(
    'could not be downloaded',
  );
});

it('tells a failure to start from a later crash', async () => {
  const args = ['-e', 'console.error("noise\\nlibnss3.so is missing"); process.exitCode = 127'];
  expect(await runDesktop(electron, args, { ...desktop, startupMs: Infinity })).toBe(
    'Electron did not start (libnss3.so is missing)',
  );
  await expect(runDesktop(electron, args, { ...desktop, startupMs: 0 })).rejects.toThrow(
    'stopped unexpectedly',
  );
});
