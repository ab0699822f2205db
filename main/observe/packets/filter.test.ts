import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../shared/input-error';
import { LIMITS } from '../../../shared/limits';
import { FRAME_KINDS, UNDECODED_CAUSES } from '../../../shared/model/packets';
import { compileFilter } from './filter';
import { PacketStore } from './store';

const RUNS = { seed: 3, numRuns: Number(process.env.PROPERTY_RUNS ?? 400) };
const START_US = 1_700_000_000_000_000;
const ADDRESSES = [
  ...['0x0000', '0x0004', '0x0101', '0xffff', '0xabcd'],
  ...['00:12:74:01:00:01:01:01', '00:12:74:02:00:01:01:01', 'f0:12:74:01:00:01:01:01'],
  ...['00:00:00:00:00:00:00:04', 'ff:ff:ff:ff:ff:ff:ff:ff', 'fe:dc:ba:98:f6:54:ab:cd'],
];
const PANS = [0, 0xabcd, 0x1234, 0xffff];
const [KINDS, CAUSES] = [Object.keys(FRAME_KINDS), Object.keys(UNDECODED_CAUSES)];

const PLAIN = {
  ...{ frame: 1, timeUs: 0, length: 5, channel: null, rssi: null, from: null, to: null, pans: [null, null] },
  ...{ kind: 'data', cause: null, repeat: false, secured: false, decrypted: false },
};
type Facts = Record<keyof typeof PLAIN, never>;

/** What the analysis would hand over for a frame with these facts. */
function heard(facts: Facts) {
  const { frame: number, timeUs, length, channel, rssi, from, to, pans, kind, cause, decrypted } = facts;
  const frame = { number, timeUs: START_US + timeUs, bytes: new Uint8Array(length), channel, rssi };
  const mac = { source: from, destination: to, sourcePan: pans[0], destinationPan: pans[1] };
  return [
    { ...frame, fcs: 'good', truncated: false, lqi: null, asn: null, sniffer: 0 },
    {
      ...{ kind, decrypted, asn: null, reassembled: null, fault: cause && { cause, detail: '' } },
      mac: { ...mac, security: facts.secured ? {} : null },
    },
    facts.repeat,
  ] as const;
}

function passes(filter: string, facts: object) {
  const all = { ...PLAIN, ...facts };
  return compileFilter(filter).matches(...heard(all), all.timeUs / 1e6);
}

const pick = <T>(values: T[]) => fc.constantFrom(...values);
const capture = fc
  .array(
    fc.record({
      timeUs: fc.integer({ min: -4, max: 40 }).map((quarters) => quarters * 250_000),
      length: fc.nat(12),
      channel: fc.option(fc.nat(12)),
      rssi: fc.option(fc.integer({ min: -12, max: 0 })),
      from: fc.option(pick(ADDRESSES)),
      to: fc.option(pick(ADDRESSES)),
      pans: fc.tuple(fc.option(pick(PANS)), fc.option(pick(PANS))),
      kind: pick(KINDS),
      cause: fc.option(pick(CAUSES), { freq: 2 }),
      ...{ repeat: fc.boolean(), secured: fc.boolean(), decrypted: fc.boolean() },
    }),
    { minLength: 1, maxLength: 60, size: 'max' },
  )
  .map((all) => all.map((facts, i) => ({ ...facts, frame: 1 + i + (i >> 2), timeUs: i && facts.timeUs })));

/** A filter as text, and its meaning worked out on plain values. */
interface Meaning {
  text: string;
  holds: (facts: Facts) => boolean;
  loose?: boolean;
}

const RPL = ['dis', 'dio', 'dao', 'daoack', 'rpl'];
const FAMILIES = {
  rpl: RPL,
  icmpv6: ['icmpv6', ...RPL],
  ipv6: ['ipv6', 'udp', 'tcp', 'icmpv6', ...RPL],
  beacon: ['beacon', 'eb', 'sdnbeacon'],
  data: ['data', 'sdndata'],
  '6p': ['sixp'],
  'sdn-wise': ['sdndata', 'sdnbeacon', 'report', 'request', 'response', 'openpath', 'config', 'regproxy'],
};
const COMPARISONS = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
const quantity = pick(['frame', 'time', 'channel', 'rssi', 'length']);
const valueOf = (facts, name) => (name === 'time' ? facts.timeUs / 1e6 : (facts[name] ?? NaN));
const small = fc.integer({ min: -12, max: 12 });
const space = pick(['', ' ']);

const term: fc.Arbitrary<Meaning> = fc.oneof(
  pick([...KINDS, ...Object.keys(FAMILIES)]).map((text) => ({
    text,
    holds: ({ kind }) => (FAMILIES[text] ?? [text]).includes(kind),
  })),
  pick(KINDS).map((wanted) => ({ text: `kind:${wanted}`, holds: ({ kind }) => kind === wanted })),
  pick(['repeat', 'secured', 'decrypted']).map((text) => ({ text, holds: (facts) => facts[text] })),
  fc.constant({ text: 'broadcast', holds: ({ to }) => to === '0xffff' }),
  fc.constant({ text: 'undecoded', holds: ({ cause }) => cause !== null }),
  fc.subarray(CAUSES, { minLength: 1 }).map((causes) => ({
    text: `cause:${causes.slice(0, 3).join()}`,
    holds: ({ cause }) => causes.slice(0, 3).includes(cause),
  })),
  pick(PANS).map((pan) => ({ text: `pan:0x${pan.toString(16)}`, holds: ({ pans }) => pans.includes(pan) })),
  fc.tuple(pick(['', 'node:', 'from:', 'to:']), pick(ADDRESSES), fc.nat(6)).map(([field, address, cut]) => {
    const end = address.startsWith('0x') ? address : address.slice(3 * cut);
    const ends = (facts) =>
      field === 'from:' ? [facts.from] : field === 'to:' ? [facts.to] : [facts.from, facts.to];
    return { text: field + end, holds: (facts) => ends(facts).some((found) => found?.endsWith(end)) };
  }),
  fc.tuple(quantity, pick(Object.keys(COMPARISONS)), small, space).map(([name, sign, value, gap]) => ({
    text: [name, sign, value].join(gap),
    holds: (facts) => COMPARISONS[sign](valueOf(facts, name), value),
  })),
  fc.tuple(quantity, pick([':', '=', '==', '!=']), small, small, small).map(([name, sign, one, a, b]) => ({
    text: `${name}${sign}${one},${a}-${b}`,
    holds: (facts) => {
      const value = valueOf(facts, name);
      const among = Math.floor(value) === one || (value >= Math.min(a, b) && value <= Math.max(a, b));
      return among !== (sign === '!=');
    },
  })),
);

const { expression } = fc.letrec<{ expression: Meaning }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    term,
    fc.tuple(pick(['not ', '-', '!']), tie('expression')).map(([sign, inner]) => ({
      text: sign + (inner.text.includes(' ') ? `(${inner.text})` : inner.text),
      holds: (facts) => !inner.holds(facts),
    })),
    fc
      .tuple(tie('expression'), pick([' ', ' and ', ' && ']), tie('expression'))
      .map(([left, sign, right]) => ({
        text: [left, right].map(({ text, loose }) => (loose ? `(${text})` : text)).join(sign),
        holds: (facts) => left.holds(facts) && right.holds(facts),
      })),
    fc.tuple(tie('expression'), pick([' or ', ' || ']), tie('expression')).map(([left, sign, right]) => ({
      text: left.text + sign + right.text,
      holds: (facts) => left.holds(facts) || right.holds(facts),
      loose: true,
    })),
  ),
}));

describe('a filter', () => {
  it('picks what brute force picks, in the store and in a stream, in either case', () => {
    fc.assert(
      fc.property(capture, expression, fc.boolean(), (frames, { text, holds }, shouted) => {
        const filter = shouted ? text.toUpperCase() : text;
        const [store, stream] = [new PacketStore(null!, { keptFrames: 100 }), compileFilter(filter)];
        for (const facts of frames) {
          store.add(...heard(facts));
          // Asked as frames arrive, so that the remembered matches have to grow.
          if (facts.repeat) store.page(filter, 0, 0);
        }
        const expected = frames.filter(holds);
        expect(frames.filter((facts) => stream.matches(...heard(facts), facts.timeUs / 1e6))).toEqual(
          expected,
        );
        expect([...store.frames(filter)].map(({ number }) => number)).toEqual(
          expected.map(({ frame }) => frame),
        );
        expect(store.page(filter, 0, 0).matching).toBe(expected.length);
      }),
      RUNS,
    );
  });

  it.each([
    ['', {}, true],
    ['node:4', { to: '0x0004' }, true],
    ['node:4', { to: '00:00:00:00:00:00:00:04' }, false],
    ['01:01', { from: '0x0101' }, false],
    ['…00:01:01:01', { from: '00:12:74:01:00:01:01:01' }, true],
    ['src: 0x4', { from: '0x0004' }, true],
    ['frame:12, 15', { frame: 15 }, true],
    ['pan:ABCD', { pans: [null, 0xabcd] }, true],
    ['rssi < −80dBm', { rssi: -81 }, true],
    ['rssi:-90..-70', { rssi: -81 }, true],
    ['time:0.3', { timeUs: 399_999 }, true],
    ['time:0.2', { timeUs: 300_000 }, false],
    ['time:1.000001', { timeUs: 1_000_001 }, true],
    ['time>10s', { timeUs: 10_000_001 }, true],
    ['6lowpan', { kind: 'fragment' }, true],
    ['dao-ack', { kind: 'daoack' }, true],
  ])('reads %j on %j as %s', (filter, facts, expected) => {
    expect(passes(filter, facts)).toBe(expected);
  });
});

describe('a bad filter', () => {
  it.each([
    ['doi', '“doi” is not a filter word. Did you mean “dio”?'],
    ['dio brodcast', 'Did you mean “broadcast”?'],
    ['frag', 'Did you mean “fragment”?'],
    ['missing-key', 'Did you mean “cause:missing-key”?'],
    ['xyzzy', '“xyzzy” is not a filter word. Try'],
    ['constructor', '“constructor” is not a filter word.'],
    ['chanel:15', '“chanel” is not a field. Did you mean “channel”?'],
    ['cause:mising-key', 'Did you mean “missing-key”?'],
    ['cause:other', 'There are bad-fcs, truncated,'],
    ['from:', '“from” needs a value. An example: from:0x0004.'],
    ['rssi', '“rssi” needs a value. An example: rssi<-80.'],
    ['42', '“frame:42” or “node:42”'],
    ['0x12345', '“0x12345” is not an address.'],
    ['node:70000', '“70000” is not an address.'],
    ['to:1:2', '“1:2” is not an address.'],
    ['pan:home', '“home” is not a PAN identifier.'],
    ['length>ten', '“ten” is not a number for “length”.'],
    ['length>1-2', '“1-2” is not a number'],
    ['node>4', '“node” has no order. Write “node:4”.'],
    ['(dio or dao', '“(” in the filter is not closed'],
    ['dio)', 'has no “(” before it'],
    ['dio or', 'something to look for after “or”'],
    ['or dio', 'something to look for before “or”'],
    ['wpan.src16 == 4', '“wpan.src16” is a Wireshark field. Here, write “from:4”.'],
    ['frame.len >= 100', 'write “length>=100”'],
    ['icmpv6.rpl.dio.rank', 'write “dio”'],
    ['udp.port == 5683', '“udp.port” is a Wireshark field. Filters here are shorter'],
    ['dio '.repeat(LIMITS.filterLength), 'longer than the limit of 1000 characters'],
  ])('is explained: %.30s', (filter, message) => {
    expect(() => compileFilter(filter)).toThrow(message);
  });

  it('never fails in any other way', () => {
    const pieces = pick([
      ...'()-!,:<>=&|. …',
      'dio',
      'or',
      'not',
      'frame',
      'node',
      '0x',
      '01',
      '9',
      'ab',
      'wpan.',
    ]);
    const text = fc.oneof(fc.string({ unit: pieces }), fc.string({ unit: 'binary' }));
    fc.assert(
      fc.property(text, (filter) => {
        try {
          return typeof passes(filter, {}) === 'boolean';
        } catch (error) {
          return error instanceof InputError;
        }
      }),
      { ...RUNS, numRuns: 10 * RUNS.numRuns, examples: [['('.repeat(1000)], [`${'-'.repeat(997)}dio`]] },
    );
  });
});
