import type { Address } from '../../../shared/model/packets';
import { hexOf, type ByteReader, type ByteWriter } from '../bytes';
import { emitAddress, parseAddress, parsePan, SHORT_ADDRESS } from './address';
import { flagNames } from './wording';

/** MAC commands (IEEE 802.15.4-2015, 7.5). Whatever follows the fields below is the frame's payload. */
export type MacCommand =
  | { type: 'association-request'; capabilities: number }
  | { type: 'association-response'; shortAddress: Address; status: number }
  | { type: 'disassociation'; reason: number }
  | { type: 'realignment'; pan: number; coordinator: Address; channel: number; shortAddress: Address }
  /** One with no fields, one that is not read, or one whose fields are encrypted. */
  | { type: 'other'; id: number };

const IDS = {
  'association-request': 1,
  'association-response': 2,
  disassociation: 3,
  realignment: 8,
} as const;

/** Table 7-49. */
const NAMES: Record<number, string> = {
  0x01: 'Association request',
  0x02: 'Association response',
  0x03: 'Disassociation notice',
  0x04: 'Data request',
  0x05: 'PAN ID conflict notice',
  0x06: 'Orphan notice',
  0x07: 'Beacon request',
  0x08: 'Coordinator realignment',
  0x09: 'Guaranteed slot request',
  0x13: 'DSME association request',
  0x14: 'DSME association response',
  0x20: 'RIT data request',
  0x23: 'RIT data response',
  0x24: 'Vendor-specific command',
};

const CAPABILITIES = [
  'can be PAN coordinator',
  'full-function device',
  'mains powered',
  'listens when idle',
  'fast association',
  '',
  'can secure frames',
  'wants a short address',
];
const FAST_ASSOCIATION = 0x80;
const STATUSES: Record<number, string> = {
  0: 'accepted',
  1: 'refused: the PAN is full',
  2: 'refused: access denied',
  3: 'refused: the hopping offset is taken',
  [FAST_ASSOCIATION]: 'accepted',
};
const REASONS: Record<number, string> = { 1: 'the coordinator sends the node away', 2: 'the node leaves' };

export function commandId(command: MacCommand): number {
  return command.type === 'other' ? command.id : IDS[command.type];
}

export function commandName(id: number): string {
  return NAMES[id] ?? `MAC command ${hexOf(id)}`;
}

export function describeStatus(status: number): string {
  return STATUSES[status] ?? `refused with status ${hexOf(status)}`;
}

export function describeReason(reason: number): string {
  return REASONS[reason] ?? `reason ${hexOf(reason)}`;
}

/** The short address that a command gives to the frame's destination. `0xfffe` and `0xffff` mean none. */
export function assignedAddress(command: MacCommand | null): Address | null {
  const granted =
    command?.type === 'realignment' ||
    (command?.type === 'association-response' && (command.status & ~FAST_ASSOCIATION) === 0);
  return granted && Number(command.shortAddress) < 0xfffe ? command.shortAddress : null;
}

export function parseCommandId(reader: ByteReader): number {
  const id = reader.u8('command');
  reader.trace?.show(commandName(id));
  return id;
}

/** Apart from the ID, because before 2015 the ID is sent in the clear and the fields are encrypted. */
export function parseCommandFields(reader: ByteReader, id: number): MacCommand {
  switch (id) {
    case IDS['association-request']: {
      const capabilities = reader.u8('capabilities');
      reader.trace?.show(flagNames(capabilities, CAPABILITIES));
      return { type: 'association-request', capabilities };
    }
    case IDS['association-response']: {
      const shortAddress = parseAddress(reader, SHORT_ADDRESS, 'short address');
      const status = reader.u8('status');
      reader.trace?.show(describeStatus(status));
      return { type: 'association-response', shortAddress, status };
    }
    case IDS.disassociation: {
      const reason = reader.u8('reason');
      reader.trace?.show(describeReason(reason));
      return { type: 'disassociation', reason };
    }
    case IDS.realignment:
      return {
        type: 'realignment',
        pan: parsePan(reader, 'PAN ID'),
        coordinator: parseAddress(reader, SHORT_ADDRESS, 'coordinator'),
        channel: reader.u8('channel'),
        shortAddress: parseAddress(reader, SHORT_ADDRESS, 'short address'),
      };
    default:
      return { type: 'other', id };
  }
}

export function emitCommandFields(writer: ByteWriter, command: MacCommand): void {
  if (command.type === 'association-request') writer.u8(command.capabilities);
  else if (command.type === 'disassociation') writer.u8(command.reason);
  else if (command.type === 'association-response') {
    emitAddress(writer, command.shortAddress);
    writer.u8(command.status);
  } else if (command.type === 'realignment') {
    emitAddress(writer.u16le(command.pan), command.coordinator);
    emitAddress(writer.u8(command.channel), command.shortAddress);
  }
}
