import fc from 'fast-check';
import { macFrame } from '../../main/wire/ieee802154/frame';
import { addressFromLink, parseIpv6, parsePrefix, prefixOf } from '../../main/wire/ipv6/address';
import { emitIpv6Packet } from '../../main/wire/ipv6/emit';
import { ipv6Packet } from '../../main/wire/ipv6/packet';

/** Arbitrary packets of every form that can be emitted, and the link that they are sent on. */

export const ip = (text: string) => parseIpv6(text)!;

export const GIVEN_CONTEXTS = [
  { id: 0, prefix: 'fd00::/64' },
  { id: 3, prefix: '2001:db8:1::/48' },
  { id: 9, prefix: '2001:db8:2:3:4:5:6:0/112' },
];
export const ROOT = ip('fd00::1');
const NODES = ['0x0001', '0xbe12', '00:12:74:01:00:01:01:01', 'f6:ce:36:0a:9b:ff:00:7e'];
const PREFIXES = ['fe80::/64', '2001:db8:ffff:1::/64', ...GIVEN_CONTEXTS.map(({ prefix }) => prefix)].map(
  parsePrefix,
);

export function linkBetween(source: string, destination: string) {
  const contexts = [];
  for (const { id, prefix } of GIVEN_CONTEXTS) contexts[id] = parsePrefix(prefix);
  return { source, destination, contexts, root: ROOT };
}

export function dataFrame(
  payload: Uint8Array,
  { source, destination } = { source: NODES[0], destination: NODES[1] },
) {
  return macFrame({
    type: 'data',
    version: 1,
    sequence: 0,
    destinationPan: 0xabcd,
    source,
    destination,
    payload,
  });
}

const record = (model) => fc.record(model, { noNullPrototype: true });
const tagged = (type: string, model) => record({ type: fc.constant(type), ...model });
const few = (item, maxLength = 3) => fc.array(item, { maxLength });
const exactly = (length: number) => fc.uint8Array({ minLength: length, maxLength: length });
const maybe = (item) => fc.option(item, { freq: 2 });
const oneOf = fc.constantFrom;
const [bool, u3, u8, u16, u32] = [
  fc.boolean(),
  fc.nat(7),
  fc.nat(0xff),
  fc.nat(0xffff),
  fc.integer({ min: 0, max: 0xffffffff }),
];
const data = fc.oneof(fc.uint8Array({ maxLength: 20 }), fc.uint8Array({ minLength: 100, maxLength: 300 }));
const nothing = fc.constant(new Uint8Array(0));

const node = oneOf(...NODES);
const link = fc
  .shuffledSubarray(NODES, { minLength: 2, maxLength: 2 })
  .map(([from, to]) => linkBetween(from, to));

const unicast = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.tuple(node, oneOf(...PREFIXES)).map(([from, prefix]) => addressFromLink(from, prefix)),
  },
  fc.constant(ROOT),
  exactly(15).map((rest) => Uint8Array.of(0x20, ...rest)),
);
const multicast = oneOf(
  'ff02::1a',
  'ff05::1:3',
  'ff02::1:ff00:1234',
  'ff3e:40:fd00::1234:5678',
  'ff3e:30:2001:db8:1::9',
  'ff0e:1::1',
).map(ip);
const prefix = fc
  .tuple(unicast, oneOf(0, 48, 64, 100, 128))
  .map(([address, bits]) => prefixOf(address, bits));

const prefixInformation = tagged('prefix-information', {
  prefix,
  onLink: bool,
  autonomous: bool,
  routerAddress: bool,
  validLifetimeS: u32,
  preferredLifetimeS: u32,
});
const metric = (code: number, value, maxLength = 1) =>
  record({
    code: fc.constant(code),
    partial: bool,
    constraint: bool,
    optional: bool,
    recorded: bool,
    aggregation: fc.nat(3),
    precedence: fc.nat(15),
    values: fc.array(value, { minLength: 1, maxLength }),
    rest: nothing,
  });

const rplOptions = few(
  fc.oneof(
    tagged('pad', { sizeBytes: fc.integer({ min: 1, max: 7 }) }),
    tagged('metric-container', {
      objects: fc.array(
        fc.oneof(
          metric(1, fc.nat(3)),
          metric(2, fc.nat(0xfff)),
          metric(3, u8),
          metric(4, u32),
          metric(5, u32),
          metric(6, u8, 3),
          metric(7, u16),
          metric(8, u16, 3),
        ),
        { minLength: 1, maxLength: 3 },
      ),
    }),
    tagged('route-information', { prefix, preference: oneOf(0, 1, 3), lifetimeS: u32 }),
    tagged('configuration', {
      features: oneOf(0, 0x10, 0x80),
      authenticated: bool,
      pathControlSize: u3,
      intervalDoublings: u8,
      intervalMin: u8,
      redundancy: u8,
      maxRankIncrease: u16,
      minHopRankIncrease: u16,
      objective: u16,
      defaultLifetime: u8,
      lifetimeUnitS: u16,
    }),
    tagged('target', { flags: oneOf(0), prefix, owner: nothing }),
    tagged('transit', {
      external: bool,
      invalidate: bool,
      pathControl: u8,
      pathSequence: u8,
      pathLifetime: u8,
      parent: maybe(unicast),
    }),
    tagged('solicited-information', { instance: maybe(u8), dodagId: maybe(unicast), version: maybe(u8) }),
    prefixInformation,
    tagged('target-descriptor', { descriptor: u32 }),
    tagged('unknown', { code: oneOf(0x0f, 0x11, 0xc8), data: fc.uint8Array({ maxLength: 12 }) }),
  ),
);

const sequenced = { instance: u8, sequence: u8, dodagId: maybe(unicast), options: rplOptions };
/** By code. */
const PLAIN_RPL = {
  0: tagged('dis', { flags: u8, options: rplOptions }),
  1: tagged('dio', {
    instance: u8,
    version: u8,
    rank: u16,
    grounded: bool,
    mode: u3,
    preference: u3,
    dtsn: u8,
    dodagId: unicast,
    options: rplOptions,
  }),
  2: tagged('dao', { ...sequenced, ackRequested: bool, projected: bool }),
  3: tagged('dao-ack', { ...sequenced, projected: bool, status: u8 }),
  7: tagged('dco', { ...sequenced, ackRequested: bool, status: u8 }),
  8: tagged('dco-ack', { ...sequenced, projected: oneOf(false), status: u8 }),
};
const consistencyCheck = tagged('consistency-check', {
  instance: u8,
  response: bool,
  nonce: u16,
  dodagId: unicast,
  destinationCounter: u32,
  options: rplOptions,
});
const secureRpl = fc.tuple(oneOf(0, 1, 2, 3, 10), fc.nat(2), fc.nat(3)).chain(([code, keyMode, level]) =>
  tagged('secure', {
    code: oneOf(0x80 + code),
    security: record({
      counterIsTime: bool,
      algorithm: oneOf(0),
      keyMode: oneOf(keyMode),
      level: oneOf(level),
      counter: u32,
      keyIdentifier: exactly([1, 0, 9][keyMode]),
    }),
    message: level % 2 ? oneOf(null) : (PLAIN_RPL[code] ?? consistencyCheck),
    sealed: exactly([4, 40, 8, 40][level]),
  }),
);
const rplMessage = fc.oneof(
  ...Object.values(PLAIN_RPL),
  PLAIN_RPL[1],
  PLAIN_RPL[2],
  secureRpl,
  tagged('unknown', { code: oneOf(9, 0x70), data: nothing }),
);

const discoveryOptions = few(
  fc.oneof(
    record({ type: oneOf('source-link-address', 'target-link-address'), address: node }),
    prefixInformation,
    tagged('registration', {
      status: u8,
      opaque: u8,
      flags: u8,
      transaction: u8,
      lifetimeMinutes: u16,
      owner: exactly(8),
    }),
    // No packet here uses these, so tshark may learn them.
    tagged('context', { id: oneOf(5, 15), prefix, compress: bool, lifetimeMinutes: u16 }),
    tagged('unknown', { code: oneOf(14), data: exactly(6) }),
  ),
);
const port = fc.oneof(
  fc.integer({ min: 1, max: 0xffff }),
  fc.integer({ min: 0xf000, max: 0xf0ff }),
  fc.integer({ min: 0xf0b0, max: 0xf0bf }),
);
const udp = tagged('udp', { sourcePort: port, destinationPort: port, data });
const quoted = fc.tuple(unicast, unicast, udp).map((parts) => emitIpv6Packet(ipv6Packet(...parts)));
const icmpv6Message = fc.oneof(
  record({ type: oneOf('echo-request', 'echo-reply'), identifier: u16, sequence: u16, data }),
  tagged('error', { icmpType: oneOf(1, 3), code: fc.nat(1), parameter: oneOf(0), quoted }),
  tagged('error', { icmpType: oneOf(2, 4), code: oneOf(0), parameter: u32, quoted }),
  tagged('router-solicitation', { options: discoveryOptions }),
  tagged('router-advertisement', {
    hopLimit: u8,
    flags: u8,
    lifetimeS: u16,
    reachableMs: u32,
    retransmitMs: u32,
    options: discoveryOptions,
  }),
  tagged('neighbour-solicitation', { target: unicast, options: discoveryOptions }),
  tagged('neighbour-advertisement', {
    router: bool,
    solicited: bool,
    override: bool,
    target: unicast,
    options: discoveryOptions,
  }),
  tagged('other', { icmpType: oneOf(200), code: u8, data: exactly(8) }),
);
const upperLayer = fc.oneof(
  { weight: 2, arbitrary: udp },
  { weight: 6, arbitrary: tagged('rpl', { message: rplMessage }) },
  { weight: 3, arbitrary: tagged('icmpv6', { message: icmpv6Message }) },
  tagged('tcp', {
    sourcePort: port,
    destinationPort: port,
    sequence: u32,
    acknowledgement: u32,
    flags: fc.nat(0x3f),
    window: u16,
    urgentPointer: u16,
    options: oneOf(new Uint8Array(0), Uint8Array.of(2, 4, 4, 0xc4)),
    data,
  }),
);

const rplOption = tagged('rpl', {
  code: oneOf(0x63, 0x63, 0x23),
  down: bool,
  rankError: bool,
  forwardingError: bool,
  projected: oneOf(false, false, false, true),
  instance: fc.oneof(oneOf(0), u8),
  senderRank: fc.oneof(oneOf(256, 768), u16),
});
const otherOption = tagged('unknown', { code: oneOf(0x1e), data: fc.uint8Array({ maxLength: 9 }) });
const seldom = (item) => fc.oneof({ weight: 5, arbitrary: oneOf(null) }, item);
const sourceRoute = fc.array(unicast, { minLength: 1, maxLength: 3 }).chain((addresses) =>
  tagged('source-route', {
    segmentsLeft: fc.oneof(oneOf(addresses.length), fc.nat(addresses.length)),
    addresses: fc.constant(addresses),
  }),
);
const headers = fc
  .tuple(
    maybe(
      tagged('hop-by-hop', {
        options: fc.tuple(rplOption, seldom(otherOption)).map((options) => options.filter(Boolean)),
      }),
    ),
    seldom(sourceRoute),
    seldom(tagged('fragment', { offsetBytes: oneOf(0), more: oneOf(false), identification: u32 })),
    seldom(tagged('destination', { options: few(otherOption, 2) })),
  )
  .map((all) => all.filter(Boolean));

const packetOf = (payload) =>
  fc
    .tuple(
      fc.oneof({ weight: 12, arbitrary: unicast }, oneOf(ip('::'))),
      fc.oneof({ weight: 3, arbitrary: unicast }, multicast),
      payload,
      record({
        trafficClass: fc.oneof(oneOf(0), oneOf(0, 1, 2), u8),
        flowLabel: fc.oneof(oneOf(0), oneOf(0), fc.nat(0xfffff)),
        hopLimit: fc.oneof(oneOf(1, 64, 255), u8),
        headers,
      }),
    )
    .map((parts) => ipv6Packet(...parts));

const plainPacket = packetOf(upperLayer);
export const packet = fc.oneof(
  { weight: 3, arbitrary: plainPacket },
  packetOf(tagged('ipv6', { packet: plainPacket })),
);

/** What 6LoRHs can say exactly: a RPL option, the hops still ahead, and a tunnel. */
const routedOf = (payload) =>
  fc
    .tuple(
      fc.uniqueArray(unicast, { minLength: 2, maxLength: 6, selector: String }),
      payload,
      maybe(rplOption),
      u8,
      bool,
    )
    .map(([[source, destination, ...addresses], carried, option, hopLimit, routed]) => {
      const information = option && {
        type: 'hop-by-hop',
        options: [{ ...option, code: 0x63, projected: false }],
      };
      const route = routed &&
        addresses.length > 0 && { type: 'source-route', segmentsLeft: addresses.length, addresses };
      return ipv6Packet(source, destination, carried, {
        hopLimit,
        headers: [information, route].filter(Boolean),
      });
    });
const routedPacket = fc.oneof(
  routedOf(upperLayer),
  routedOf(tagged('ipv6', { packet: routedOf(upperLayer) })),
);

const form = oneOf('iphc', 'iphc', 'hc1', 'uncompressed');
export const sendable = fc.oneof(
  { weight: 3, arbitrary: record({ packet, link, form }) },
  record({ packet: routedPacket, link, form: oneOf('6lorh') }),
);

/** A few bytes changed, and perhaps the end cut off. */
export const damage = fc
  .tuple(few(fc.tuple(fc.nat(), u8), 4), maybe(fc.nat()))
  .map(([changes, cut]) => (bytes: Uint8Array) => {
    const copy = bytes.slice(0, cut === null ? undefined : cut % (bytes.length + 1));
    for (const [at, value] of changes) copy[at % Math.min(copy.length, 90)] = value;
    return copy;
  });

export const runs = (count: number) => Number(process.env.PROPERTY_RUNS ?? count);
