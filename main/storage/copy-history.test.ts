import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { copyHistory } from './copy-history';
import { History } from './history';

it('copies a history whole, and never over another', async () => {
  const directory = mkdtempSync(join(tmpdir(), 'meshwright-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const [from, to] = ['a', 'b'].map((name) => join(directory, `${name}.history.sqlite`));
  await copyHistory(from, to);
  expect(existsSync(to)).toBe(false);

  const original = new History(from);
  const change = { id: original.newChangeId(), title: 'First' };
  original.store([change], []);
  await copyHistory(from, to);
  original.store([{ id: original.newChangeId(), title: 'Second' }], []);
  await expect(copyHistory(from, to)).rejects.toThrow('is there already');
  original.close();
  const copy = new History(to);
  expect([copy.changes(), copy.newChangeId()]).toEqual([[change], 2]);
  copy.close();
});
