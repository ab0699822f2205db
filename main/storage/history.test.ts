import { DatabaseSync } from '@photostructure/sqlite';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { History } from './history';

const [HOUR_MS, DAY_MS] = [3_600_000, 86_400_000];

function newPath() {
  const directory = mkdtempSync(join(tmpdir(), 'meshwright-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  return join(directory, 'site.history.sqlite');
}

function open(path = newPath()) {
  const history = new History(path);
  onTestFinished(() => history.close());
  return history;
}

describe('a history', () => {
  it('keeps changes as text, under numbers that are never used again', () => {
    const first = open();
    const change = { id: first.newChangeId(), title: `'); DROP TABLE changes; --` };
    first.newChangeId();
    first.store([change], []);
    first.close();
    const second = open(first.path);
    expect([second.changes(), second.newChangeId()]).toEqual([[change], 3]);
  });

  it('has one controller at a time, and any number of readers', () => {
    const first = open();
    first.claim();
    expect(open(first.path).changes()).toEqual([]);
    expect(() => open(first.path).claim()).toThrow('in use by another controller');
    first.close();
    expect(() => open(first.path).claim()).not.toThrow();
  });

  it('thins old measurements without moving their means or losing a Report', () => {
    const history = open();
    const rows = Array.from({ length: 100 * 24 * 3 }, (_, i) => ({
      ...{ atMs: (i * HOUR_MS) / 3, node: 1 + (i % 2), battery: 1 - i / 1e4, hops: i % 5 },
      ...{ neighbours: 2, rssi: null, requests: i % 2 },
    }));
    history.store([], rows);
    const days = (node?) => history.points({ fromMs: 0, toMs: 400 * DAY_MS, node }).points;
    const before = [days(), days(2)];
    history.thin(99 * DAY_MS);
    history.thin(100 * DAY_MS);
    const near = (points) =>
      points.map((point) => ({
        ...point,
        ...Object.fromEntries(
          ['battery', 'lowestBattery', 'hops', 'requests']
            .filter((name) => name in point)
            .map((name) => [name, expect.closeTo(point[name], 9)]),
        ),
      }));
    expect([days(), days(2)]).toEqual(before.map(near));
    expect(before[0][0]).toMatchObject({ reports: 72, requests: 0.5, rssi: null });

    const database = new DatabaseSync(history.path);
    const kept = database.prepare('SELECT span_ms, count(*) AS n FROM measurements GROUP BY 1').all();
    database.close();
    expect(kept.map(({ span_ms, n }) => [span_ms, n])).toEqual([
      [0, 2 * 72],
      [HOUR_MS, 88 * 48],
      [DAY_MS, 10 * 2],
    ]);
  });

  it('gives the lowest battery of the network, also while that node does not report', () => {
    const history = open();
    const rest = { hops: 1, neighbours: 1, rssi: null, requests: 0 };
    const row = (atS, node, battery) => ({ atMs: atS * 1000, node, battery, ...rest });
    history.store([], [row(0, 1, null), row(10, 1, 1), row(11, 2, 0.25), row(20, 1, 1), row(30, 2, 0.75)]);
    const query = { fromMs: 0, toMs: 60_000 };
    expect(
      history.points(query).points.map(({ battery, lowestBattery }) => [battery, lowestBattery]),
    ).toEqual([
      [null, null],
      [0.625, 0.25],
      [1, 0.25],
      [0.75, 0.75],
    ]);
    expect(history.points({ ...query, node: 2 }).points[0]).not.toHaveProperty('lowestBattery');
  });

  it.each([
    ['CREATE TABLE ledger (x)', 'not a Meshwright history'],
    [
      `CREATE TABLE changes (x); PRAGMA application_id = ${0x4d455348}; PRAGMA user_version = 99`,
      'newer Meshwright',
    ],
    [null, 'cannot be used as a history'],
  ])('leaves another file as it is: %s', (sql, message) => {
    const path = newPath();
    if (sql === null) writeFileSync(path, 'a letter, not a database');
    else {
      const database = new DatabaseSync(path);
      database.exec(sql);
      database.close();
    }
    const bytes = readFileSync(path);
    expect(() => open(path)).toThrow(message);
    expect(readFileSync(path)).toEqual(bytes);
  });
});
