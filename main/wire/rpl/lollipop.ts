/** RPL's sequence counters run once from 128 to 255, and then round 0 to 127 (RFC 6550, 7.2). */

const WINDOW = 16;
const CIRCLE = 128;
export const LOLLIPOP_START = 256 - WINDOW;

export function nextLollipop(value: number): number {
  return value === CIRCLE - 1 ? 0 : (value + 1) & 0xff;
}

/** What `a` is, beside `b`. Counters that are too far apart have lost step, and cannot be compared. */
export function compareLollipop(a: number, b: number): 'older' | 'same' | 'newer' | 'incomparable' {
  if (a === b) return 'same';
  if (a >= CIRCLE && b < CIRCLE) return 256 + b - a <= WINDOW ? 'older' : 'newer';
  if (b >= CIRCLE && a < CIRCLE) return 256 + a - b <= WINDOW ? 'newer' : 'older';
  // On the circle, 0 is one step past 127 (RFC 1982).
  const ahead = a >= CIRCLE ? a - b : ((a - b + CIRCLE * 1.5) % CIRCLE) - CIRCLE / 2;
  if (Math.abs(ahead) > WINDOW) return 'incomparable';
  return ahead > 0 ? 'newer' : 'older';
}
