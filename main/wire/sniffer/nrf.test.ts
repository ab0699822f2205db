import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromHex } from '../bytes';
import { DeviceClock } from './device-clock';
import { emitNrf, emitNrfCommands, NrfCommandDecoder, NrfDecoder } from './nrf';

const RUNS = { seed: 2, numRuns: Number(process.env.PROPERTY_RUNS ?? 200) };
const LINE = 'received: 02002ae03b power: -60 lqi: 108 time: 123456789';
const ACK = {
  type: 'frame',
  frame: fromHex('02002ae03b'),
  rssi: -60,
  lqi: 108,
  clockUs: 123_456_789,
} as const;
const decode = (text: string) => new NrfDecoder().push(Buffer.from(text, 'latin1'));

describe("the nRF sniffer's lines", () => {
  it('reads and writes a frame', () => {
    expect(decode(`${LINE}\r\n`)).toEqual([ACK]);
    expect(Buffer.from(emitNrf(ACK)).toString()).toBe(`${LINE}\r\n`);
  });

  it('looks past the prompt, and allows any white space and a negative time', () => {
    const line =
      '\x1b[1;32muart:~$ \x1b[m\x1b[8D\x1b[Jreceived:\t02002AE03B  power:  -60 lqi: 108  time: -5 \n';
    expect(decode(line)).toEqual([{ ...ACK, clockUs: -5 }]);
    expect(decode('\x1b[1;32muart:~$ \x1b[m26\r\n')).toEqual([{ type: 'channel', channel: 26 }]);
  });

  it.each([
    LINE.replace('02002a', '02002'),
    LINE.replace('02002a', ''),
    LINE.replace('108', '999'),
    `${LINE}0000000000`,
  ])('counts "%s" as noise', (line) => {
    const decoder = new NrfDecoder();
    expect(decoder.push(Buffer.from(`${line}\r\n`))).toEqual([]);
    expect(decoder.noiseBytes).toBe(line.length);
  });

  it('finds every frame behind noise and half lines, however the stream is split', () => {
    const part = fc.record({
      message: fc.record({
        type: fc.constant('frame' as const),
        frame: fc.uint8Array({ minLength: 3, maxLength: 127 }),
        rssi: fc.integer({ min: -128, max: 20 }),
        lqi: fc.nat(255),
        clockUs: fc.integer({ min: -(2 ** 31), max: 2 ** 40 }),
      }),
      noise: fc.uint8Array({ maxLength: 30 }),
      half: fc.nat(LINE.length),
    });
    fc.assert(
      fc.property(fc.array(part), fc.integer({ min: 1, max: 300 }), (parts, size) => {
        const stream = Buffer.concat(
          parts.flatMap(({ message, noise, half }) => [
            noise,
            Buffer.from(LINE.slice(0, half)),
            emitNrf(message),
          ]),
        );
        const decoder = new NrfDecoder();
        const found = [];
        for (let at = 0; at < stream.length; at += size) {
          found.push(...decoder.push(stream.subarray(at, at + size)));
        }
        expect(found.filter(({ type }) => type === 'frame')).toEqual(parts.map(({ message }) => message));
      }),
      RUNS,
    );
  });

  it('holds little of an endless line, and finds the frame at its end', () => {
    const decoder = new NrfDecoder();
    for (let i = 0; i < 100; i++) decoder.push(new Uint8Array(10_000));
    expect(decoder.noiseBytes).toBeGreaterThan(995_000);
    expect(decoder.push(Buffer.from(`${LINE}\n`))).toEqual([ACK]);
    expect(decoder.noiseBytes).toBe(1_000_000);
  });

  it('writes and reads commands', () => {
    const commands = [
      { type: 'sleep' },
      { type: 'echo-off' },
      { type: 'set-channel', channel: 15 },
      { type: 'receive' },
    ] as const;
    const bytes = emitNrfCommands(...commands);
    expect(Buffer.from(bytes).toString()).toBe('sleep\r\nshell echo off\r\nchannel 15\r\nreceive\r\n');
    const decoder = new NrfCommandDecoder();
    expect(
      [...Buffer.from('help\r\n'), ...bytes].flatMap((byte) => decoder.push(Uint8Array.of(byte))),
    ).toEqual(commands);
  });
});

describe("a device's clock", () => {
  const WALL_US = 1.7e15;
  const timesOf = (...frames: [clockUs: number, arrivedUs: number][]) => {
    const clock = new DeviceClock();
    return frames.map(([clockUs, arrivedUs]) => clock.timeUs(clockUs, WALL_US + arrivedUs) - WALL_US);
  };

  it("starts at the wall's time and keeps the device's gaps, through a signed or unsigned wrap", () => {
    expect(timesOf([5000, 0], [6192, 9000], [3_600_005_000, 9001])).toEqual([0, 1192, 3_600_000_000]);
    expect(timesOf([2 ** 31 - 100, 0], [-(2 ** 31) + 900, 20], [-(2 ** 31) + 1000, 30])).toEqual([
      0, 1000, 1100,
    ]);
    expect(timesOf([2 ** 32 - 100, 0], [900, 20])).toEqual([0, 1000]);
    expect(timesOf([-100, 0], [900, 20])).toEqual([0, 1000]);
  });

  it('counts the wraps of a long silence', () => {
    expect(timesOf([100, 0], [200, 3 * 2 ** 32])).toEqual([0, 3 * 2 ** 32 + 100]);
  });

  it('goes back to the wall after a restart, and passes over a frame with no stamp', () => {
    expect(timesOf([900e6, 0], [2e6, 5e6], [2e6 + 700, 5e6 + 9])).toEqual([0, 5e6, 5e6 + 700]);
    expect(timesOf([10e6, 0], [20e6, 600e6])).toEqual([0, 600e6]);
    expect(timesOf([900e6, 0], [0, 1000], [900e6 + 2000, 5000])).toEqual([0, 1000, 2000]);
  });

  it.each([40e-6, -40e-6])('stays with the wall for a day at a drift of %s', (drift) => {
    const frames = Array.from({ length: 8640 }, (_, i): [number, number] => [
      (1 + Math.round(i * 10e6 * (1 + drift))) % 2 ** 32,
      i * 10e6,
    ]);
    expect(Math.abs(timesOf(...frames).at(-1)! - frames.at(-1)![1])).toBeLessThan(60_000);
  });
});
