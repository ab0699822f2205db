import { WireError, type ByteReader, type ByteWriter } from '../bytes';

export const WINDOW_BYTES = 5;
/** In the order of their codes. */
export const COMPARISONS = ['==', '!=', '>', '<', '>=', '<='] as const;
export const LOCATIONS = ['none', 'constant', 'packet', 'state'] as const;

export interface Operand {
  location: (typeof LOCATIONS)[number];
  /** The constant, or the offset into the packet or the node's state. */
  value: number;
}

/** One condition of a flow rule. */
export interface Window {
  left: Operand;
  comparison: (typeof COMPARISONS)[number];
  right: Operand;
  sizeBytes: 1 | 2;
}

/** An operand whose location is the two lowest bits of `bits`. */
export function parseOperand(reader: ByteReader, bits: number): Operand {
  return { location: LOCATIONS[bits & 3] ?? 'none', value: reader.u16('operand') };
}

export function locationCode(operand: Operand): number {
  return LOCATIONS.indexOf(operand.location);
}

export function describeOperand({ location, value }: Operand): string {
  if (location === 'none') return 'nothing';
  return location === 'constant' ? String(value) : `${location}[${value}]`;
}

export function describeWindow({ left, comparison, right }: Window): string {
  return `${describeOperand(left)} ${comparison} ${describeOperand(right)}`;
}

export function parseWindow(reader: ByteReader): Window {
  reader.trace?.open('Condition');
  const control = reader.u8('window');
  const comparison = COMPARISONS[control >> 5];
  if (!comparison) throw new WireError(`a window has the unknown comparison ${control >> 5}`);
  const left = parseOperand(reader, control >> 3);
  const right = parseOperand(reader, control >> 1);
  const window: Window = { left, comparison, right, sizeBytes: control & 1 ? 2 : 1 };
  reader.trace?.close(`${describeWindow(window)}, ${window.sizeBytes === 2 ? 'two bytes' : 'one byte'}`);
  return window;
}

export function emitWindow(writer: ByteWriter, { left, comparison, right, sizeBytes }: Window): void {
  const locations = (locationCode(left) << 3) | (locationCode(right) << 1);
  writer.u8((COMPARISONS.indexOf(comparison) << 5) | locations | (sizeBytes - 1));
  writer.u16(left.value).u16(right.value);
}

export function packetEquals(offset: number, sizeBytes: 1 | 2, value: number): Window {
  return {
    left: { location: 'packet', value: offset },
    comparison: '==',
    right: { location: 'constant', value },
    sizeBytes,
  };
}
