import { InputError } from '../../../shared/input-error';
import { BROADCAST_ADDRESS, FRAME_KINDS, type FrameKind } from '../../../shared/model/packets';
import { listed } from '../../../shared/units';
import { CAUSES, FLAGS, KINDS, LONG_ADDRESS_BYTES, SHORT_ADDRESS_BYTES } from './columns';
import type { AddressColumn, Columns, Test } from './columns';
import { nearest, quoted } from './filter-advice';

/** The words and fields of the filter language, each as a test on the columns. */

export function not(test: Test): Test {
  return (columns, at) => !test(columns, at);
}

function anyOf(tests: Test[]): Test {
  return tests.reduce((left, right) => (columns, at) => left(columns, at) || right(columns, at));
}

function kindTest(kinds: FrameKind[]): Test {
  const wanted = Uint8Array.from(KINDS, (kind) => Number(kinds.includes(kind)));
  return (columns, at) => wanted[columns.kind[at] ?? 0] === 1;
}

function flagTest(flag: number): Test {
  return (columns, at) => ((columns.flags[at] ?? 0) & flag) !== 0;
}

/** A short address or a PAN identifier, as hexadecimal digits. */
const HEX_16 = /^(0x)?[\da-f]{1,4}$/;
const SHORT_ADDRESS = /^(0x[\da-f]{1,4}|0|[1-9]\d{0,4})$/;
/** The list shortens a long address with an ellipsis, which may be pasted with it. */
const ADDRESS_END = /^…?[\da-f]{2}(:[\da-f]{2}){1,7}$/;

function addressTest(text: string): (column: AddressColumn, at: number) => boolean {
  const short = Number(text);
  if (SHORT_ADDRESS.test(text) && short <= 0xffff) {
    return (column, at) => column.low[at] === short && column.sizeBytes[at] === SHORT_ADDRESS_BYTES;
  }
  if (!ADDRESS_END.test(text)) {
    throw new InputError(
      `${quoted(text)} is not an address. Write a short one as 0x0004, or the last two or more bytes of a long one, as 01:01.`,
    );
  }
  const digits = text.replace(/[…:]/g, '');
  const words = (hex: string): [number, number] => [
    parseInt(hex.slice(0, -8) || '0', 16) | 0,
    parseInt(hex.slice(-8), 16) | 0,
  ];
  const [[high, low], [highMask, lowMask]] = [words(digits), words('f'.repeat(digits.length))];
  return (column, at) =>
    ((column.low[at] ?? 0) & lowMask) === low &&
    ((column.high[at] ?? 0) & highMask) === high &&
    column.sizeBytes[at] === LONG_ADDRESS_BYTES;
}

function fromTest(address: string): Test {
  const is = addressTest(address);
  return (columns, at) => is(columns.source, at);
}

function toTest(address: string): Test {
  const is = addressTest(address);
  return (columns, at) => is(columns.destination, at);
}

function nodeTest(address: string): Test {
  const is = addressTest(address);
  return (columns, at) => is(columns.source, at) || is(columns.destination, at);
}

function panTest(text: string): Test {
  if (!HEX_16.test(text)) {
    throw new InputError(`${quoted(text)} is not a PAN identifier. Write one as 0xabcd.`);
  }
  const pan = parseInt(text, 16);
  return (columns, at) => columns.destinationPan[at] === pan || columns.sourcePan[at] === pan;
}

function named<Name extends string>(what: string, text: string, names: Name[]): Name {
  const name = names.find((known) => known === text);
  if (name) return name;
  const guess = nearest(text, names);
  const advice = guess ? `Did you mean ${quoted(guess)}?` : `There are ${listed(names, Infinity)}.`;
  throw new InputError(`${quoted(text)} is not a ${what}. ${advice}`);
}

function causeTest(text: string): Test {
  const code = CAUSES.indexOf(named('cause', text, CAUSES)) + 1;
  return (columns, at) => columns.cause[at] === code;
}

const RPL_KINDS: FrameKind[] = ['dis', 'dio', 'dao', 'daoack', 'rpl'];
const IPV6_KINDS: FrameKind[] = ['ipv6', 'udp', 'tcp', 'icmpv6', ...RPL_KINDS];

/** A word that names a family takes in all of it. `kind:` names one kind alone. */
const WORDS = new Map<string, Test>([
  ...KINDS.map((kind): [string, Test] => [kind, kindTest([kind])]),
  ['beacon', kindTest(['beacon', 'eb', 'sdnbeacon'])],
  ['data', kindTest(['data', 'sdndata'])],
  ['rpl', kindTest(RPL_KINDS)],
  ['icmpv6', kindTest(['icmpv6', ...RPL_KINDS])],
  ['ipv6', kindTest(IPV6_KINDS)],
  ['6lowpan', kindTest(['fragment', ...IPV6_KINDS])],
  ['sdn-wise', kindTest(KINDS.filter((kind) => FRAME_KINDS[kind].startsWith('SDN-WISE')))],
  ['broadcast', toTest(BROADCAST_ADDRESS)],
  ['repeat', flagTest(FLAGS.repeat)],
  ['secured', flagTest(FLAGS.secured)],
  ['decrypted', flagTest(FLAGS.decrypted)],
  ['undecoded', (columns, at) => columns.cause[at] !== 0],
]);

/** Fields that are equal to a value or not. */
const CHOICES = new Map<string, (value: string) => Test>([
  ['node', nodeTest],
  ['from', fromTest],
  ['to', toTest],
  ['pan', panTest],
  ['kind', (text) => kindTest([named('kind of frame', SYNONYMS.get(text) ?? text, KINDS)])],
  ['cause', causeTest],
]);

interface Quantity {
  /** NaN where the frame has none. */
  of: (columns: Columns, at: number) => number;
  example: string;
  /** It may follow a number. */
  unit?: RegExp;
}

const QUANTITIES = new Map<string, Quantity>([
  ['frame', { of: (columns, at) => columns.number[at] ?? NaN, example: 'frame:12,15,20-30' }],
  ['time', { of: (columns, at) => columns.timeS[at] ?? NaN, example: 'time:10-20', unit: /(?<=\d)s/g }],
  ['channel', { of: (columns, at) => columns.channel.number(at), example: 'channel:15' }],
  ['rssi', { of: (columns, at) => columns.rssi.number(at), example: 'rssi<-80', unit: /(?<=\d)dbm/g }],
  ['length', { of: (columns, at) => columns.lengthBytes[at] ?? NaN, example: 'length>100' }],
]);

const SYNONYMS = new Map(
  Object.entries({
    ...{ '6p': 'sixp', '6top': 'sixp', 'dao-ack': 'daoack', 'keep-alive': 'keepalive', sdnwise: 'sdn-wise' },
    ...{ icmp: 'icmpv6', ip: 'ipv6', retry: 'repeat', encrypted: 'secured' },
    ...{ src: 'from', source: 'from', dst: 'to', destination: 'to', addr: 'node', address: 'node' },
    ...{ ch: 'channel', signal: 'rssi', len: 'length', number: 'frame' },
  }),
);

const NUMBER = /-?\d+(?:\.\d+)?/;
const RANGE = new RegExp(`^(${NUMBER.source})(?:(?:-|\\.\\.)(${NUMBER.source}))?$`);

/** Both ends count. */
interface Range {
  low: number;
  high: number;
}

const NANOSECOND_S = 1e-9;

function numbersOf(name: string, { example, unit }: Quantity, text: string, most: 1 | 2): string[] {
  const [, first, second] = RANGE.exec(unit ? text.replace(unit, '') : text) ?? [];
  const numbers = [first, second].filter((number) => number !== undefined);
  if (numbers.length > 0 && numbers.length <= most) return numbers;
  throw new InputError(`${quoted(text)} is not a number for ${quoted(name)}. An example: ${example}.`);
}

function orderTest(name: string, quantity: Quantity, comparison: string, text: string): Test {
  const [{ of }, value] = [quantity, Number(numbersOf(name, quantity, text, 1)[0])];
  if (comparison === '<') return (columns, at) => of(columns, at) < value;
  if (comparison === '<=') return (columns, at) => of(columns, at) <= value;
  if (comparison === '>') return (columns, at) => of(columns, at) > value;
  return (columns, at) => of(columns, at) >= value;
}

function rangeOf(name: string, quantity: Quantity, text: string): Range {
  const numbers = numbersOf(name, quantity, text, 2);
  const [low, high] = [Math.min(...numbers.map(Number)), Math.max(...numbers.map(Number))];
  if (name !== 'time' || numbers.length > 1) return { low, high };
  // Hardly a frame comes at exactly 12 s, so `time:12` is that whole second, and `time:12.5` that tenth.
  const lastDigitS = 10 ** -(numbers[0]?.split('.')[1]?.length ?? 0);
  return { low, high: low + Math.max(0, lastDigitS - NANOSECOND_S) };
}

function rangesTest(name: string, quantity: Quantity, values: string[]): Test {
  const ranges = values.map((value) => rangeOf(name, quantity, value));
  const highest = Math.max(...ranges.map(({ high }) => high));
  ranges.sort((a, b) => a.low - b.low);
  return (columns, at) => {
    const found = quantity.of(columns, at);
    if (!(found <= highest)) return false;
    for (const { low, high } of ranges) if (found <= high) return found >= low;
    return false;
  };
}

const FIELD_NAMES = [...CHOICES.keys(), ...QUANTITIES.keys()];
const CHOICE_EXAMPLES: Partial<Record<string, string>> = { pan: '0xabcd', kind: 'dio', cause: 'missing-key' };

function lacksValue(name: string): InputError {
  const example = QUANTITIES.get(name)?.example ?? `${name}:${CHOICE_EXAMPLES[name] ?? '0x0004'}`;
  return new InputError(`${quoted(name)} needs a value. An example: ${example}.`);
}

/** `from:0x0004`, `rssi<-80`. */
export function fieldTest(field: string, comparison: string, text: string): Test {
  const name = named('field', SYNONYMS.get(field) ?? field, FIELD_NAMES);
  const [choice, quantity] = [CHOICES.get(name), QUANTITIES.get(name)];
  const values = text.split(',').filter((value) => value !== '');
  if (values.length === 0) throw lacksValue(name);
  const ordering = /^[<>]/.test(comparison);
  if (quantity && ordering) return orderTest(name, quantity, comparison, text);
  if (ordering) throw new InputError(`${quoted(name)} has no order. Write ${quoted(`${name}:${text}`)}.`);
  const test = quantity
    ? rangesTest(name, quantity, values)
    : anyOf(values.flatMap((value) => choice?.(value) ?? []));
  return comparison === '!=' ? not(test) : test;
}

/** `dio`, `repeat`, or an address for either end. */
export function wordTest(word: string): Test {
  const name = SYNONYMS.get(word) ?? word;
  const test = WORDS.get(name);
  if (test) return test;
  if (/^(0x|…?[\da-f]+:)/.test(word)) return nodeTest(word);
  if (FIELD_NAMES.includes(name)) throw lacksValue(name);
  if (/^\d+$/.test(word)) {
    throw new InputError(
      `${quoted(word)} needs a field, as in ${quoted(`frame:${word}`)} or ${quoted(`node:${word}`)}.`,
    );
  }
  const causes = CAUSES.map((cause) => `cause:${cause}`);
  const guess =
    causes.find((cause) => cause === `cause:${word}`) ??
    nearest(word, [...WORDS.keys(), ...FIELD_NAMES, ...SYNONYMS.keys(), 'and', 'or', 'not']);
  const advice = guess
    ? `Did you mean ${quoted(guess)}?`
    : 'Try a kind of frame, such as “dio”, or an address.';
  throw new InputError(`${quoted(word)} is not a filter word. ${advice}`);
}
