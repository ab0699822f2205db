import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { configDirectory, RecentFiles } from './recent-files';

let directory: string;
beforeEach(() => {
  directory = mkdtempSync(join(tmpdir(), 'meshwright-'));
});
afterEach(() => {
  rmSync(directory, { recursive: true });
});

function file(name: string) {
  writeFileSync(join(directory, name), '');
  return { path: join(directory, name), name };
}

it('keeps the last ten, newest first and each once, from one start to the next', async () => {
  const recent = new RecentFiles(join(directory, 'config'));
  await Promise.all('a b c d e f g h i j k l e'.split(' ').map((name) => recent.add(file(name))));
  const listed = await new RecentFiles(join(directory, 'config')).list();
  expect(listed.map(({ name }) => name).join('')).toBe('elkjihgfdc');
});

it('hides a file while it is gone', async () => {
  const recent = new RecentFiles(directory);
  await recent.add(file('a'));
  rmSync(join(directory, 'a'));
  expect(await recent.list()).toEqual([]);
  expect([file('a')]).toEqual(await recent.list());
});

it.each(['{', '{"files":1}', '[{"path":3}]'])('starts afresh from the damaged list %s', async (text) => {
  writeFileSync(join(directory, 'recent-files.json'), text);
  const recent = new RecentFiles(directory);
  expect(await recent.list()).toEqual([]);
  await recent.add(file('a'));
  expect(await recent.list()).toHaveLength(1);
});

it('carries on if the list cannot be written', async () => {
  const recent = new RecentFiles(file('not a directory').path);
  await recent.add(file('a'));
  expect(await recent.list()).toEqual([]);
});

it("follows each system's convention for settings", () => {
  expect(configDirectory({}, 'linux', '/h')).toBe(join('/h', '.config', 'meshwright'));
  expect(configDirectory({ XDG_CONFIG_HOME: '/x' }, 'linux', '/h')).toBe(join('/x', 'meshwright'));
  expect(configDirectory({ XDG_CONFIG_HOME: 'x' }, 'linux', '/h')).toBe(join('/h', '.config', 'meshwright'));
  expect(configDirectory({ APPDATA: '/a' }, 'win32', '/h')).toBe(join('/a', 'Meshwright'));
  expect(configDirectory({ MESHWRIGHT_CONFIG_DIR: '/c' }, 'darwin', '/h')).toBe('/c');
});
