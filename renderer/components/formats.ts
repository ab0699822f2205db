import { LIMITS } from '../../shared/limits';
import type { NumberFormat } from './number-entry';

/** Kinds of value that several forms ask for. */

export const PERCENT: NumberFormat = { unit: '%', min: 0, max: 100 };
export const CHANCE: NumberFormat = { ...PERCENT, chance: true };
export const INTERVAL_MS: NumberFormat = { unit: 'ms', min: 1, max: LIMITS.intervalMs, scaled: true };
export const TIME_S: NumberFormat = { unit: 's', min: 0, max: LIMITS.simulatedS };
export const COORDINATE_M: NumberFormat = { unit: 'm', min: -LIMITS.coordinateM, max: LIMITS.coordinateM };

export const PRIORITIES = [
  { value: 1, label: '1 High' },
  { value: 2, label: '2 Medium' },
  { value: 3, label: '3 Low' },
] as const;

/** Simulated time: `02:05`, `1:02:05`, `3 d 1:02:05`. */
export function formatClock(timeS: number): string {
  const part = (unitS: number, count: number): number => Math.floor(timeS / unitS) % count;
  const minutes = [part(60, 60), part(1, 60)].map((n) => String(n).padStart(2, '0')).join(':');
  if (timeS < 3600) return minutes;
  return `${timeS < 86_400 ? '' : `${part(86_400, Infinity)} d `}${part(3600, 24)}:${minutes}`;
}

/** A moment of a capture, in seconds as its findings and its frames give it. */
export function formatMoment(timeS: number): string {
  return `${timeS.toFixed(1)} s`;
}

export function formatRssi(rssi: number | null): string {
  return rssi === null ? '–' : `${Math.round(rssi)} dBm`;
}

/** By this machine's clock, as are the two below. */
export function formatTimeOfDay(atMs: number): string {
  return new Date(atMs).toLocaleTimeString('en-GB');
}

export function formatDay(atMs: number): string {
  return new Date(atMs).toLocaleDateString('en-GB', { day: 'numeric', month: 'short' });
}

/** `14:02:05` today, `3 Mar 14:02:05` on another day, and with the year in another year. */
export function formatWhen(atMs: number): string {
  const [then, now] = [new Date(atMs), new Date()];
  if (then.toDateString() === now.toDateString()) return formatTimeOfDay(atMs);
  const year = then.getFullYear() === now.getFullYear() ? '' : ` ${then.getFullYear()}`;
  return `${formatDay(atMs)}${year} ${formatTimeOfDay(atMs)}`;
}
