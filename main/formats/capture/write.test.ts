import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { collect, dataFrames } from '../../../tests/support/capture-bytes';
import { openCapture } from './read';
import { PcapngWriter } from './write';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof import('node:fs')>();
  return { ...real, writeSync: vi.fn(real.writeSync) };
});

const folder = fs.mkdtempSync(join(tmpdir(), 'meshwright-capture-'));
const path = join(folder, 'air.pcapng');
afterAll(() => fs.rmSync(folder, { recursive: true }));

const PLAIN = { fcs: 'good', truncated: false, channel: 15, rssi: null, lqi: null, asn: null, sniffer: 0 };
const FRAMES = dataFrames(12_000).map((bytes, i) => ({
  ...PLAIN,
  number: i + 1,
  timeUs: i,
  bytes: new Uint8Array(bytes),
}));

function save(frames) {
  const writer = new PcapngWriter(path);
  for (const frame of frames) writer.write(frame);
  writer.close();
}

describe('PcapngWriter', () => {
  it('writes what reads back as the same frames', async () => {
    const frame = fc
      .record({
        timeUs: fc.integer({ min: 0, max: Number.MAX_SAFE_INTEGER }),
        bytes: fc.oneof(
          fc.uint8Array(),
          fc.uint8Array({ minLength: 2047, maxLength: 2047 }).map((bytes) => bytes.fill(0, 9)),
        ),
        fcs: fc.constantFrom('good', 'bad', 'unchecked'),
        truncated: fc.boolean(),
        channel: fc.option(fc.nat(255)),
        rssi: fc.option(fc.integer({ min: -128, max: 127 })),
        lqi: fc.option(fc.nat(255)),
        asn: fc.option(fc.integer({ min: 0, max: 2 ** 40 - 1 })),
        sniffer: fc.nat(15),
      })
      .filter(({ fcs, truncated }) => !(truncated && fcs === 'good'));
    await fc.assert(
      fc.asyncProperty(fc.array(frame, { maxLength: 6 }), async (given) => {
        const frames = given.map((fields, i) => ({ ...fields, number: i + 1 }));
        save(frames);
        expect(await collect(openCapture(path))).toMatchObject({ frames, warnings: [] });
      }),
      { seed: 4, numRuns: 60 },
    );
  });

  it('leaves a valid file at every moment', async () => {
    const writer = new PcapngWriter(path);
    const held = async () => {
      const { frames, warnings } = await collect(openCapture(path));
      expect(warnings).toEqual([]);
      return frames.length;
    };
    expect(await held()).toBe(0);
    for (const frame of FRAMES) writer.write(frame);
    expect(await held()).toBeGreaterThan(0);
    expect(await held()).toBeLessThan(writer.frames);
    writer.flush();
    expect(await held()).toBe(12_000);
    writer.close();
    writer.close();
    expect(() => writer.write(FRAMES[0])).toThrow('it has been closed');
  });

  it('takes back half a block when the disk fills', async () => {
    const writer = new PcapngWriter(path);
    writer.write(FRAMES[0]);
    writer.flush();
    writer.write(FRAMES[1]);
    const real = await vi.importActual<typeof fs>('node:fs');
    vi.mocked(fs.writeSync)
      .mockImplementationOnce((file, bytes) => real.writeSync(file, bytes, 0, 10))
      .mockImplementationOnce(() => {
        throw Object.assign(new Error(), { code: 'ENOSPC' });
      });
    expect(() => writer.flush()).toThrow(`${path}: cannot be written: the disk is full`);
    writer.close();
    expect(writer.frames).toBe(1);
    expect(await collect(openCapture(path))).toMatchObject({ frames: [FRAMES[0]], warnings: [] });
  });

  it('names a path that cannot be written', () => {
    expect(() => new PcapngWriter(join(folder, 'no', 'air'))).toThrow('its folder does not exist');
    expect(() => new PcapngWriter(folder)).toThrow('it is a folder');
  });
});

describe('openCapture', () => {
  it('shows progress, and leaves the bytes of earlier batches alone', async () => {
    save(FRAMES);
    const capture = openCapture(path);
    const [progress, kept] = [[capture.progress], []];
    for await (const batch of capture) {
      progress.push(capture.progress);
      kept.push(...batch.map(({ bytes }) => bytes));
    }
    expect(new Set(progress).size).toBeGreaterThan(4);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect([progress[0], capture.progress]).toEqual([0, 1]);
    expect(Buffer.concat(kept).equals(Buffer.concat(FRAMES.map(({ bytes }) => bytes)))).toBe(true);
  });

  it('uses the given name for what cannot be read', async () => {
    await expect(collect(openCapture(join(folder, 'no'), 'x'))).rejects.toThrow(
      'x: cannot be read: no such file',
    );
    await expect(collect(openCapture(folder, 'x'))).rejects.toThrow('x: cannot be read: it is a folder');
  });

  it.skipIf(process.platform === 'win32')('reads a named pipe', async () => {
    save(FRAMES);
    const pipe = join(folder, 'pipe');
    execFileSync('mkfifo', [pipe]);
    const [{ frames }] = await Promise.all([
      collect(openCapture(pipe)),
      fs.promises.writeFile(pipe, fs.readFileSync(path)),
    ]);
    expect(frames).toHaveLength(12_000);
  });

  it.runIf(process.platform === 'linux')('closes the file when the reader stops early', async () => {
    save(FRAMES);
    const isOpen = () =>
      fs
        .readdirSync('/proc/self/fd')
        .some(
          (fd) =>
            fs.existsSync(`/proc/self/fd/${fd}`) &&
            fs.readlinkSync(`/proc/self/fd/${fd}`) === fs.realpathSync(path),
        );
    const batches = openCapture(path)[Symbol.asyncIterator]();
    await batches.next();
    expect(isOpen()).toBe(true);
    await batches.return();
    expect(isOpen()).toBe(false);
  });
});
