import { expect, it } from 'vitest';
import { CHANCE, formatClock, INTERVAL_MS, PERCENT } from './formats';
import { readNumber, showNumber, type NumberFormat } from './number-entry';

function read(text: string, format: NumberFormat) {
  const reading = readNumber(text, format);
  return 'value' in reading ? reading.value : null;
}

it.each([
  ['250', 250],
  [' 250 ms', 250],
  ['1,5 s', 1500],
  ['0,125s', 125],
  ['2 min', 120_000],
  ['1,000', 1000],
  ['2,400 ms', 2400],
  ['1,200,000.5', 1_200_000.5],
  ['1,2345', 1.2345],
  ['1.5,000', null],
  ['1,2,3', null],
  ['0', null],
  ['5 m', null],
  ['5 constructor', null],
  ['soon', null],
])('reads the interval "%s" as %s', (text, expected) => {
  expect(read(text, INTERVAL_MS)).toBe(expected);
});

it('shows and reads a ratio as a percentage, with no binary noise', () => {
  expect(showNumber(0.07, PERCENT)).toBe('7');
  expect(read('99.9 %', PERCENT)).toBe(0.999);
  expect(read('101', PERCENT)).toBeNull();
});

it.each([
  [70, '70 ms'],
  [1234, '1.234 s'],
  [60_000, '60 s'],
  [900_000, '15 min'],
  [1_000_001, '1,000.001 s'],
  [86_400_000, '24 h'],
])('shows %d ms as "%s", and reads that back', (ms, text) => {
  expect(showNumber(ms, INTERVAL_MS)).toBe(text);
  expect(read(text, INTERVAL_MS)).toBe(ms);
});

it('asks what a chance typed as a ratio means', () => {
  expect(readNumber('0.99', CHANCE)).toEqual({ complaint: expect.stringContaining('Type 99, or 0.99 %') });
  expect(['0.99 %', '99', '0'].map((text) => read(text, CHANCE))).toEqual([0.0099, 0.99, 0]);
});

it('refuses a fraction where a whole number is asked for', () => {
  expect(read('2.5', { min: 1, max: 16, integer: true })).toBeNull();
});

it('writes the clock with as many parts as it needs', () => {
  expect([65.9, 3725, 90_000].map(formatClock)).toEqual(['01:05', '1:02:05', '1 d 1:00:00']);
});
