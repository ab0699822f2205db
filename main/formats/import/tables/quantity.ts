/** One cell as a number, as far as it can be read without looking at the others. */

export type DecimalMark = '.' | ',';

export interface Quantity {
  /** What it is worth under each decimal mark. Only a number like `1,234` has two readings that differ. */
  readings: Partial<Record<DecimalMark, number>>;
  /** In lower case; empty if it has none. */
  unit: string;
}

const SPELLED = /^([+-]?) ?(\d[\d.,' ]*|[.,]\d+)(e[+-]?\d+)?(-?) ?(%|°? ?[a-z]{0,6})$/;

const DIGITS: Record<DecimalMark, RegExp> = {
  '.': /^(?:\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ',': /^(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d+)?$/,
};

/** A cell without the marks that keep it text in a spreadsheet: `'007` and `="007"`. */
export function plainText(cell: string): string {
  return cell.replace(/^'(?=[\d.+-])|^="(.*)"$/, '$1');
}

export function quantityOf(cell: string): Quantity | null {
  if (/^-?\d{1,15}$/.test(cell)) return { readings: { '.': Number(cell), ',': Number(cell) }, unit: '' };
  if (cell.length > 50) return null;
  const text = plainText(cell)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[−–‐]/g, '-')
    .replaceAll('’', "'")
    .replace(/^\((.*)\)$/, '-$1');
  const [, sign, spaced, exponent = '', signAfter, unit = ''] = SPELLED.exec(text) ?? [];
  if (spaced === undefined) return null;
  const digits = spaced.trim();
  const readings: Quantity['readings'] = {};
  for (const mark of ['.', ','] as const) {
    if (!DIGITS[mark].test(digits)) continue;
    const [whole = '', fraction = ''] = digits.split(mark);
    const value = Number(`0${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
    if (Number.isFinite(value)) readings[mark] = sign === '-' || signAfter === '-' ? 0 - value : value;
  }
  return Object.keys(readings).length > 0 ? { readings, unit: unit.trim() } : null;
}

const UNITS = /^(|%|°? ?[nsew]?|[ckm]?m|ft|feet|in|yd|dbm?|v|deg|met(er|re)s?)$/;

/** A tag such as `12a` has the form of a number with a unit, but is not one. */
export function isNumeric(cell: string | undefined): boolean {
  const quantity = quantityOf(cell ?? '');
  return quantity !== null && UNITS.test(quantity.unit);
}

/** The ways in which people and spreadsheets say that there is no value. */
export function isBlank(cell: string | undefined): boolean {
  return /^(|[-–—?]|#?n\/?a|nan|null|none)$/i.test(cell ?? '');
}
