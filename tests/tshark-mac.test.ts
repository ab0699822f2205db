import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { PcapngWriter } from '../main/formats/capture/write';
import { Dissector } from '../main/observe/dissect/dissector';
import { fromHex, toHex } from '../main/wire/bytes';
import { addressBytes } from '../main/wire/ieee802154/address';
import { CcmKey } from '../main/wire/ieee802154/ccm';
import { emitFrame, macFrame, panOf } from '../main/wire/ieee802154/frame';
import { sealFrame, shortSender } from '../main/wire/ieee802154/seal';
import { sixpIe } from '../main/wire/sixtop/message';
import { NO_DECODING_HINTS } from '../shared/model/sniffer';
import { MAC_FIELDS } from './support/mac-fields';
import { captured, frameToSeal, plainFrame, sixpExchange, slotNumber } from './support/mac-frames';
import { SAMPLE_KEYS, sampleFrames } from './support/mac-samples';
import { reference } from './support/needs';
import { describeWithTshark, tsharkFields } from './support/tshark';

const NAMES = Object.keys(MAC_FIELDS);
const keyOptions = (keys) =>
  keys.flatMap(({ hex, index }) => ['-o', `uat:ieee802154_keys:"${hex}","${index}","No hash"`]);
/** Only the MAC layer is compared, so that tshark's guesses at a payload cannot spoil a frame. */
const MAC_ONLY = [
  '6lowpan',
  'zbee_nwk',
  'zbee_nwk_gp',
  'zbee_beacon',
  'zbip_beacon',
  'thread_bcn',
  'lwm',
  'eapol',
].flatMap((protocol) => ['--disable-protocol', protocol]);

/** By frame number: the value of each field, and whether tshark calls the frame malformed. */
function tsharkReads(file, options) {
  const fields = ['frame.number', '_ws.malformed', ...NAMES];
  const rows = tsharkFields(file, fields, [
    '-Y',
    'wpan',
    '-o',
    'wpan.802154_fcs_ok:FALSE',
    ...MAC_ONLY,
    ...options,
  ]);
  return new Map(rows.map(([number, malformed, ...values]) => [Number(number), { malformed, values }]));
}

/** tshark prints some numbers in hexadecimal. */
const decimal = (text) => text.replace(/0x[0-9a-f]+/g, (hex) => String(Number(hex)));

function textOf(value) {
  if (!Array.isArray(value)) return String(typeof value === 'boolean' ? Number(value) : (value ?? ''));
  return value.length === 0 ? '' : value.map(textOf).filter(Boolean).join();
}

function differences(decoded, { values }) {
  const found = [];
  NAMES.forEach((field, i) => {
    const ours = decoded.mac ? textOf(MAC_FIELDS[field](decoded.mac, decoded)) : '';
    if (ours !== values[i] && decimal(ours) !== decimal(values[i])) {
      found.push({ field, ours, theirs: values[i] });
    }
  });
  return found;
}

/** Every difference that is left, with its reason. A rule that explains nothing fails too. */
const EXPLAINED = [
  {
    why: 'tshark adds the long address that an earlier association gave to a short one',
    files: ['zigbee-join.pcap.gz', 'wireshark-association.pcap.gz'],
    holds: ({ field, ours }, { mac }) => field === 'wpan.src64' && ours === '' && mac.source.length === 6,
  },
  {
    why: 'a termination IE with nothing after it says nothing, and we do not list it',
    files: ['6top-draft07.pcap'],
    holds: ({ field, ours, theirs }) =>
      field === 'wpan.payload_ie.id' && ours === '5' && theirs === '0x0005,0x000f',
  },
  {
    why: "tshark takes draft 07's end of list for the RFC's error, and drops its cells",
    files: ['6top-draft07.pcap'],
    holds: ({ field, theirs }, { sixp }) =>
      /^wpan.6top_.*_offset$/.test(field) && theirs === '' && sixp.result === 'eol',
  },
  {
    why: "tshark takes OpenWSN's slot length for the first time of a full template, and stops there",
    files: ['openwsn-6tisch-zep.pcapng'],
    holds: ({ field, theirs }, { mac }) =>
      field === 'wpan.tsch.timeslot.cca_offset' && theirs === String(mac.payloadIes[0].ies[1].lengthTicks),
  },
  {
    why: 'tshark takes the early draft of 6P for MPX, which now has its IE group',
    files: ['openwsn-6tisch-zep.pcapng'],
    holds: ({ field, theirs }, { sixp }) =>
      sixp?.edition === 'early-draft' &&
      (field === 'wpan.mpx.multiplex_id' || (field.startsWith('wpan.6top_') && theirs === '')),
  },
];

/** Its frames begin with the radio's length byte and have no checksum. tshark can read it only without the byte. */
const WITH_LENGTH_BYTE = 'wireshark-association.pcap.gz';

let folder;
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'meshwright-mac-'));
});
afterAll(() => rmSync(folder, { recursive: true }));

describeWithTshark('the samples, field by field', () => {
  const samples = reference('samples/captures');
  const names = existsSync(samples) ? readdirSync(samples) : [];
  const readings = new Map(names.map((name) => [name, new Map()]));

  // Starting tshark takes longer than most of the files do, so it reads them joined end to end.
  beforeAll(() => {
    const run = (tool, ...args) => execFileSync(tool, args, { encoding: 'utf8' });
    const [trimmed, joined] = [join(folder, 'trimmed.pcap'), join(folder, 'joined.pcapng')];
    run('editcap', '-C', '1', '-L', '-T', 'wpan-nofcs', join(samples, WITH_LENGTH_BYTE), trimmed);
    const files = names.map((name) => (name === WITH_LENGTH_BYTE ? trimmed : join(samples, name)));
    run('mergecap', '-a', '-I', 'none', '-w', joined, ...files);
    const counts = run('capinfos', '-T', '-r', '-c', ...files)
      .trim()
      .split('\n');
    const all = tsharkReads(joined, keyOptions(SAMPLE_KEYS));
    let before = 0;
    names.forEach((name, i) => {
      const count = Number(counts[i].split('\t')[1]);
      for (let number = 1; number <= count; number++) {
        if (all.has(before + number)) readings.get(name).set(number, all.get(before + number));
      }
      before += count;
    });
  });

  it.each(names)('%s', async (name) => {
    const frames = await sampleFrames(name);
    const theirs = readings.get(name);
    expect(frames.map(({ number }) => number)).toEqual([...theirs.keys()]);

    const rules = EXPLAINED.filter(({ files }) => files.includes(name));
    const used = new Set();
    const dissector = new Dissector({ ...NO_DECODING_HINTS, keys: SAMPLE_KEYS });
    const unexplained = frames.flatMap((frame) => {
      const decoded = dissector.dissect(frame);
      return differences(decoded, theirs.get(frame.number)).flatMap((difference) => {
        const rule = rules.find(({ holds }) => holds(difference, decoded));
        if (rule) used.add(rule);
        return rule ? [] : [`${frame.number} ${JSON.stringify(difference)}`];
      });
    });
    expect(unexplained.slice(0, 20)).toEqual([]);
    expect(rules.filter((rule) => !used.has(rule)).map(({ why }) => why)).toEqual([]);
  });
});

describeWithTshark('what we emit', () => {
  /** Each case is the bytes, and what went into them. Returns what tshark read otherwise. */
  function misread(cases, options = []) {
    const writer = new PcapngWriter(join(mkdtempSync(join(folder, 'case-')), 'frames.pcapng'));
    cases.forEach(({ bytes, asn = null }, i) => writer.write(captured(bytes, { number: i + 1, asn })));
    writer.close();
    const theirs = tsharkReads(writer.path, options);
    expect(theirs.size).toBe(cases.length);
    return cases
      .flatMap((meant, i) => {
        const read = theirs.get(i + 1);
        // The one-byte control field of a multipurpose frame has no flags for tshark to show.
        const flagless = (meant.bytes[0] & 0xf) === 5;
        const found = [
          ...differences(meant, read).filter(
            ({ field, ours }) => !(flagless && ours === '0' && /security|pending$|ack_request/.test(field)),
          ),
          ...(read.malformed ? ['malformed'] : []),
        ];
        return found.length > 0 ? [`${toHex(meant.bytes)} ${JSON.stringify(found)}`] : [];
      })
      .slice(0, 12);
  }

  it('is read alike: every type and version of frame', () => {
    const frames = fc.sample(plainFrame, { seed: 1, numRuns: 1000 });
    expect(misread(frames.map((mac) => ({ mac, bytes: emitFrame(mac) })))).toEqual([]);
  });

  it('is read alike: every 6P command and return code', () => {
    const messages = fc
      .sample(sixpExchange, { seed: 2, numRuns: 300 })
      .flatMap(({ request, answer }) => [request, answer])
      // tshark does not match an answer with its request, and so reads the answer to SIGNAL by its length.
      .filter(({ type, payload }) => type === 'request' || payload.length === 0);
    const cases = messages.map((sixp) => {
      const mac = macFrame({ type: 'data', sequence: 1, payloadIes: [sixpIe(sixp)] });
      return { mac, sixp, bytes: emitFrame(mac) };
    });
    expect(misread(cases)).toEqual([]);
  });

  it('is decrypted: every level, with a frame counter or a slot number in the nonce', () => {
    const [{ hex, index }] = SAMPLE_KEYS;
    const key = new CcmKey(fromHex(hex));
    // tshark 4.0 looks for no security header in a multipurpose frame.
    const frames = frameToSeal
      .filter(({ type }) => type !== 'multipurpose')
      .filter(
        (frame) =>
          frame.source?.length > 6 || (frame.source && frame.security.asnInNonce && panOf(frame) !== null),
      );
    const cases = fc.sample(fc.tuple(frames, slotNumber), { seed: 3, numRuns: 600 }).map(([frame, asn]) => {
      const security = { ...frame.security, keyIndex: index };
      const sender =
        frame.source.length > 6 ? addressBytes(frame.source) : shortSender(panOf(frame), frame.source);
      const bytes = sealFrame({ ...frame, security }, key, sender, asn);
      const mic = bytes.subarray(bytes.length - [0, 4, 8, 16][security.level & 3]);
      return { mac: { ...frame, security, mic }, bytes, asn };
    });
    expect(misread(cases, keyOptions([SAMPLE_KEYS[0]]))).toEqual([]);
  });
});
