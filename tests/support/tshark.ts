import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { describeNeeding, reference } from './needs';

export const describeWithTshark = describeNeeding(
  'tshark and ../shared',
  existsSync(reference('samples')) &&
    spawnSync('editcap', ['--version']).status === 0 &&
    spawnSync('tshark', ['--version']).status === 0,
);

/** One row for each packet. A field that is absent is empty; one that repeats is joined with commas. */
export function tsharkFields(file: string, fields: string[], extraArgs: string[] = []): string[][] {
  const args = ['-n', '-r', file, '-T', 'fields', ...fields.flatMap((field) => ['-e', field]), ...extraArgs];
  const text = execFileSync('tshark', args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
    stdio: ['ignore', 'pipe', 'pipe'],
    // A folder that does not exist, so that the user's own preferences play no part.
    env: { ...process.env, WIRESHARK_CONFIG_DIR: reference('no-preferences') },
  });
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t'));
}
