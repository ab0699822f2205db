import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { onTestFinished, vi } from 'vitest';
import { LiveCapture } from '../../main/app/sniffing/live-capture';
import type { CapturedFrame } from '../../main/wire/captured-frame';
import type { SnifferSettings } from '../../shared/model/sniffer';
import { describeNeeding } from './needs';

/** Pseudo-terminals, and sniffer motes that share no code with the product. */

export const describeWithSocat = describeNeeding('socat', spawnSync('socat', ['-V']).status === 0);

/** Waits until the check no longer throws. The limit is only for a test that has failed. */
export function eventually<T>(check: () => T | Promise<T>) {
  return vi.waitFor(check, { timeout: 60_000, interval: 10 });
}

async function socat(paths: string[], ...others: string[]) {
  const child = spawn('socat', [...paths.map((path) => `pty,raw,echo=0,link=${path}`), ...others]);
  const exited = once(child, 'exit');
  child.stdin.on('error', () => {});
  const unplug = async () => {
    child.kill('SIGTERM');
    await exited;
  };
  onTestFinished(unplug);
  await vi.waitUntil(() => paths.every((path) => existsSync(path)), { timeout: 60_000, interval: 10 });
  return { input: child.stdout, output: child.stdin, pid: child.pid!, unplug };
}

/** A serial port at `path`, whose other end is the test. */
export const plugIn = (path: string) => socat([path], 'STDIO');
/** Two serial ports that are joined by a cable. */
export const nullModem = (a: string, b: string) => socat([a, b]);

export const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const byte = (value: number) => value.toString(16).padStart(2, '0');

/** A data frame from 0x0002 to 0x0001 in PAN 0xabcd, in hexadecimal. */
export const dataFrame = (sequence: number) => `6188${byte(sequence)}cdab0100020000112233`;

export type Firmware = 'sensniff' | 'sensniff-v1' | 'nrf';

export class FakeMote {
  channel = 20;
  receiving: boolean;
  /** All that the host has sent. */
  sent = Buffer.alloc(0);
  /** Called whenever it starts to listen on a channel. */
  onTuned: (channel: number) => void = () => {};
  private unread = '';
  private output: Writable | null = null;
  private clockUs = 5_000_000;

  constructor(private readonly firmware: Firmware) {
    this.receiving = firmware !== 'nrf';
  }

  attach({ input, output }: { input: Readable; output: Writable }) {
    this.output = output;
    input.on('data', (chunk: Buffer) => {
      this.sent = Buffer.concat([this.sent, chunk]);
      this.unread += chunk.toString('latin1');
      while (this.firmware === 'nrf' ? this.obeyLine() : this.obeyMessage());
    });
    return this;
  }

  write(bytes: Uint8Array | string) {
    this.output!.write(bytes);
  }

  /** How it reports a frame, at -60 dBm and quality 108. */
  message(frame: string) {
    if (this.firmware !== 'nrf') return this.sensniff('00', `${frame}c4ec`);
    return Buffer.from(`received: ${frame}0000 power: -60 lqi: 108 time: ${(this.clockUs += 1234)}\r\n`);
  }

  hear(...frames: string[]) {
    this.write(Buffer.concat(frames.map((frame) => this.message(frame))));
  }

  private sensniff(command: string, data: string) {
    const length = byte(data.length / 2);
    return hex(
      this.firmware === 'sensniff'
        ? `c11ffe72 02 ${command} 00${length} ${data}`
        : `c11ffe72 01 ${command} ${length} ${data}`,
    );
  }

  private obeyMessage() {
    const [version, set] = this.firmware === 'sensniff' ? ['\x02', '\x84\x00\x01'] : ['\x01', '\x82\x01'];
    const match = new RegExp(`\xc1\x1f\xfe\x72${version}(?:\x81|${set}([^]))`).exec(this.unread);
    if (!match) return false;
    this.unread = this.unread.slice(match.index + match[0].length);
    const wanted = match[1]?.charCodeAt(0);
    const refused = wanted !== undefined && (wanted < 11 || wanted > 26);
    if (!refused) this.channel = wanted ?? this.channel;
    this.write(
      refused && this.firmware === 'sensniff'
        ? this.sensniff('7f', '')
        : this.sensniff('01', byte(this.channel)),
    );
    if (wanted !== undefined && !refused) this.onTuned(this.channel);
    return true;
  }

  private obeyLine() {
    const end = this.unread.indexOf('\r\n');
    if (end < 0) return false;
    const line = this.unread.slice(0, end);
    this.unread = this.unread.slice(end + 2);
    this.write('\x1b[1;32muart:~$ \x1b[m');
    if (line === 'channel') this.write(`${this.channel}\r\n`);
    if (/^channel \d+$/.test(line)) this.channel = Number(line.slice(8));
    if (line === 'sleep' || line === 'receive') this.receiving = line === 'receive';
    if (line === 'receive') this.onTuned(this.channel);
    return true;
  }
}

/** A serial bridge on a free loopback port. */
export async function tcpBridge(connected: (socket: Socket) => void) {
  const server = createServer((socket) => connected(socket.setNoDelay().on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { type: 'connect', host: '127.0.0.1', port: (server.address() as AddressInfo).port } as const;
}

/** A live capture that stops with the test. */
export async function sniffWith(...sniffers: SnifferSettings[]) {
  const frames: CapturedFrame[] = [];
  const capture = await LiveCapture.start(sniffers, {
    frames: (batch) => frames.push(...batch),
    status: () => {},
  });
  onTestFinished(() => capture.stop());
  return {
    capture,
    frames,
    heard: () => frames.map(({ bytes }) => Buffer.from(bytes).toString('hex')),
    sniffer: (index = 0) => capture.status.sniffers[index]!,
  };
}
