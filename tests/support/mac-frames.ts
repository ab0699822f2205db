import fc from 'fast-check';
import type { CapturedFrame } from '../../main/wire/captured-frame';
import { macFrame, type MacFrame } from '../../main/wire/ieee802154/frame';
import { SIXP_COMMANDS, SIXP_RESULTS, sixpMessage } from '../../main/wire/sixtop/message';

/** Generators of every valid IEEE 802.15.4 frame and 6P message. */

export function captured(bytes: Uint8Array, fields: Partial<CapturedFrame> = {}): CapturedFrame {
  const unknown = { channel: null, rssi: null, lqi: null, asn: null };
  return { number: 1, timeUs: 0, bytes, fcs: 'good', truncated: false, sniffer: 0, ...unknown, ...fields };
}

const record = <T>(model: { [K in keyof T]: fc.Arbitrary<T[K]> }) =>
  fc.record(model, { noNullPrototype: true });
const tagged = <T>(type: string, model: { [K in keyof T]: fc.Arbitrary<T[K]> }) =>
  record(model).map((fields) => ({ type, ...fields }));
const few = <T>(item: fc.Arbitrary<T>, maxLength = 3) => fc.array(item, { maxLength });
const exactly = (length: number) => fc.uint8Array({ minLength: length, maxLength: length });
const hex = (value: number, digits: number) => value.toString(16).padStart(digits, '0');

const u4 = fc.nat(0xf);
const u8 = fc.nat(0xff);
const u16 = fc.nat(0xffff);
const content = fc.uint8Array({ maxLength: 12 });
const shortAddress = u16.map((value) => `0x${hex(value, 4)}`);
export const longAddress = exactly(8).map((bytes) => [...bytes].map((byte) => hex(byte, 2)).join(':'));
const address = fc.oneof(fc.constant(null), shortAddress, longAddress);
export const slotNumber = fc.integer({ min: 0, max: 2 ** 40 - 1 });

/** The unknown elements use IDs that the standard leaves reserved. */
const headerIe = fc.oneof(
  tagged('time-correction', { correctionUs: fc.integer({ min: -2048, max: 2047 }), nack: fc.boolean() }),
  tagged('other', { id: fc.integer({ min: 0x60, max: 0x7d }), content }),
);

const timings = (most: number) =>
  fc
    .tuple(fc.array(u16, { minLength: 10, maxLength: 10 }), fc.nat(most), fc.nat(most))
    .map((parts) => parts.flat());
const link = record({ slot: u16, channelOffset: u16, options: fc.nat(31) });
const nestedIe = fc.oneof(
  tagged('synchronisation', { asn: slotNumber, joinMetric: u8 }),
  tagged('slotframes', { slotframes: few(record({ handle: u8, size: u16, links: few(link) }), 2) }),
  tagged('timeslot', {
    id: u8,
    timingsUs: fc.oneof(fc.constant([]), timings(0xffff), timings(0xffffff)),
    lengthTicks: fc.constant(null),
  }),
  tagged('hopping', { id: u8, description: content }),
  tagged('other', { long: fc.constant(false), id: fc.integer({ min: 0x50, max: 0x7f }), content }),
  tagged('other', { long: fc.constant(true), id: fc.integer({ min: 0xa, max: 0xf }), content }),
);
const payloadIe = fc.oneof(
  tagged('mlme', { ies: fc.array(nestedIe, { minLength: 1, maxLength: 4 }) }),
  tagged('other', { group: fc.integer({ min: 0x6, max: 0xe }), content }),
);

const beacon = record({
  beaconOrder: u4,
  superframeOrder: u4,
  finalCapSlot: u4,
  batteryLifeExtension: fc.boolean(),
  panCoordinator: fc.boolean(),
  associationPermit: fc.boolean(),
  gtsPermit: fc.boolean(),
  gts: few(record({ address: shortAddress, startSlot: u4, slots: u4, receive: fc.boolean() })),
  pendingAddresses: fc.tuple(few(shortAddress), few(longAddress)).map((lists) => lists.flat()),
});

const command = fc.oneof(
  tagged('association-request', { capabilities: u8 }),
  tagged('association-response', { shortAddress, status: fc.nat(2) }),
  tagged('disassociation', { reason: fc.constantFrom(1, 2) }),
  tagged('realignment', { pan: u16, coordinator: shortAddress, channel: u8, shortAddress }),
  tagged('other', { id: fc.constantFrom(4, 5, 6, 7) }),
);

/** IEEE 802.15.4-2015, Table 7-2, and the rule before it: which PAN IDs may go with which addresses. */
function allowedPans(type: string, version: number, destination: string | null, source: string | null) {
  if (type === 'multipurpose') return ['', 'd'];
  if (destination && source) {
    return version === 2 && destination.length > 6 && source.length > 6 ? ['', 'd'] : ['d', 'ds'];
  }
  const plain = destination ? 'd' : source ? 's' : '';
  return version < 2 ? [plain] : ['', plain || 'd'];
}

/** 7.5 prescribes the addresses of each command. */
function commandAddressing(command, version: number, [node, coordinator]: string[], pan: number) {
  const everyone = { destinationPan: 0xffff, destination: '0xffff' };
  if (command.id === 7) return { ...everyone, sourcePan: null, source: null };
  if (command.id === 6) return { ...everyone, sourcePan: null, source: node };
  if (command.type === 'realignment') return { ...everyone, sourcePan: pan, source: coordinator };
  const joining = command.type === 'association-request' && version < 2;
  return { destinationPan: pan, destination: coordinator, sourcePan: joining ? 0xffff : null, source: node };
}

export const plainFrame: fc.Arbitrary<MacFrame> = record({
  type: fc.constantFrom('beacon', 'data', 'ack', 'command', 'multipurpose'),
  version: fc.constantFrom(0, 1, 2, 2),
  pending: fc.boolean(),
  ackRequest: fc.boolean(),
  sequence: fc.option(u8),
  destination: address,
  source: address,
  pans: fc.tuple(u8, u16, u16),
  ends: fc.tuple(longAddress, longAddress),
  headerIes: few(headerIe),
  payloadIes: few(payloadIe, 2),
  beacon,
  command,
  payload: fc.uint8Array({ maxLength: 40, size: 'max' }),
}).map(({ pans: [choice, destinationPan, sourcePan], ends, ...fields }) => {
  const { type } = fields;
  const version = type === 'multipurpose' ? 2 : fields.version;
  const modern = version === 2;
  const bare = type === 'ack' && !modern;
  const [destination, source] = bare ? [null, null] : [fields.destination, fields.source];
  const allowed = allowedPans(type, version, destination, source);
  const pans = allowed[choice % allowed.length];
  return macFrame({
    ...fields,
    version,
    destination,
    source,
    destinationPan: pans.includes('d') ? destinationPan : null,
    sourcePan: pans.includes('s') ? sourcePan : null,
    sequence: modern ? fields.sequence : (fields.sequence ?? 0),
    headerIes: modern ? fields.headerIes : [],
    payloadIes: modern ? fields.payloadIes : [],
    beacon: type === 'beacon' && !modern ? fields.beacon : null,
    command: type === 'command' ? fields.command : null,
    payload: bare || type === 'command' ? new Uint8Array(0) : fields.payload,
    ...(type === 'command' && commandAddressing(fields.command, version, ends, destinationPan)),
  });
});

/** A frame in the clear, with the security header that is to protect it. */
export const frameToSeal: fc.Arbitrary<MacFrame> = fc
  .tuple(
    plainFrame.filter(({ version, type }) => version === 2 || (version === 1 && type !== 'ack')),
    record({
      level: fc.integer({ min: 1, max: 7 }),
      frameCounter: fc.nat(2 ** 32 - 1),
      asnInNonce: fc.boolean(),
      keyIndex: fc.option(u8),
      keySource: fc.oneof(exactly(0), exactly(4), exactly(8)),
    }),
  )
  .map(([frame, security]) => {
    const tsch = frame.version === 2 && security.asnInNonce;
    const keySource = security.keyIndex === null ? new Uint8Array(0) : security.keySource;
    const frameCounter = tsch ? null : security.frameCounter;
    return { ...frame, security: { ...security, frameCounter, asnInNonce: tsch, keySource } };
  });

const cells = few(record({ slot: u16, channelOffset: u16 }), 4);

/** A request of any command, and an answer to it with any return code. */
export const sixpExchange = record({
  command: fc.constantFrom(...SIXP_COMMANDS),
  result: fc.oneof(fc.constant('success'), fc.constantFrom(...Object.keys(SIXP_RESULTS))),
  answerType: fc.constantFrom('response', 'confirmation'),
  sfid: u8,
  sequence: u8,
  metadata: u16,
  cellOptions: fc.nat(7),
  count: u8,
  range: record({ offset: u16, maxCells: u16 }),
  cells,
  candidates: cells,
  payload: content,
}).map(({ command, result, answerType, sfid, sequence, metadata, cellOptions, count, ...body }) => {
  const { range, cells, candidates, payload } = body;
  const [asked, answered] = {
    add: [{ cellOptions, cellCount: count, cells }, { cells: candidates }],
    delete: [{ cellOptions, cellCount: count, cells }, { cells }],
    relocate: [{ cellOptions, cellCount: cells.length, cells, candidates }, { cells: candidates }],
    count: [{ cellOptions }, { cellCount: metadata }],
    list: [{ cellOptions, range }, { cells }],
    signal: [{ payload }, { payload }],
    clear: [{}, {}],
  }[command];
  const shared = { command, sfid, sequence };
  const succeeded = result === 'success' || (result === 'eol' && command === 'list');
  return {
    request: sixpMessage({ type: 'request', ...shared, metadata, ...asked }),
    answer: sixpMessage({ type: answerType, ...shared, result, ...(succeeded ? answered : {}) }),
  };
});
