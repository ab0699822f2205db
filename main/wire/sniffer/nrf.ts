import { LIMITS } from '../../../shared/limits';
import { CHANNELS } from '../../../shared/model/sniffer';
import { fromHex, toHex } from '../bytes';
import { TRAILER_BYTES } from './reception';

/** The nRF Sniffer for 802.15.4: a shell that takes text commands and prints a line for each frame. */

export type NrfMessage =
  /** `frame` ends in two bytes that may or may not be its FCS. `clockUs` counts from the device's start. */
  | { type: 'frame'; frame: Uint8Array; rssi: number; lqi: number; clockUs: number }
  /** The answer to `channel` without a number. */
  | { type: 'channel'; channel: number };

export type NrfCommand =
  | { type: 'sleep' | 'receive' | 'echo-off' | 'get-channel' | 'blank' }
  | { type: 'set-channel'; channel: number };

const COMMAND_WORDS = {
  sleep: 'sleep',
  receive: 'receive',
  'echo-off': 'shell echo off',
  'get-channel': 'channel',
  blank: '',
};
const FRAME_START = 'received:';
const FRAME_LINE =
  /^received:\s*([\da-f]+)\s+power:\s*(-?\d{1,3})\s+lqi:\s*(\d{1,3})\s+time:\s*(-?\d{1,15})(?!\w)/i;
/** The shell's prompt and its colour and cursor codes. */
// eslint-disable-next-line no-control-regex
const DECORATION = /\x1b\[[\d;]*[a-z]|uart:~\$/gi;
const LONGEST_LINE = 2 * (LIMITS.frameBytes + TRAILER_BYTES) + 256;

/** Its radio has only the 2.4 GHz band. */
export function inBand(channel: number): boolean {
  return channel >= CHANNELS.first && channel <= CHANNELS.last;
}

/** Of a line that is too long, only the end is kept: a frame may follow any amount of noise. */
class LineCutter {
  private held = '';

  get heldBytes(): number {
    return this.held.length;
  }

  push(chunk: Uint8Array): string[] {
    const lines = (this.held + Buffer.from(chunk).toString('latin1'))
      .split(/[\r\n]/)
      .map((line) => line.slice(-LONGEST_LINE));
    this.held = lines.pop() ?? '';
    return lines.filter((line) => line !== '');
  }
}

function messageOf(line: string): NrfMessage | null {
  const [, hex, rssi, lqi, clock] = FRAME_LINE.exec(line) ?? [];
  if (hex === undefined) {
    const plain = line.replace(DECORATION, '').trim();
    return /^\d{1,2}$/.test(plain) ? { type: 'channel', channel: Number(plain) } : null;
  }
  const length = hex.length / 2 - TRAILER_BYTES;
  if (!Number.isInteger(length) || length < 1 || length > LIMITS.frameBytes || Number(lqi) > 255) return null;
  return { type: 'frame', frame: fromHex(hex), rssi: Number(rssi), lqi: Number(lqi), clockUs: Number(clock) };
}

export class NrfDecoder {
  private readonly lines = new LineCutter();
  private unexplainedBytes = 0;

  /** Bytes that belonged to no message, line ends aside. */
  get noiseBytes(): number {
    return this.unexplainedBytes - this.lines.heldBytes;
  }

  push(chunk: Uint8Array): NrfMessage[] {
    for (const byte of chunk) if (byte !== 0x0a && byte !== 0x0d) this.unexplainedBytes++;
    return this.lines.push(chunk).flatMap((whole) => {
      // What comes before the last start is a prompt, noise, or a line that lost its end.
      const line = whole.slice(Math.max(0, whole.lastIndexOf(FRAME_START)));
      const message = messageOf(line);
      if (message) this.unexplainedBytes -= line.length;
      return message ?? [];
    });
  }
}

function lineOf(text: string): Uint8Array {
  return new TextEncoder().encode(`${text}\r\n`);
}

export function emitNrf(message: NrfMessage): Uint8Array {
  if (message.type === 'channel') return lineOf(String(message.channel));
  const { frame, rssi, lqi, clockUs } = message;
  return lineOf(`${FRAME_START} ${toHex(frame)} power: ${rssi} lqi: ${lqi} time: ${clockUs}`);
}

export function emitNrfCommands(...commands: NrfCommand[]): Uint8Array {
  const lines = commands.map((command) =>
    command.type === 'set-channel' ? `channel ${command.channel}` : COMMAND_WORDS[command.type],
  );
  return lineOf(lines.join('\r\n'));
}

/** Reads the host's commands, and ignores every other line. */
export class NrfCommandDecoder {
  private readonly lines = new LineCutter();

  push(chunk: Uint8Array): NrfCommand[] {
    return this.lines.push(chunk).flatMap((line): NrfCommand[] => {
      const words = line.trim().replace(/\s+/g, ' ');
      const channel = /^channel (\d{1,3})$/.exec(words)?.[1];
      if (channel !== undefined) return [{ type: 'set-channel', channel: Number(channel) }];
      const types = Object.keys(COMMAND_WORDS) as (keyof typeof COMMAND_WORDS)[];
      return types.filter((type) => COMMAND_WORDS[type] === words).map((type) => ({ type }));
    });
  }
}
