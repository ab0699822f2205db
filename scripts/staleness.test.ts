import { mkdirSync, mkdtempSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { fingerprint } from './bundle.js';
import { isInstalled } from './dependencies.js';

let root: string;
beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'meshwright-'));
});
afterEach(() => {
  rmSync(root, { recursive: true });
});

function write(path: string, content: unknown) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), JSON.stringify(content));
}

it('installs unless every required package is there in its locked version', () => {
  const installed = (packages: object) => {
    write('node_modules/.package-lock.json', { packages });
    return isInstalled(root);
  };
  const zod = { version: '4' };
  write('package-lock.json', {
    packages: { '': {}, zod, vite: { version: '8', dev: true }, fsevents: { version: '2', optional: true } },
  });
  expect(isInstalled(root)).toBe(false);
  expect(installed({ zod })).toBe(false);
  expect(installed({ zod, vite: { version: '7' } })).toBe(false);
  expect(installed({ zod, vite: { version: '8' } })).toBe(true);
});

it('rebuilds for a changed or renamed source, but not for a test or a new date', () => {
  write('main/app/a.ts', 1);
  const first = fingerprint(root);
  write('main/app/a.test.ts', 1);
  utimesSync(join(root, 'main/app/a.ts'), 1, 1);
  expect(fingerprint(root)).toBe(first);
  write('main/app/a.ts', 2);
  const changed = fingerprint(root);
  renameSync(join(root, 'main/app/a.ts'), join(root, 'main/app/b.ts'));
  expect(new Set([first, changed, fingerprint(root)]).size).toBe(3);
});
