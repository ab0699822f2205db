/** Numbers as operators read them, always with a unit. A missing figure is a dash. */

const MISSING = '–';

/** At most three significant digits, but every digit before the decimal point. */
function rounded(value: number): string {
  return String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

export function formatMs(ms: number | null): string {
  if (ms === null) return MISSING;
  if (ms < 1000) return `${rounded(ms)} ms`;
  if (ms < 600_000) return `${rounded(ms / 1000)} s`;
  return ms < 7_200_000 ? `${rounded(ms / 60_000)} min` : `${rounded(ms / 3_600_000)} h`;
}

/** Rounds down, so that only a perfect record reads 100 %. */
export function formatRatio(ratio: number | null): string {
  if (ratio === null) return MISSING;
  const scale = ratio > 0.999 ? 1000 : ratio > 0.99 || ratio < 0.1 ? 100 : 10;
  return `${Math.floor(ratio * 100 * scale + 1e-6) / scale} %`;
}

/** Always one decimal, so that a column lines up. */
export function formatShare(ratio: number | null): string {
  return ratio === null ? MISSING : `${(100 * ratio).toFixed(1)} %`;
}

export function formatDays(days: number | null): string {
  if (days === null) return MISSING;
  if (days >= 730) return `${(days / 365.25).toFixed(1)} years`;
  if (days >= 2) return `${Math.round(days)} days`;
  return days === 0 ? '0 days' : formatMs(days * 86_400_000);
}

export function formatCurrent(currentMa: number | null): string {
  if (currentMa === null) return MISSING;
  return currentMa < 1 ? `${rounded(currentMa * 1000)} µA` : `${rounded(currentMa)} mA`;
}

export function formatCount(count: number): string {
  // Not `toLocaleString` for whole numbers: its first call takes 20 ms.
  return Number.isSafeInteger(count)
    ? String(count).replace(/\B(?=(\d{3})+$)/g, ',')
    : count.toLocaleString('en-US');
}

/** `3 flows`, `1 flow`. */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** `a, b and c`; a long list ends `and 12 more`. */
export function listed(items: readonly string[], most = 5): string {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return [shown.slice(0, -1).join(', '), ...shown.slice(-1)].filter((part) => part !== '').join(' and ');
}

/** For a sentence that begins with a label such as `node 9`. A name that the user gave keeps its case. */
export function capitalised(sentence: string): string {
  return sentence.replace(/^node (?=\d)/, 'Node ');
}
