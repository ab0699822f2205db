import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  METRICS,
  type HistoryOwner,
  type HistoryQuery,
  type Metric,
  type StoredHistory,
} from '../../../shared/model/control';
import { rounded } from '../../../shared/rounded';
import type { History } from '../../storage/history';

export const NO_HISTORY: StoredHistory = { firstMs: null, stepMs: 0, points: [], changes: [] };

export function historyPathOf({ name, path }: HistoryOwner, configDirectory: string): string {
  if (path !== null) return `${path.replace(/(\.mesh)?\.json$/i, '')}.history.sqlite`;
  const stem = name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 60);
  return join(configDirectory, 'history', `${stem || 'untitled'}.history.sqlite`);
}

/** SQLite is loaded only by those who need it. */
export async function openHistory(path: string): Promise<History> {
  return new (await import('../../storage/history')).History(path);
}

export async function copyStoredHistory(from: string, to: string): Promise<void> {
  if (existsSync(from)) await (await import('../../storage/copy-history')).copyHistory(from, to);
}

async function reading<Result>(path: string, read: (history: History) => Result): Promise<Result | null> {
  if (!existsSync(path)) return null;
  const history = await openHistory(path);
  try {
    return read(history);
  } finally {
    history.close();
  }
}

/** The changes are all that were ever stored, newest first. */
export async function readHistory(path: string, query: HistoryQuery): Promise<StoredHistory> {
  const stored = await reading(path, (history) => ({
    firstMs: history.firstMs,
    ...history.points(query),
    changes: history.changes().reverse(),
  }));
  return stored ?? NO_HISTORY;
}

/** It holds only numbers and times, so nothing in it can be taken for a formula. */
export async function historyCsv(path: string, query: HistoryQuery): Promise<string> {
  const names = Object.keys(METRICS) as Metric[];
  const { stepMs = 0, points = [] } = (await reading(path, (history) => history.points(query, true))) ?? {};
  const rows = points.map((point) => [
    ...[new Date(point.atMs).toISOString(), stepMs / 1000, point.node, point.reports],
    ...names.map((name) => (point[name] === null ? '' : rounded(point[name], 3))),
  ]);
  const header = [
    'time',
    'interval_s',
    'node',
    'reports',
    ...names.map((name) => (name === 'rssi' ? 'rssi_dbm' : name)),
  ];
  return [header, ...rows].map((row) => `${row.join()}\r\n`).join('');
}
