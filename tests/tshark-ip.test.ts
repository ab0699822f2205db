import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { PcapngWriter } from '../main/formats/capture/write';
import { Dissector } from '../main/observe/dissect/dissector';
import { emitFrame } from '../main/wire/ieee802154/frame';
import { formatIpv6, parseIpv6 } from '../main/wire/ipv6/address';
import { rplMessageOf } from '../main/wire/ipv6/packet';
import { emitDatagram } from '../main/wire/lowpan/datagram';
import { emitEnvelope } from '../main/wire/lowpan/envelope';
import { splitDatagram, splitRecoverably } from '../main/wire/lowpan/split';
import { IP_FIELDS, ipFieldsOf } from './support/ip-fields';
import { dataFrame, GIVEN_CONTEXTS, runs, sendable } from './support/ip-packets';
import { captured } from './support/mac-frames';
import { SAMPLE_KEYS, sampleFrames } from './support/mac-samples';
import { reference } from './support/needs';
import { describeWithTshark, tsharkFields } from './support/tshark';

let folder;
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'meshwright-ip-'));
});
afterAll(() => rmSync(folder, { recursive: true }));

const preferences = (...settings) => settings.flatMap((setting) => ['-o', setting]);
const OPTIONS = [
  ...['-Y', 'wpan'],
  ...preferences(
    'wpan.802154_fcs_ok:FALSE',
    'udp.check_checksum:TRUE',
    'tcp.check_checksum:TRUE',
    'tcp.analyze_sequence_numbers:FALSE',
    'tcp.desegment_tcp_streams:FALSE',
  ),
];

/** tshark prints some numbers in hexadecimal, and some addresses with a dotted end. */
function normal(text) {
  if (text.startsWith('0x')) return String(BigInt(text));
  return text.includes('.') ? formatIpv6(parseIpv6(text)) : text;
}

const HEADER_OF = IP_FIELDS.map((field) => /^udp|^ipv6(?=\.\w+$)/.exec(field)?.[0]);

/** By frame number. The IPv6 and UDP headers that carry ZEP are left out. */
function tsharkReads(file, options) {
  const rows = tsharkFields(
    file,
    ['frame.number', 'frame.protocols', '_ws.malformed', ...IP_FIELDS],
    [...OPTIONS, ...options],
  );
  return new Map(
    rows.map(([number, protocols, malformed, ...texts]) => {
      const carriers = protocols.slice(0, protocols.indexOf('wpan')).split(':');
      const fields = new Map();
      texts.forEach((text, i) => {
        if (text === '') return;
        const values = text.split(',').slice(carriers.includes(HEADER_OF[i]) ? 1 : 0);
        if (values.length > 0) fields.set(IP_FIELDS[i], values);
      });
      if (malformed) fields.set('malformed', ['1']);
      return [Number(number), fields];
    }),
  );
}

/** Holds each frame's fields against tshark's. Every difference must meet a rule. */
class Comparison {
  equal = 0;
  fields = new Set();
  unexplained = [];

  constructor(rules) {
    this.rules = rules;
    this.explained = rules.map(() => 0);
  }

  add(ourFields, theirFields, frame) {
    for (const field of new Set([...ourFields.keys(), ...theirFields.keys()])) {
      const ours = ourFields.get(field)?.map(normal).join() ?? '';
      const theirs = theirFields.get(field)?.map(normal).join() ?? '';
      if (ours === theirs) {
        this.equal++;
        this.fields.add(field);
        continue;
      }
      const rule = this.rules.findIndex(({ holds }) => holds({ field, ours, theirs }, frame));
      if (rule >= 0) this.explained[rule]++;
      else this.unexplained.push(`${frame.number} ${field}: ours ${ours}, theirs ${theirs}`);
    }
  }
}

const STATUS = { bad: '0', good: '1', unverifiable: '2', absent: '3', illegal: '4' };

/** tshark is told these. We have to work them out. */
const CONTEXT_0 = {
  'foren6-rpl-collect.pcap': 'aaaa::/64',
  'contiki-zolertia-bad-fcs.pcap': 'aaaa::/64',
  'contiki-ng-rpl-nonstoring-coap.pcap': 'fd00::/64',
  'whitefield-node0.pcap': 'fd00::/64',
};

const isStatus = ({ field, ours, theirs }, ourStatus, theirStatus) =>
  field.endsWith('.checksum.status') && ours === STATUS[ourStatus] && theirs === STATUS[theirStatus];

/** Every difference that is left, with its reason and the number of values that it concerns. */
const EXPLAINED = [
  {
    why: 'a checksum that fails with a guessed or unknown prefix proves nothing',
    files: { 'contiki-zolertia-bad-fcs.pcap': 51, 'wireshark-rfrag-tap.pcapng': 3 },
    holds: (difference) => isStatus(difference, 'unverifiable', 'bad'),
  },
  {
    why: 'tshark has words of its own for a UDP checksum of 0',
    files: { '6lowpan-short-addr-ping-udp.pcap': 7, 'openmote-sniffer-zep-rawip.pcap': 1 },
    holds: (difference) =>
      isStatus(difference, 'unverifiable', 'absent') || isStatus(difference, 'unverifiable', 'illegal'),
  },
  {
    why: 'the padding of a long address is not zeros, so tshark shows both as one string of bytes',
    files: { 'openmote-sniffer-zep-rawip.pcap': 4 },
    holds: ({ field, ours, theirs }, { ip }) =>
      field.startsWith('icmpv6.opt.linkaddr') &&
      ip.payload.message.type === 'neighbour-solicitation' &&
      (theirs === '' || (ours.length === 16 && theirs.startsWith(ours))),
  },
  {
    why: 'these frames have no FCS, so tshark cuts two bytes off the last option; with them the checksum is good',
    files: { 'finterop-zero-fcs.pcap': 4 * 6481 },
    holds: (difference, { ip }) =>
      ip.payload.message.type === 'router-solicitation' &&
      (isStatus(difference, 'good', 'bad') ||
        difference.field === 'malformed' ||
        (difference.field.startsWith('icmpv6.opt.linkaddr') && difference.theirs === '')),
  },
  {
    why: "a second sniffer's copies of the fragments complete the datagram again for tshark, but not for us",
    files: { 'riot-iotlab-2node-zep.pcap.gz': 28 },
    holds: ({ ours }, { number, kind }) => number === 8 && kind === 'fragment' && ours === '',
  },
  {
    why: 'the sender counts its first fragment compressed; tshark overlaps the pieces and loses bytes',
    files: { 'wireshark-6lowpan-zep.pcap': 50 + 2 * 26, '6lowpan-short-addr-ping-udp.pcap': 7 },
    holds: (difference, { reassembled, fault }) =>
      reassembled !== null &&
      fault === null &&
      (difference.field === 'malformed' ||
        isStatus(difference, 'bad', 'unverifiable') ||
        (difference.field === 'udp.payload' &&
          difference.ours.slice(0, 90) === difference.theirs.slice(0, 90))),
  },
];

/** The packets in each file, and the values on which we agree. Other files hold no IPv6. */
const COMPARED = {
  '6lbr-2013-06-24.pcap': [6109, 86_000],
  '6lbr-non-consistent-dio.pcap': [155, 4200],
  '6lowpan-short-addr-ping-udp.pcap': [45, 500],
  'contiki-ng-rpl-nonstoring-coap.pcap': [404, 6400],
  'contiki-zolertia-bad-fcs.pcap': [77, 1600],
  'finterop-zero-fcs.pcap': [6565, 52_000],
  'foren6-rpl-collect.pcap': [14_153, 384_000],
  'linux-wpan-multihop-fragments.pcap': [554, 25_000],
  'openmote-sniffer-zep-rawip.pcap': [301, 3300],
  'openwsn-6tisch-zep.pcapng': [28, 500],
  'riot-iotlab-2node-zep.pcap.gz': [529, 6500],
  'whitefield-node0.pcap': [954, 17_000],
  'wireshark-6lowpan-zep.pcap': [132, 1900],
  'wireshark-rfrag-tap.pcapng': [3, 60],
  'wireshark-rpl-dio-metric.pcap.gz': [3, 110],
  'wisun-join-encrypted.pcapng': [46, 600],
};

/** The last count is the one that was taken with the right settings. */
function manifestCounts(name) {
  const row = readFileSync(reference('samples/MANIFEST.tsv'), 'utf8')
    .split('\n')
    .find((line) => line.startsWith(`captures/${name}\t`));
  const count = (kind) =>
    Number([...row.matchAll(new RegExp(` ${kind.toUpperCase()}=(\\d+)`, 'g'))].at(-1)?.[1] ?? 0);
  return Object.fromEntries(['dis', 'dio', 'dao', 'daoack'].map((kind) => [kind, count(kind)]));
}

describeWithTshark('the samples, field by field', () => {
  const samples = reference('samples/captures');
  const names = existsSync(samples) ? readdirSync(samples) : [];
  const readings = new Map();

  // tshark is slow to start, so it reads the files that share a context joined end to end.
  beforeAll(() => {
    const run = (tool, ...args) => execFileSync(tool, args, { encoding: 'utf8', cwd: samples });
    const sizes = run('capinfos', '-T', '-r', '-c', ...names)
      .trim()
      .split('\n');
    const records = Object.fromEntries(sizes.map((line) => line.split('\t')));
    for (const context of new Set(names.map((name) => CONTEXT_0[name]))) {
      const group = names.filter((name) => CONTEXT_0[name] === context);
      const joined = join(folder, 'joined.pcapng');
      run('mergecap', '-a', '-I', 'none', '-w', joined, ...group);
      const all = tsharkReads(joined, [
        ...['--disable-protocol', 'dis', '-d', 'wpan.panid==0xcafe,6lowpan'],
        ...preferences(
          ...SAMPLE_KEYS.map(({ hex, index }) => `uat:ieee802154_keys:"${hex}","${index}","No hash"`),
        ),
        ...(context ? preferences(`6lowpan.context0:${context}`) : []),
      ]);
      let before = 0;
      for (const name of group) {
        readings.set(name, { all, before });
        before += Number(records[name]);
      }
    }
  });

  it.each(names)('%s', async (name) => {
    const { all, before } = readings.get(name);
    const dissector = new Dissector({ keys: SAMPLE_KEYS, contexts: [], addresses: [] });
    const rules = EXPLAINED.filter(({ files }) => name in files);
    const comparison = new Comparison(rules);
    const counts = { dis: 0, dio: 0, dao: 0, daoack: 0 };
    let packets = 0;
    for (const frame of await sampleFrames(name)) {
      const decoded = dissector.dissect(frame);
      if (decoded.ip) packets++;
      if (decoded.kind in counts) counts[decoded.kind]++;
      const ours = ipFieldsOf(decoded.mac?.payload ?? new Uint8Array(0), decoded.ip);
      const theirs = all.get(before + frame.number);
      // What is malformed below 6LoWPAN is the matter of tshark-mac.test.ts.
      if (ours.size === 0 && theirs.size === 1) theirs.delete('malformed');
      else if (ours.size > 0 && decoded.fault?.cause === 'malformed-payload') ours.set('malformed', ['1']);
      comparison.add(ours, theirs, { ...decoded, number: frame.number });
    }

    expect(comparison.unexplained.slice(0, 10)).toEqual([]);
    expect(comparison.explained).toEqual(rules.map(({ files }) => files[name]));
    const [expectedPackets, leastValues] = COMPARED[name] ?? [0, 0];
    expect(packets).toBe(expectedPackets);
    expect(comparison.equal).toBeGreaterThanOrEqual(leastValues);
    expect(counts).toEqual(manifestCounts(name));
  });
});

const EMITTED_EXPLAINED = [
  {
    why: 'tshark 4.0 reads past the end of a bare RFRAG acknowledgement',
    holds: ({ field }, { message }) => field === 'malformed' && message?.type === 'recoverable-ack',
  },
  {
    why: 'tshark 4.0 does not read DCOs',
    holds: ({ field, theirs }, { message }) =>
      message?.type.startsWith('dco') && field.startsWith('icmpv6.rpl.') && theirs === '',
  },
  {
    why: 'tshark reads on into ciphertext and authentication codes, which are zeros here',
    holds: ({ field, ours, theirs }, { message }) =>
      message?.type === 'secure' &&
      field.startsWith('icmpv6.rpl.') &&
      !field.includes('.secure.') &&
      (message.message ? field === 'icmpv6.rpl.opt.type' : ours === '') &&
      theirs.startsWith(ours) &&
      /^(,?(0|::))+$/.test(theirs.slice(ours.length)),
  },
];

/** The MAC payloads that carry a packet. tshark 4.0 reads 6LoRHs only in a frame with no other 6LoWPAN header. */
function payloadsOf({ packet, link, form }, tag) {
  const datagram = emitDatagram(packet, link, form);
  if (form === '6lorh') return [datagram];
  const ways = [
    () => [datagram],
    () => splitDatagram(datagram, 230, tag),
    () => splitRecoverably(datagram, 230, tag % 256),
    () => {
      const mesh = { hopsLeft: tag % 20, originator: link.source, finalDestination: link.destination };
      return [emitEnvelope({ mesh, broadcastSequence: tag % 3 ? null : tag % 256, body: datagram })];
    },
  ];
  return ways[tag % ways.length]();
}

describeWithTshark('what we emit', () => {
  it('is read by tshark with the same values, good checksums and nothing malformed', () => {
    const sent = fc.sample(sendable, { seed: 6282, numRuns: runs(1500) }).flatMap((item, tag) => {
      const message = rplMessageOf(item.packet);
      // tshark 4.0 sizes the key identifier by the security level, where RFC 6550 goes by the key mode.
      if (message?.security && message.security.keyMode !== message.security.level) return [];
      message?.sealed?.fill(0);
      const payloads = payloadsOf(item, tag);
      return payloads.map((payload, i) => ({
        ...item,
        message,
        payload,
        packet: i === payloads.length - 1 ? item.packet : null,
      }));
    });
    const ack = { type: 'recoverable-ack', congestion: true, tag: 7, received: 0xa000_0001 };
    sent.push({
      payload: emitEnvelope({ fragment: ack, body: new Uint8Array(0) }),
      packet: null,
      message: ack,
    });
    const path = join(folder, 'emitted.pcapng');
    const writer = new PcapngWriter(path);
    for (const { payload, link } of sent) writer.write(captured(emitFrame(dataFrame(payload, link))));
    writer.close();

    const theirs = tsharkReads(path, [
      ...['wpan.panid==0xabcd,6lowpan', 'udp.port==1-65535,data', 'tcp.port==1-65535,data'].flatMap(
        (rule) => ['-d', rule],
      ),
      ...preferences(...GIVEN_CONTEXTS.map(({ id, prefix }) => `6lowpan.context${id}:${prefix}`)),
    ]);
    const comparison = new Comparison(EMITTED_EXPLAINED);
    sent.forEach(({ payload, packet, message }, i) => {
      comparison.add(ipFieldsOf(payload, packet), theirs.get(i + 1), { number: i + 1, message });
    });

    expect(comparison.unexplained.slice(0, 10)).toEqual([]);
    expect(comparison.explained).not.toContain(0);
    expect(comparison.equal).toBeGreaterThan(25_000);
    expect(IP_FIELDS.filter((field) => !comparison.fields.has(field))).toEqual([]);
  });
});
