import { counted } from '../../../shared/units';
import { ByteWriter, hexOf, WireError, type ByteReader } from '../bytes';
import { emitLongIe, MAX_LONG_BYTES, parseDescriptor } from './ie';
import { flagNames } from './wording';

/** The elements inside an MLME IE (IEEE 802.15.4-2015, 7.4.4). Those of TSCH are read; the rest are kept. */

/** Figure 7-54. 6P gives its cell options the same three lowest bits. */
export const LINK_OPTIONS = { transmit: 1, receive: 2, shared: 4, timekeeping: 8, priority: 16 } as const;

export interface TschLink {
  slot: number;
  channelOffset: number;
  /** A sum of `LINK_OPTIONS`. */
  options: number;
}

export interface TschSlotframe {
  handle: number;
  size: number;
  links: TschLink[];
}

export interface TimeslotIe {
  type: 'timeslot';
  /** 0 is the standard's template. */
  id: number;
  /** Empty, or the twelve times of Figure 7-56. The last is the length of the slot. */
  timingsUs: number[];
  /** OpenWSN's own 3-byte form gives only the length of the slot, in ticks of a 32,768 Hz clock. */
  lengthTicks: number | null;
}

export type NestedIe =
  | { type: 'synchronisation'; asn: number; joinMetric: number }
  | { type: 'slotframes'; slotframes: TschSlotframe[] }
  | TimeslotIe
  /** `description` is empty where the ID alone names the sequence. */
  | { type: 'hopping'; id: number; description: Uint8Array }
  | { type: 'other'; long: boolean; id: number; content: Uint8Array };

const SYNCHRONISATION = 0x1a;
const SLOTFRAMES = 0x1b;
const TIMESLOT = 0x1c;
const HOPPING = 0x9;
const MAX_SHORT_BYTES = 0xff;

const SHORT_NAMES: Record<number, string> = {
  [SYNCHRONISATION]: 'TSCH synchronisation',
  [SLOTFRAMES]: 'TSCH slotframes and links',
  [TIMESLOT]: 'TSCH timeslot',
  0x1d: 'Hopping timing',
  0x1e: 'Enhanced beacon filter',
  0x1f: 'MAC metrics',
  0x20: 'All MAC metrics',
};
const LONG_NAMES: Record<number, string> = { 0x8: 'Vendor-specific', [HOPPING]: 'Channel hopping' };

const TIMINGS = [
  'CCA offset',
  'CCA duration',
  'transmit offset',
  'receive offset',
  'delay before listening for the acknowledgement',
  'delay before acknowledging',
  'wait for a frame',
  'wait for the acknowledgement',
  'turnaround',
  'longest acknowledgement',
  'longest frame',
  'timeslot length',
];
/** The last two times take three bytes each where either needs them. */
const FIRST_WIDE_TIMING = 10;

function parseLink(reader: ByteReader): TschLink {
  reader.trace?.open('Link');
  const slot = reader.u16le('timeslot');
  const channelOffset = reader.u16le('channel offset');
  const options = reader.u8('link options');
  reader.trace?.show(flagNames(options, Object.keys(LINK_OPTIONS)));
  reader.trace?.close(`slot ${slot}, channel offset ${channelOffset}`);
  return { slot, channelOffset, options };
}

function parseSlotframe(reader: ByteReader): TschSlotframe {
  reader.trace?.open('Slotframe');
  const handle = reader.u8('handle');
  const size = reader.u16le('slotframe size');
  const links = reader.list(reader.u8('link count'), parseLink);
  reader.trace?.close(`${counted(size, 'slot')}, ${counted(links.length, 'link')}`);
  return { handle, size, links };
}

function parseTimeslot(reader: ByteReader): TimeslotIe {
  const id = reader.u8('template');
  if (reader.remaining === 0) return { type: 'timeslot', id, timingsUs: [], lengthTicks: null };
  if (reader.remaining === 2) {
    const lengthTicks = reader.u16le('timeslot length');
    reader.trace?.show(`${lengthTicks} ticks at 32,768 Hz (OpenWSN's own form)`);
    return { type: 'timeslot', id, timingsUs: [], lengthTicks };
  }
  const wide = reader.remaining > 2 * TIMINGS.length;
  const timingsUs = TIMINGS.map((name, i) => {
    const timeUs = reader.uintle(wide && i >= FIRST_WIDE_TIMING ? 3 : 2, name);
    reader.trace?.show(`${timeUs} µs`);
    return timeUs;
  });
  return { type: 'timeslot', id, timingsUs, lengthTicks: null };
}

function parseContent(reader: ByteReader, long: boolean, id: number): NestedIe {
  if (long && id === HOPPING && reader.remaining > 0) {
    return { type: 'hopping', id: reader.u8('hopping sequence'), description: reader.rest('description') };
  }
  switch (id) {
    case SYNCHRONISATION:
      return {
        type: 'synchronisation',
        asn: reader.uintle(5, 'absolute slot number'),
        joinMetric: reader.u8('join metric'),
      };
    case SLOTFRAMES:
      return { type: 'slotframes', slotframes: reader.list(reader.u8('slotframe count'), parseSlotframe) };
    case TIMESLOT:
      return parseTimeslot(reader);
    default:
      return { type: 'other', long, id, content: reader.rest('content') };
  }
}

export function parseNestedIes(reader: ByteReader): NestedIe[] {
  const ies: NestedIe[] = [];
  while (reader.remaining > 0) {
    const high = reader.peek(1) ?? 0;
    const long = high >= 0x80;
    const id = long ? (high >> 3) & 0xf : high;
    reader.trace?.open((long ? LONG_NAMES : SHORT_NAMES)[id] ?? `Nested IE ${hexOf(id)}`);
    const length = parseDescriptor(reader, id, long ? MAX_LONG_BYTES : MAX_SHORT_BYTES, long);
    const content = reader.part(length, 'nested IE');
    ies.push(parseContent(content, long, id));
    // A later edition may append fields, which a receiver skips.
    if (content.remaining > 0) content.rest('further content');
    reader.trace?.close();
  }
  return ies;
}

function emitTimeslot(writer: ByteWriter, { id, timingsUs, lengthTicks }: TimeslotIe): void {
  if (timingsUs.length !== 0 && timingsUs.length !== TIMINGS.length) {
    throw new WireError(`a timeslot template has ${TIMINGS.length} times`);
  }
  writer.u8(id);
  if (lengthTicks !== null) writer.u16le(lengthTicks);
  const wide = timingsUs.some((timeUs) => timeUs > 0xffff);
  timingsUs.forEach((timeUs, i) => writer.uintle(wide && i >= FIRST_WIDE_TIMING ? 3 : 2, timeUs));
}

/** Returns the element's ID. */
function emitContent(writer: ByteWriter, ie: NestedIe): number {
  switch (ie.type) {
    case 'synchronisation':
      writer.uintle(5, ie.asn).u8(ie.joinMetric);
      return SYNCHRONISATION;
    case 'slotframes':
      writer.u8(ie.slotframes.length);
      for (const { handle, size, links } of ie.slotframes) {
        writer.u8(handle).u16le(size).u8(links.length);
        for (const link of links) writer.u16le(link.slot).u16le(link.channelOffset).u8(link.options);
      }
      return SLOTFRAMES;
    case 'timeslot':
      emitTimeslot(writer, ie);
      return TIMESLOT;
    case 'hopping':
      writer.u8(ie.id).bytes(ie.description);
      return HOPPING;
    case 'other':
      writer.bytes(ie.content);
      return ie.id;
  }
}

export function emitNestedIes(ies: NestedIe[]): Uint8Array {
  const writer = new ByteWriter();
  for (const ie of ies) {
    const body = new ByteWriter();
    const id = emitContent(body, ie);
    const content = body.finish();
    if (ie.type === 'hopping' || (ie.type === 'other' && ie.long)) emitLongIe(writer, id, content);
    else writer.u8(content.length).u8(id).bytes(content);
  }
  return writer.finish();
}
