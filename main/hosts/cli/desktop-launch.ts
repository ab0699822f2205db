import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { Failure } from '../../app/failure';
import { showStatus } from './terminal';

/** Finds and runs Electron without importing it: under plain Node, an import starts an unbounded download. */

export interface LaunchSettings {
  env: NodeJS.ProcessEnv;
  platform: NodeJS.Platform;
  downloadLimitMs: number;
  /** A failure sooner than this means that Electron cannot run here, not that the application crashed. */
  startupMs: number;
}

const LAST_WORDS_LENGTH = 200;

export function electronPackage(): string | null {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return null;
  }
}

function hasDisplay({ env, platform }: LaunchSettings): boolean {
  // These two always have a desktop, but not one that a remote login can see.
  if (platform === 'win32' || platform === 'darwin') return !env.SSH_CONNECTION;
  return Boolean(env.DISPLAY) || Boolean(env.WAYLAND_DISPLAY);
}

function installedBinary(packageDirectory: string): string | null {
  const record = join(packageDirectory, 'path.txt');
  if (!existsSync(record)) return null;
  const binary = join(packageDirectory, 'dist', readFileSync(record, 'utf8').trim());
  return existsSync(binary) ? binary : null;
}

async function fetchBinary(packageDirectory: string, settings: LaunchSettings): Promise<string | null> {
  showStatus('Downloading Electron, which is needed only once…');
  const options = { env: settings.env, timeout: settings.downloadLimitMs, killSignal: 'SIGKILL' } as const;
  // Whether the binary is there afterwards is all that matters.
  await promisify(execFile)(process.execPath, [join(packageDirectory, 'install.js')], options).catch(
    () => null,
  );
  showStatus('');
  return installedBinary(packageDirectory);
}

async function runBinary(binary: string, args: string[], settings: LaunchSettings): Promise<string | null> {
  const startMs = performance.now();
  // Editors built on Electron set this for their terminals, and it would turn our window into plain Node.
  const env = { ...settings.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(binary, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (log = (log + text).slice(-4096)));
  const interruption = new AbortController();
  const forward = (signal: NodeJS.Signals): void => {
    interruption.abort();
    child.kill(signal);
  };
  process.on('SIGINT', forward).on('SIGTERM', forward);
  const failure = await once(child, 'close').then(
    ([status, signal]: unknown[]) => {
      if (status === 0) return null;
      const lastWords = log.trim().split('\n').at(-1)?.slice(0, LAST_WORDS_LENGTH) ?? '';
      return lastWords || `it ended with ${String(status ?? signal)}`;
    },
    (error: unknown) => String(error),
  );
  process.off('SIGINT', forward).off('SIGTERM', forward);

  if (failure === null || interruption.signal.aborted) return null;
  if (performance.now() - startMs < settings.startupMs) return `Electron did not start (${failure})`;
  throw new Failure(`The desktop application stopped unexpectedly: ${failure}`);
}

/** Resolves with null once the window has closed, or else with the reason why none could open. */
export async function runDesktop(
  packageDirectory: string | null,
  args: string[],
  overrides: Partial<LaunchSettings> = {},
): Promise<string | null> {
  const { env, platform } = process;
  const settings = { env, platform, downloadLimitMs: 90_000, startupMs: 10_000, ...overrides };
  if (!hasDisplay(settings)) return 'there is no display';
  if (packageDirectory === null) return 'Electron is not installed';
  const binary = installedBinary(packageDirectory) ?? (await fetchBinary(packageDirectory, settings));
  if (binary === null) return 'Electron could not be downloaded ("npx install-electron" tries again)';
  return runBinary(binary, args, settings);
}
