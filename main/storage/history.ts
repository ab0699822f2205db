import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileError, InputError } from '../../shared/input-error';
import type { Change } from '../../shared/model/change';
import {
  METRICS,
  type HistoryQuery,
  type Measurement,
  type Metric,
  type StoredPoint,
} from '../../shared/model/control';
import type { NodeId } from '../../shared/model/fields';
import { lowestBatteries, type BatteryLevel } from './lowest-battery';

/** `MESH`, so that another program's database is never written to. */
const APPLICATION_ID = 0x4d455348;
const [HOUR_MS, DAY_MS] = [3_600_000, 86_400_000];
/** Rows that are older than `afterMs` are merged into means over `spanMs`. */
const THINNING = [
  { afterMs: 2 * DAY_MS, spanMs: HOUR_MS },
  { afterMs: 90 * DAY_MS, spanMs: DAY_MS },
];
const MOST_POINTS = 500;
const STEPS_MS = [10_000, 60_000, 300_000, 900_000, HOUR_MS, 6 * HOUR_MS, DAY_MS];

/** Each takes the file from the version of its place in the list to the next. A released one is never edited. */
const MIGRATIONS = [
  `PRAGMA application_id = ${APPLICATION_ID};
   CREATE TABLE changes (id INTEGER PRIMARY KEY AUTOINCREMENT, json TEXT);
   CREATE TABLE measurements (
     at_ms INTEGER NOT NULL, node INTEGER NOT NULL, span_ms INTEGER NOT NULL, reports INTEGER NOT NULL,
     battery REAL, hops REAL, neighbours REAL, rssi REAL, requests REAL);
   CREATE INDEX measurements_by_time ON measurements (at_ms);`,
];

const NAMES = Object.keys(METRICS) as Metric[];
/** A thinned row stands for several Reports, and weighs as much. */
const meanOf = (name: Metric): string =>
  `sum(${name} * reports) / sum(iif(${name} IS NULL, 0, reports)) AS ${name}`;
const MEANS = NAMES.map(meanOf).join();

/** A project's changes and measurements, in SQLite. What a call has stored is on the disk when it returns. */
export class History {
  private readonly database: DatabaseSyncInstance;

  private lock: DatabaseSyncInstance | undefined;

  constructor(readonly path: string) {
    this.database = this.attempt(() => {
      mkdirSync(dirname(path), { recursive: true });
      return new DatabaseSync(path, { timeout: 2000 });
    });
    try {
      this.attempt(() => {
        this.migrate();
      });
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** For a controller: two would each take up the other's changes. The system frees the lock if this one is killed. */
  claim(): void {
    const lock = (this.lock = this.attempt(() => new DatabaseSync(`${this.path}-lock`)));
    try {
      lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    } catch {
      throw fileError(this.path, null, 'is in use by another controller, or its folder cannot be written');
    }
  }

  changes(): Change[] {
    return this.rows<{ json: string }>('SELECT json FROM changes WHERE json IS NOT NULL ORDER BY id').map(
      ({ json }) => this.attempt(() => JSON.parse(json) as Change),
    );
  }

  /** A number that no other change of this history has had or will have. */
  newChangeId(): number {
    return this.attempt(() =>
      Number(this.database.prepare('INSERT INTO changes DEFAULT VALUES').run().lastInsertRowid),
    );
  }

  store(changes: readonly Change[], measurements: readonly Measurement[]): void {
    if (changes.length + measurements.length === 0) return;
    this.transaction(() => {
      const update = this.database.prepare('UPDATE changes SET json = ? WHERE id = ?');
      for (const change of changes) update.run(JSON.stringify(change), change.id);
      const insert = this.database.prepare(
        `INSERT INTO measurements VALUES (?, ?, 0, 1, ${NAMES.map(() => '?').join()})`,
      );
      for (const row of measurements) {
        insert.run(Math.round(row.atMs), row.node, ...NAMES.map((name) => row[name]));
      }
    });
  }

  thin(nowMs: number): void {
    this.transaction(() => {
      for (const { afterMs, spanMs } of THINNING) {
        const old = `at_ms < ${Math.floor((nowMs - afterMs) / spanMs) * spanMs} AND span_ms < ${spanMs}`;
        this.database.exec(
          `INSERT INTO measurements SELECT at_ms / ${spanMs} * ${spanMs} AS start, node, ${spanMs}, sum(reports), ${MEANS}
           FROM measurements WHERE ${old} GROUP BY start, node;
           DELETE FROM measurements WHERE ${old};`,
        );
      }
    });
  }

  get firstMs(): number | null {
    return (
      this.rows<{ first: number | null }>('SELECT min(at_ms) AS first FROM measurements')[0]?.first ?? null
    );
  }

  /** Means over equal intervals: of one node, of all together with their lowest battery, or with `byNode`, of each. */
  points(
    { fromMs, toMs, node }: HistoryQuery,
    byNode = false,
  ): { stepMs: number; points: (StoredPoint & { node?: NodeId })[] } {
    const leastMs = (toMs - Math.max(fromMs, this.firstMs ?? toMs)) / (MOST_POINTS - 1);
    const stepMs = STEPS_MS.find((ms) => ms >= leastMs) ?? Math.ceil(leastMs / DAY_MS) * DAY_MS;
    const start = `at_ms / ${stepMs} * ${stepMs} AS atMs`;
    const columns = `${start}, ${byNode ? 'node,' : ''} sum(reports) AS reports, ${MEANS}`;
    const order = byNode ? 'atMs, node' : 'atMs';
    const points = this.rows<StoredPoint>(
      `SELECT ${columns} FROM measurements WHERE at_ms BETWEEN ? AND ? AND node = coalesce(?, node) GROUP BY ${order} ORDER BY ${order}`,
      [fromMs, toMs, node ?? null],
    );
    if (byNode || node !== undefined) return { stepMs, points: points.map((point) => ({ ...point })) };
    const lowest = lowestBatteries(
      this.rows<BatteryLevel>(
        `SELECT ${start}, node, ${meanOf('battery')} FROM measurements WHERE at_ms BETWEEN ? AND ? GROUP BY atMs, node ORDER BY atMs`,
        [fromMs, toMs],
      ),
    );
    return {
      stepMs,
      points: points.map((point) => ({ ...point, lowestBattery: lowest.get(point.atMs) ?? null })),
    };
  }

  close(): void {
    for (const database of [this.database, this.lock]) if (database?.isOpen) database.close();
  }

  private migrate(): void {
    const numberOf = (query: string): number => Number(Object.values(this.rows<object>(query)[0] ?? {})[0]);
    const isEmpty = numberOf('SELECT count(*) FROM sqlite_schema') === 0;
    if (!isEmpty && numberOf('PRAGMA application_id') !== APPLICATION_ID) {
      throw fileError(this.path, null, 'is a database, but not a Meshwright history');
    }
    const version = numberOf('PRAGMA user_version');
    if (version > MIGRATIONS.length) throw fileError(this.path, null, 'was written by a newer Meshwright');
    this.database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
    MIGRATIONS.forEach((migration, i) => {
      if (i < version) return;
      this.transaction(() => {
        this.database.exec(`${migration} PRAGMA user_version = ${i + 1}`);
      });
    });
  }

  private rows<Row>(query: string, values: (number | null)[] = []): Row[] {
    return this.attempt(() => this.database.prepare(query).all(...values) as Row[]);
  }

  private transaction(work: () => void): void {
    this.attempt(() => {
      this.database.exec('BEGIN IMMEDIATE');
      try {
        work();
        this.database.exec('COMMIT');
      } finally {
        if (this.database.isTransaction) this.database.exec('ROLLBACK');
      }
    });
  }

  private attempt<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw fileError(
        this.path,
        null,
        `cannot be used as a history: ${error instanceof Error ? error.message : String(error)}`,
      );
    }
  }
}
