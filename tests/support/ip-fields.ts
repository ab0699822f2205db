import { toHex } from '../../main/wire/bytes';
import { formatIpv6 } from '../../main/wire/ipv6/address';
import { icmpTypeOf } from '../../main/wire/ipv6/icmpv6';
import { protocolAt } from '../../main/wire/ipv6/packet';
import { parseIpv6Packet } from '../../main/wire/ipv6/parse';
import { dispatchOf } from '../../main/wire/lowpan/dispatch';
import { parseEnvelope } from '../../main/wire/lowpan/envelope';
import { rplCodeOf } from '../../main/wire/rpl/message';

/** Our values under tshark's names. Each table has the fields of one kind of thing, and how to read each. */

const STATUSES = { bad: 0, good: 1, unverifiable: 2 };
const bits = (value, shift, width) => (value >> shift) & (2 ** width - 1);
const short = (address) => (address.length === 6 ? address : null);
const long = (address) => (address.length > 6 ? `0x${address.replaceAll(':', '')}` : null);
const prefixFields = (bitsField, addressField) => ({
  [bitsField]: (o) => o.prefix.bits,
  [addressField]: (o) => o.prefix.address,
});
const metricValue = (field) => ({ [`icmpv6.rpl.opt.metric.${field}`]: (value) => value });

/** `{ x: 'key' }` is short for `{ [start + 'x']: (thing) => thing.key }`. */
function named(start, fields) {
  return Object.fromEntries(
    Object.entries(fields).map(([name, read]) => [
      start + name,
      typeof read === 'string' ? (thing) => thing[read] : read,
    ]),
  );
}

const TABLES = {
  mesh: named('6lowpan.mesh.', {
    hops: (m) => Math.min(15, m.hopsLeft),
    hops8: (m) => (m.hopsLeft >= 15 ? m.hopsLeft : null),
    orig16: (m) => short(m.originator),
    orig64: (m) => long(m.originator),
    dest16: (m) => short(m.finalDestination),
    dest64: (m) => long(m.finalDestination),
  }),
  envelope: named('6lowpan.', { 'bcast.seqnum': 'broadcastSequence' }),
  fragment: named('6lowpan.frag.', {
    size: 'datagramBytes',
    tag: 'tag',
    offset: (f) => f.offsetBytes || null,
  }),
  recoverable: named('6lowpan.rfrag.', {
    congestion: 'congestion',
    tag: 'tag',
    ack_requested: 'ackRequested',
    sequence: 'sequence',
    datagram_size: 'datagramBytes',
    offset: (f) => f.offsetBytes || null,
    ack_bitmask: 'received',
  }),
  rpi6lorh: named('6lowpan.', {
    '6loRH.bitO': 'down',
    '6loRH.bitR': 'rankError',
    '6loRH.bitF': 'forwardingError',
    'rpl.instance': 'instance',
    // tshark shows the bytes that were sent.
    'sender.rank': ({ senderRank }) => (senderRank % 256 ? senderRank : senderRank / 256),
  }),
  tunnel6lorh: named('6lowpan.', { 'rhhop.limit': 'hopLimit' }),

  packet: named('ipv6.', {
    src: 'source',
    dst: 'destination',
    hlim: 'hopLimit',
    tclass: 'trafficClass',
    flow: 'flowLabel',
    nxt: (p) => protocolAt(p, 0),
  }),
  'ip rpl': named('ipv6.opt.rpl.', {
    'flag.o': 'down',
    'flag.r': 'rankError',
    'flag.f': 'forwardingError',
    'flag.rsv': (o) => (o.projected ? 0x10 : 0),
    instance_id: 'instance',
    sender_rank: 'senderRank',
  }),
  'header source-route': named('ipv6.routing.', { segleft: 'segmentsLeft', 'rpl.full_address': 'addresses' }),
  'header fragment': named('ipv6.fraghdr.', {
    offset: (h) => h.offsetBytes / 8,
    more: 'more',
    ident: 'identification',
  }),
  udp: named('udp.', {
    srcport: 'sourcePort',
    dstport: 'destinationPort',
    payload: (u) => toHex(u.data),
    'checksum.status': 'status',
  }),
  tcp: named('tcp.', {
    srcport: 'sourcePort',
    dstport: 'destinationPort',
    seq_raw: 'sequence',
    ack_raw: 'acknowledgement',
    flags: 'flags',
    window_size_value: 'window',
    urgent_pointer: 'urgentPointer',
    len: (t) => t.data.length,
    'checksum.status': 'status',
  }),
  icmpv6: named('icmpv6.', { type: 'icmpType', code: 'code', 'checksum.status': 'status' }),
  echo: named('icmpv6.echo.', { identifier: 'identifier', sequence_number: 'sequence' }),
  error: named('icmpv6.', {
    mtu: (e) => (e.icmpType === 2 ? e.parameter : null),
    pointer: (e) => (e.icmpType === 4 ? e.parameter : null),
  }),
  'router-advertisement': named('icmpv6.nd.ra.', {
    cur_hop_limit: 'hopLimit',
    flag: 'flags',
    router_lifetime: 'lifetimeS',
    reachable_time: 'reachableMs',
    retrans_timer: 'retransmitMs',
  }),
  'neighbour-solicitation': named('icmpv6.nd.ns.', { target_address: 'target' }),
  'neighbour-advertisement': named('icmpv6.nd.na.', {
    'flag.r': 'router',
    'flag.s': 'solicited',
    'flag.o': 'override',
    target_address: 'target',
  }),
  'nd link': named('icmpv6.opt.', {
    linkaddr: ({ type, address }) => {
      if (short(address)) return `${address.slice(2, 4)}:${address.slice(4)}:00:00:00:00`;
      return type === 'source-link-address' ? address.replaceAll(':', '') : null;
    },
    linkaddr_eui64: ({ address }) => long(address) && address,
  }),
  'nd prefix-information': named('icmpv6.opt.prefix', {
    ...prefixFields('.length', ''),
    '.flag.l': 'onLink',
    '.flag.a': 'autonomous',
    '.flag.r': 'routerAddress',
    '.valid_lifetime': 'validLifetimeS',
    '.preferred_lifetime': 'preferredLifetimeS',
  }),
  'nd registration': named('icmpv6.opt.aro.', {
    status: 'status',
    registration_lifetime: 'lifetimeMinutes',
    eui64: (o) => toHex(o.owner).replace(/..(?!$)/g, '$&:'),
  }),
  'nd context': named('icmpv6.opt.6co.', {
    ...prefixFields('context_length', 'context_prefix'),
    'flag.c': 'compress',
    'flag.cid': 'id',
    valid_lifetime: 'lifetimeMinutes',
  }),

  dis: named('icmpv6.rpl.dis.', { flags: 'flags' }),
  dio: named('icmpv6.rpl.dio.', {
    instance: 'instance',
    version: 'version',
    rank: 'rank',
    'flag.g': 'grounded',
    'flag.mop': 'mode',
    'flag.preference': 'preference',
    dtsn: 'dtsn',
    dagid: 'dodagId',
  }),
  dao: named('icmpv6.rpl.dao.', {
    instance: 'instance',
    'flag.k': 'ackRequested',
    'flag.rsv': (m) => (m.projected ? 0x20 : 0),
    sequence: 'sequence',
    dodagid: 'dodagId',
  }),
  'dao-ack': named('icmpv6.rpl.daoack.', {
    instance: 'instance',
    'flag.rsv': (m) => (m.projected ? 0x40 : 0),
    sequence: 'sequence',
    status: 'status',
    dodagid: 'dodagId',
  }),
  'consistency-check': named('icmpv6.rpl.cc.', {
    instance: 'instance',
    'flag.r': 'response',
    nonce: 'nonce',
    dodagid: 'dodagId',
    destination_counter: 'destinationCounter',
  }),
  security: named('icmpv6.rpl.secure.', {
    'flag.t': 'counterIsTime',
    algorithm: 'algorithm',
    kim: 'keyMode',
    lvl: 'level',
    counter: 'counter',
    'key.index': (s) => s.keyIdentifier.at(-1),
  }),
  option: named('icmpv6.rpl.opt.', {
    type: (o) => o.code ?? (o.sizeBytes === 1 ? 0 : OPTION_TYPES.indexOf(o.type) + 1),
  }),
  'route-information': named('icmpv6.rpl.opt.route.', {
    ...prefixFields('prefix_length', 'prefix'),
    pref: 'preference',
    lifetime: 'lifetimeS',
  }),
  configuration: named('icmpv6.rpl.opt.config.', {
    reserved: (o) => o.features >> 4,
    auth: 'authenticated',
    pcs: 'pathControlSize',
    interval_double: 'intervalDoublings',
    interval_min: 'intervalMin',
    redundancy: 'redundancy',
    max_rank_inc: 'maxRankIncrease',
    min_hop_rank_inc: 'minHopRankIncrease',
    ocp: 'objective',
    def_lifetime: 'defaultLifetime',
    lifetime_unit: 'lifetimeUnitS',
  }),
  target: named('icmpv6.rpl.opt.target.', prefixFields('prefix_length', 'prefix')),
  transit: named('icmpv6.rpl.opt.transit.', {
    'flag.e': 'external',
    'flag.rsv': (o) => (o.invalidate ? 0x40 : 0),
    pathctl: 'pathControl',
    pathseq: 'pathSequence',
    pathlifetime: 'pathLifetime',
    parent: 'parent',
  }),
  'solicited-information': named('icmpv6.rpl.opt.solicited.', {
    'flag.v': (o) => o.version !== null,
    'flag.i': (o) => o.instance !== null,
    'flag.d': (o) => o.dodagId !== null,
    instance: (o) => o.instance ?? 0,
    dodagid: (o) => o.dodagId ?? '::',
    version: (o) => o.version ?? 0,
  }),
  'prefix-information': named('icmpv6.rpl.opt.', {
    ...prefixFields('prefix.length', 'prefix'),
    'prefix.flag.l': 'onLink',
    'config.flag.a': 'autonomous',
    'config.flag.r': 'routerAddress',
    'prefix.valid_lifetime': 'validLifetimeS',
    'prefix.preferred_lifetime': 'preferredLifetimeS',
  }),
  'target-descriptor': named('icmpv6.rpl.opt.targetdesc.', { descriptor: 'descriptor' }),
  metric: named('icmpv6.rpl.opt.metric.', {
    type: 'code',
    'flag.p': 'partial',
    'flag.c': 'constraint',
    'flag.o': 'optional',
    'flag.r': 'recorded',
    'flag.a': 'aggregation',
    prec: 'precedence',
  }),
  'metric 1': named('icmpv6.rpl.opt.metric.nsa.object.flag.', {
    a: (v) => bits(v, 1, 1),
    o: (v) => bits(v, 0, 1),
  }),
  'metric 2': named('icmpv6.rpl.opt.metric.ne.object.', {
    type: (v) => bits(v, 9, 2),
    energy: (v) => bits(v, 0, 8),
  }),
  'metric 3': metricValue('hp.object.hp'),
  'metric 4': metricValue('lt.object.lt'),
  'metric 5': metricValue('ll.object.ll'),
  'metric 6': named('icmpv6.rpl.opt.metric.lql.object.', {
    val: (v) => v >> 5,
    counter: (v) => bits(v, 0, 5),
  }),
  'metric 7': metricValue('etx.object.etx'),
  'metric 8': named('icmpv6.rpl.opt.metric.lc.object.', { lc: (v) => v >> 6 }),
};
const OPTION_TYPES = [
  'pad',
  'metric-container',
  'route-information',
  'configuration',
  'target',
  'transit',
  'solicited-information',
  'prefix-information',
  'target-descriptor',
];

export const IP_FIELDS = Object.values(TABLES).flatMap(Object.keys);

function addRpl(add, message) {
  if (message.security) add('security', message.security);
  const clear = message.type === 'secure' ? message.message : message;
  if (!clear?.options) return;
  add(clear.type, clear);
  for (const option of clear.options) {
    add('option', option);
    add(option.type, option);
    for (const object of option.objects ?? []) {
      add('metric', object);
      for (const value of object.values) add(`metric ${object.code}`, value);
    }
  }
}

function addPacket(add, packet, quoted = false) {
  const { payload } = packet;
  // tshark does not check an ICMPv6 message that an error quotes.
  const status = STATUSES[quoted && payload.type !== 'udp' ? 'unverifiable' : packet.checksum];
  add('packet', packet);
  for (const header of packet.headers) {
    add(`header ${header.type}`, header);
    // tshark 4.0 does not know the option's newer type.
    for (const option of header.options ?? []) if (option.code === 0x63) add('ip rpl', option);
  }
  const { message } = payload;
  if (payload.type === 'ipv6') addPacket(add, payload.packet, quoted);
  else if (payload.type === 'rpl') {
    add('icmpv6', { icmpType: 155, code: rplCodeOf(message), status });
    addRpl(add, message);
  } else if (payload.type === 'icmpv6') {
    add('icmpv6', { icmpType: icmpTypeOf(message), code: message.code ?? 0, status });
    add(message.type.replace(/^echo.*/, 'echo'), message);
    for (const option of message.options ?? []) add(option.address ? 'nd link' : `nd ${option.type}`, option);
    const cause = message.quoted && parseIpv6Packet(message.quoted).packet;
    if (cause) addPacket(add, cause, true);
  } else add(payload.type, { ...payload, status });
}

/** tshark shows 6LoRHs as they were sent, and only the innermost packet as IPv6. */
function addRouted(add, packet) {
  for (const header of packet.headers) if (header.type === 'hop-by-hop') add('rpi6lorh', header.options[0]);
  if (packet.payload.type === 'ipv6') {
    add('tunnel6lorh', packet);
    addRouted(add, packet.payload.packet);
  } else {
    const destination =
      packet.headers.find(({ addresses }) => addresses)?.addresses.at(-1) ?? packet.destination;
    addPacket(add, { ...packet, destination, headers: [] });
  }
}

/** The values of each field in a frame with this MAC payload, which holds or completes `packet`. */
export function ipFieldsOf(payload: Uint8Array, packet): Map<string, string[]> {
  const found = new Map();
  const add = (table, thing) => {
    for (const [field, read] of Object.entries(TABLES[table] ?? {})) {
      for (const value of [read(thing)].flat()) {
        if (value === null || value === undefined || value === '') continue;
        const text =
          value instanceof Uint8Array
            ? formatIpv6(value)
            : String(typeof value === 'boolean' ? Number(value) : value);
        found.set(field, [...(found.get(field) ?? []), text]);
      }
    }
  };
  const envelope = parseEnvelope(payload).value;
  if (envelope) add('envelope', envelope);
  if (envelope?.mesh) add('mesh', envelope.mesh);
  if (envelope?.fragment) {
    add(envelope.fragment.type.startsWith('recoverable') ? 'recoverable' : 'fragment', envelope.fragment);
  }
  if (packet) (dispatchOf(payload[0]) === 'page' ? addRouted : addPacket)(add, packet);
  return found;
}
