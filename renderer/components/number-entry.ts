import { InputError } from '../../shared/input-error';

/** How a number is typed and shown. Bounds are in the unit shown, so a ratio's run from 0 to 100. */
export interface NumberFormat {
  unit?: string;
  min: number;
  max: number;
  integer?: boolean;
  /** Milliseconds that are shown in whichever unit suits them. A bare number is still milliseconds. */
  scaled?: boolean;
  /** A percentage that is hardly ever tiny, so a bare `0.99` was most likely meant as a ratio. */
  chance?: boolean;
}

/** Each takes over where `formatMs` turns to it, so that a field and the figure beside it agree. */
const TIME_UNITS = [
  { name: 'h', sizeMs: 3_600_000, fromMs: 7_200_000, stepMs: 3_600_000 },
  { name: 'min', sizeMs: 60_000, fromMs: 600_000, stepMs: 60_000 },
  { name: 's', sizeMs: 1000, fromMs: 1000, stepMs: 1 },
];

/** Strips the noise of binary fractions: 0.07 * 100 is 7. */
function clean(value: number): number {
  return Number(value.toPrecision(12));
}

function grouped(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 12 });
}

/** Exact, so that reading it back gives the same value. */
export function showNumber(value: number | undefined, { unit, scaled }: NumberFormat): string {
  if (value === undefined) return '';
  if (!scaled) return unit ? grouped(unit === '%' ? value * 100 : value) : String(clean(value));
  const larger = TIME_UNITS.find(({ fromMs, stepMs }) => value >= fromMs && value % stepMs === 0);
  return `${grouped(value / (larger?.sizeMs ?? 1))} ${larger?.name ?? 'ms'}`;
}

/** A comma before exactly three digits marks thousands, unless only a zero leads it. Any other is a decimal comma. */
function plainDigits(text: string): string {
  return (/^[-+]?0*,/.test(text) ? text : text.replaceAll(/(?<!\..*),(?=\d{3}(?!\d))/g, '')).replace(
    ',',
    '.',
  );
}

function describeFormat(format: NumberFormat): string {
  const { unit, min, max, integer, scaled } = format;
  if (scaled) return `a time from ${showNumber(min, format)} to ${showNumber(max, format)}`;
  const range = `from ${grouped(min)} to ${grouped(max)}${unit ? ` ${unit}` : ''}`;
  return `${integer ? 'a whole number' : 'a number'} ${range}`;
}

/** Takes the field's own unit, and `2 s` or `5 min` for milliseconds. A complaint follows the field's name. */
export function readNumber(text: string, format: NumberFormat): { value: number } | { complaint: string } {
  const { unit, min, max, integer, chance } = format;
  const [, digits, suffix = ''] = /^([-+]?(?:\d+\.?\d*|\.\d+))\s*(\S*)$/.exec(plainDigits(text.trim())) ?? [];
  const larger = unit === 'ms' ? TIME_UNITS.find(({ name }) => name === suffix) : undefined;
  const value = clean(Number(digits) * (suffix === '' || suffix === unit ? 1 : (larger?.sizeMs ?? NaN)));
  if (!(value >= min && value <= max) || (integer && !Number.isInteger(value))) {
    return { complaint: `must be ${describeFormat(format)}` };
  }
  if (chance && suffix === '' && value > 0 && value <= 1) {
    return {
      complaint: `is a percentage. Type ${clean(value * 100)}, or ${value} % if you mean that little`,
    };
  }
  return { value: unit === '%' ? clean(value / 100) : value };
}

/** For a dialog, which shows what is thrown. */
export function wholeNumber(name: string, text: string, min: number, max: number): number {
  const reading = readNumber(text, { min, max, integer: true });
  if ('complaint' in reading) throw new InputError(`${name} ${reading.complaint}.`);
  return reading.value;
}

export function optionalNumber(name: string, text: string, min: number, max: number): number | undefined {
  return text.trim() === '' ? undefined : wholeNumber(name, text, min, max);
}
