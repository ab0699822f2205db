import { InvalidArgumentError } from 'commander';

/** Parsers for the values of flags. Commander puts the flag's name before each message. */

const DECIMAL = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function positiveNumber(most: number, unit: string): (text: string) => number {
  return (text) => {
    if (DECIMAL.test(text) && Number(text) > 0 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a number of ${unit}, above 0 and at most ${most}.`);
  };
}

export function secondsFromZero(text: string): number {
  if (DECIMAL.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds, 0 or more.');
}

export interface NodeAtTime {
  node: number;
  atS: number;
}

/** For a repeatable `NODE@S`. */
export function addNodeAtTime(text: string, earlier: NodeAtTime[] = []): NodeAtTime[] {
  const [, node, time = ''] = /^(\d+)@(.+)$/.exec(text) ?? [];
  if (!DECIMAL.test(time)) throw new InvalidArgumentError('Give a node and a time in seconds, as in 8@300.');
  return [...earlier, { node: Number(node), atS: Number(time) }];
}
