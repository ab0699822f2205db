import { expect, it } from 'vitest';
import { formatClock, INTERVAL_MS, PERCENT } from './formats';
import { readNumber, showNumber } from './number-entry';

it.each([
  ['250', 250],
  [' 250 ms', 250],
  ['1,5 s', 1500],
  ['0,125s', 125],
  ['2 min', 120_000],
  ['1,000', null],
  ['0', null],
  ['5 m', null],
  ['5 constructor', null],
  ['soon', null],
])('reads the interval "%s" as %s', (text, expected) => {
  expect(readNumber(text, INTERVAL_MS)).toBe(expected);
});

it('shows and reads a ratio as a percentage, with no binary noise', () => {
  expect(showNumber(0.07, PERCENT)).toBe('7');
  expect(readNumber('99.9 %', PERCENT)).toBe(0.999);
  expect(readNumber('101', PERCENT)).toBeNull();
});

it('refuses a fraction where a whole number is asked for', () => {
  expect(readNumber('2.5', { min: 1, max: 16, integer: true })).toBeNull();
});

it('writes the clock with as many parts as it needs', () => {
  expect([65.9, 3725, 90_000].map(formatClock)).toEqual(['01:05', '1:02:05', '1 d 1:00:00']);
});
