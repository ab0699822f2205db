import { LIMITS } from '../../../shared/limits';
import { ByteWriter, WireError } from '../bytes';
import { TRAILER_BYTES } from './reception';

/** The messages of sensniff: magic, version, command, length and data. The legacy layout has only frames. */

export type SensniffVersion = 1 | 2;
export type SensniffLayout = SensniffVersion | 'legacy';

export type SensniffMessage =
  /** `frame` ends in its two-byte trailer. */
  | { type: 'frame'; layout: SensniffLayout; frame: Uint8Array }
  | { type: 'channel' | 'lowest' | 'highest'; layout: SensniffVersion; channel: number }
  | { type: 'refused'; layout: SensniffVersion };

export type SensniffCommand =
  | { type: 'get-channel' | 'get-lowest' | 'get-highest'; version: SensniffVersion }
  | { type: 'set-channel'; version: SensniffVersion; channel: number };

export const MAGIC = [0xc1, 0x1f, 0xfe, 0x72];
/** "Snif". */
const LEGACY_MAGIC = [0x53, 0x6e, 0x69, 0x66];
const MESSAGE_CODES = { frame: 0x00, channel: 0x01, lowest: 0x02, highest: 0x03, refused: 0x7f };
const MESSAGE_TYPES = Object.keys(MESSAGE_CODES) as SensniffMessage['type'][];
const COMMAND_CODES: Record<SensniffVersion, Partial<Record<SensniffCommand['type'], number>>> = {
  1: { 'get-channel': 0x81, 'set-channel': 0x82 },
  2: { 'get-channel': 0x81, 'get-lowest': 0x82, 'get-highest': 0x83, 'set-channel': 0x84 },
};
/** With the trailer. */
const LONGEST_FRAME = { legacy: 127, 1: 255, 2: LIMITS.frameBytes + TRAILER_BYTES };

/** Where a message's data lies. */
export interface Header {
  type: SensniffMessage['type'];
  layout: SensniffLayout;
  dataAt: number;
  end: number;
}

/** `short` if the bytes end too soon to tell. */
export function magicAt(bytes: Uint8Array, at: number): boolean | 'short' {
  const magic = bytes[at] === MAGIC[0] ? MAGIC : LEGACY_MAGIC;
  for (let i = 0; i < magic.length; i++) {
    if (at + i >= bytes.length) return 'short';
    if (bytes[at + i] !== magic[i]) return false;
  }
  return true;
}

function checked(
  type: Header['type'],
  layout: SensniffLayout,
  dataAt: number,
  length: number,
): Header | null {
  const fits =
    type === 'frame'
      ? length > TRAILER_BYTES && length <= LONGEST_FRAME[layout]
      : length === (type === 'refused' ? 0 : 1);
  return fits ? { type, layout, dataAt, end: dataAt + length } : null;
}

/** Null if no device would send these bytes. Either magic may come with any layout. */
export function headerAt(bytes: Uint8Array, at: number): Header | 'short' | null {
  const magic = magicAt(bytes, at);
  if (magic === false) return null;
  const version = bytes[at + 4];
  if (version === undefined) return 'short';
  if (version !== 1 && version !== 2) return checked('frame', 'legacy', at + 5, version);
  // The length field is as many bytes wide as the version's number.
  const dataAt = at + 6 + version;
  if (dataAt > bytes.length) return 'short';
  const type = MESSAGE_TYPES.find((name) => MESSAGE_CODES[name] === bytes[at + 5]);
  const length = bytes.subarray(at + 6, dataAt).reduce((value, byte) => value * 256 + byte, 0);
  return type ? checked(type, version, dataAt, length) : null;
}

export function messageOf(bytes: Uint8Array, { type, layout, dataAt, end }: Header): SensniffMessage {
  if (type === 'frame' || layout === 'legacy') {
    return { type: 'frame', layout, frame: new Uint8Array(bytes.subarray(dataAt, end)) };
  }
  return type === 'refused' ? { type, layout } : { type, layout, channel: bytes[dataAt] ?? 0 };
}

export function emitSensniff(message: SensniffMessage): Uint8Array {
  const { type, layout } = message;
  const data = type === 'frame' ? message.frame : type === 'refused' ? [] : [message.channel];
  if (data.length > LONGEST_FRAME[layout]) throw new WireError(`a frame of ${data.length} bytes is too long`);
  const writer = new ByteWriter();
  if (layout === 'legacy') writer.bytes(LEGACY_MAGIC).u8(data.length);
  else writer.bytes(MAGIC).u8(layout).u8(MESSAGE_CODES[type]).uint(layout, data.length);
  return writer.bytes(data).finish();
}

/** A command that carries no data has no length field either. */
export function emitSensniffCommand(command: SensniffCommand): Uint8Array {
  const { type, version } = command;
  const code = COMMAND_CODES[version][type];
  if (code === undefined) throw new WireError(`version ${version} has no ${type} command`);
  const writer = new ByteWriter().bytes(MAGIC).u8(version).u8(code);
  if (type === 'set-channel') writer.uint(version, 1).u8(command.channel);
  return writer.finish();
}

export type HeardCommand = SensniffCommand | { type: 'unknown'; version: SensniffVersion };

/** Reads the host's commands as a device does, byte by byte. */
export class SensniffCommandDecoder {
  private pending: number[] = [];

  push(chunk: Uint8Array): HeardCommand[] {
    const commands: HeardCommand[] = [];
    for (const byte of chunk) {
      this.pending.push(byte);
      let command = this.first();
      for (; command === null; command = this.first()) this.pending.shift();
      if (command === 'short') continue;
      commands.push(command);
      this.pending = [];
    }
    return commands;
  }

  /** A device drops a command that stays half received. */
  reset(): void {
    this.pending = [];
  }

  private first(): HeardCommand | 'short' | null {
    if (magicAt(Uint8Array.from(this.pending), 0) === false) return null;
    const [version, code, ...rest] = this.pending.slice(MAGIC.length);
    if (version === undefined) return 'short';
    if ((version !== 1 && version !== 2) || code === MAGIC[0]) return null;
    if (code === undefined) return 'short';
    const codes = COMMAND_CODES[version];
    const type = (Object.keys(codes) as SensniffCommand['type'][]).find((name) => codes[name] === code);
    if (type !== 'set-channel') return { type: type ?? 'unknown', version };
    const lengthOfOne = version === 1 ? [1] : [0, 1];
    if (rest.slice(0, version).some((byte, i) => byte !== lengthOfOne[i])) return null;
    const channel = rest[version];
    return channel === undefined ? 'short' : { type, version, channel };
  }
}
