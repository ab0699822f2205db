/** How a number is typed and shown. Bounds are in the unit shown, so a ratio's run from 0 to 100. */
export interface NumberFormat {
  unit?: string;
  min: number;
  max: number;
  integer?: boolean;
}

const MS_PER: Record<string, number> = { s: 1000, min: 60_000, h: 3_600_000 };

/** Strips the noise of binary fractions: 0.07 * 100 is 7. */
function clean(value: number): number {
  return Number(value.toPrecision(12));
}

export function showNumber(value: number | undefined, { unit }: NumberFormat): string {
  return value === undefined ? '' : String(clean(unit === '%' ? value * 100 : value));
}

/** Takes a decimal comma, the field's own unit, and `2 s` or `5 min` for milliseconds. Null if it is unfit. */
export function readNumber(text: string, { unit, min, max, integer }: NumberFormat): number | null {
  // "1,000" is a thousand to some and one to others.
  if (/^\s*-?[1-9]\d{0,2},\d{3}(?!\d)/.test(text)) return null;
  const [, digits, suffix = ''] = /^\s*([-+]?(?:\d+[.,]?\d*|[.,]\d+))\s*(\S*)\s*$/.exec(text) ?? [];
  const factor = suffix === '' || suffix === unit ? 1 : unit === 'ms' ? MS_PER[suffix] : undefined;
  if (digits === undefined || factor === undefined) return null;
  const value = clean(Number(digits.replace(',', '.')) * factor);
  if (!(value >= min && value <= max) || (integer && !Number.isInteger(value))) return null;
  return unit === '%' ? clean(value / 100) : value;
}

export function describeFormat({ unit, min, max, integer }: NumberFormat): string {
  return `${integer ? 'a whole number' : 'a number'} from ${min} to ${max}${unit ? ` ${unit}` : ''}`;
}
