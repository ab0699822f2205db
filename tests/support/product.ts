import { spawn, type ChildProcess } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { OUT_DIR, ROOT } from '../../scripts/checkout.js';

export const CLI = join(OUT_DIR, 'main', 'cli.js');

export function example(name: string) {
  return join(ROOT, 'resources', 'examples', `${name}.mesh.json`);
}

let scratch: string | undefined;
const children: ChildProcess[] = [];
afterAll(() => {
  // A test that failed has not stopped its server.
  for (const child of children) child.kill('SIGKILL');
  if (scratch) rmSync(scratch, { recursive: true, force: true });
});

/** A new empty directory, removed when the test file ends. */
export function scratchDirectory() {
  scratch ??= mkdtempSync(join(tmpdir(), 'meshwright-test-'));
  return mkdtempSync(join(scratch, 'd'));
}

export interface CliOptions {
  /** A new scratch directory if absent. */
  cwd?: string;
  env?: Record<string, string | undefined>;
  /** Keeps standard input open, for the test to write to. */
  typing?: boolean;
}

export interface CliResult {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Starts the built command line, with no display and settings of its own. */
export function spawnCli(args: string[], { cwd = scratchDirectory(), env, typing }: CliOptions = {}) {
  const child = spawn(process.execPath, [CLI, ...args], {
    cwd,
    env: {
      ...process.env,
      DISPLAY: undefined,
      WAYLAND_DISPLAY: undefined,
      MESHWRIGHT_CONFIG_DIR: scratchDirectory(),
      ...env,
    },
    stdio: [typing ? 'pipe' : 'ignore', 'pipe', 'pipe'],
  });
  children.push(child);
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
  const ended = new Promise<CliResult>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => {
      resolve({ status, ...output });
    });
  });
  return { child, cwd, output, ended };
}

export function runCli(args: string[], options?: CliOptions): Promise<CliResult> {
  return spawnCli(args, options).ended;
}

export interface Server {
  /** The address to open, token included. */
  url: string;
  origin: string;
  token: string;
  /** Where it saves a relative path. */
  cwd: string;
  stop: (signal?: NodeJS.Signals) => Promise<CliResult>;
}

/** Runs any command that ends up serving, and waits for its address. */
export async function startListening(args: string[], options?: CliOptions): Promise<Server> {
  const { child, cwd, output, ended } = spawnCli(args, options);
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', () => {
      const address = /http:\/\/[^\s"]+(?=[\s"])/.exec(output.stdout);
      if (address) resolve(address[0]);
    });
    ended.then(({ status, stderr }) => {
      reject(new Error(`The server ended with status ${String(status)}: ${stderr}`));
    }, reject);
  });
  const { origin, hash } = new URL(url);
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { url, origin, token: hash.replace('#token=', ''), cwd, stop };
}

/** `meshwright serve ARGS`, on a free port. */
export function startServe(args: string[] = [], options?: CliOptions): Promise<Server> {
  return startListening(['serve', ...args], options);
}
