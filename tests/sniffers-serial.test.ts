import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { PcapngWriter } from '../main/formats/capture/write';
import { Link } from '../main/links/link';
import { scratchDirectory } from './support/product';
import {
  dataFrame,
  describeWithSocat,
  eventually,
  FakeMote,
  hex,
  plugIn,
  sniffWith,
  type Firmware,
} from './support/pty';
import { describeWithTshark, tsharkFields } from './support/tshark';

const BOTH = ['sensniff', 'nrf'] as const;
const serial = (path: string) => ({ type: 'serial', path }) as const;
const portPath = () => join(scratchDirectory(), 'tty');

async function started(firmware: Firmware, channel?: number) {
  const path = portPath();
  const port = await plugIn(path);
  const mote = new FakeMote(firmware).attach(port);
  const live = await sniffWith({ endpoint: serial(path), channel });
  await eventually(() => {
    expect(live.sniffer()).toMatchObject({ state: 'listening', tunable: true });
    expect(live.sniffer().channel).toBe(mote.channel);
    expect(mote.receiving).toBe(true);
  });
  return { ...live, path, port, mote };
}

describeWithSocat('sniffers on pseudo-terminals', () => {
  it.each([...BOTH, 'sensniff-v1'] as const)(
    'detects %s, and reads split messages among noise',
    async (firmware) => {
      const { mote, frames, heard, sniffer } = await started(firmware, 15);
      const stream = Buffer.concat([
        Buffer.from('Sniffer started\r\n'),
        mote.message(dataFrame(1)),
        hex('00 ff c1 1f 80 7e'),
        mote.message(dataFrame(99)).subarray(0, 12),
        mote.message(dataFrame(2)),
        mote.message(dataFrame(3)),
      ]);
      for (let at = 0; at < stream.length; at += 3) {
        mote.write(stream.subarray(at, at + 3));
        await new Promise((resolve) => setTimeout(resolve));
      }
      await eventually(() => expect(heard()).toEqual([1, 2, 3].map(dataFrame)));
      expect(frames).toMatchObject([1, 2, 3].map((number) => ({ number, channel: 15, rssi: -60, lqi: 108 })));
      expect(Math.abs(frames[0]!.timeUs / 1000 - Date.now())).toBeLessThan(60_000);
      expect(sniffer()).toMatchObject({ protocol: firmware.replace('-v1', ''), frames: 3, trouble: null });
      expect(sniffer().noiseBytes).toBeGreaterThanOrEqual(33);
    },
  );

  it("starts and stops the nRF sniffer as its own tool does, and keeps the device's gaps", async () => {
    const path = portPath();
    const mote = new FakeMote('nrf').attach(await plugIn(path));
    mote.onTuned = () => mote.hear(dataFrame(1), dataFrame(2));
    const { capture, frames } = await sniffWith({ endpoint: serial(path), protocol: 'nrf', channel: 25 });
    await eventually(() => expect(frames).toHaveLength(2));
    expect(frames[1]!.timeUs - frames[0]!.timeUs).toBe(1234);
    await capture.stop();
    const lines = ['', 'sleep', 'shell echo off', 'channel', 'channel 25', 'receive', '', 'sleep', ''];
    await eventually(() => expect(mote.sent.toString().split('\r\n')).toEqual(lines));
  });

  it.each(BOTH)('leaves %s where it is, tunes it, and passes on a refusal', async (firmware) => {
    const { capture, mote, sniffer } = await started(firmware);
    expect(mote.channel).toBe(20);
    await capture.tune(0, 11);
    await eventually(() => expect(mote.channel).toBe(11));
    await expect(capture.tune(0, 40)).rejects.toThrow('refuses channel 40. It stays on channel 11.');
    expect(sniffer()).toMatchObject({ channel: 11, trouble: null });
  });

  it('goes on saying that the first channel was refused, though frames come', async () => {
    const { mote, frames, sniffer } = await started('sensniff', 5);
    mote.hear(dataFrame(1));
    await eventually(() => expect(frames).toMatchObject([{ channel: 20 }]));
    expect(sniffer().trouble?.message).toContain('refuses channel 5');
  });

  it('diagnoses another device, and takes it back when frames come', async () => {
    const path = portPath();
    const { output } = await plugIn(path);
    const { sniffer, frames } = await sniffWith({ endpoint: serial(path) });
    output.write(hex('c0 3f 50 c0'.repeat(10)));
    await eventually(() => expect(sniffer().trouble?.message).toContain('border router'));
    output.write(hex('53 6e 69 66 05 02 00 2a c4 ec'));
    await eventually(() => expect(frames).toHaveLength(1));
    expect(sniffer()).toMatchObject({ protocol: 'sensniff', tunable: false, trouble: null });
  });

  it('says why a port cannot be opened, and lets go of those that could', async () => {
    const path = portPath();
    await expect(sniffWith({ endpoint: serial(path) })).rejects.toThrow(
      `cannot open ${path}: there is no such port`,
    );
    writeFileSync(`${path}.txt`, '');
    await expect(sniffWith({ endpoint: serial(`${path}.txt`) })).rejects.toThrow('it is not a serial port');
    await plugIn(path);
    await expect(sniffWith({ endpoint: serial(path) }, { endpoint: serial(path) })).rejects.toThrow(
      'the port is busy',
    );
    expect((await sniffWith({ endpoint: serial(path) })).sniffer().name).toBe(path);
  });

  it.runIf(process.platform === 'linux')(
    'does not spin on a port that vanishes between two reads',
    async () => {
      const path = portPath();
      const { output, pid } = await plugIn(path);
      const events: string[] = [];
      const link = new Link(serial(path), 115_200, {
        opened: () => events.push('opened'),
        lost: () => events.push('lost'),
        data() {
          // Holding up the thread until socat is dead makes the next read the one that serialport repeats for ever.
          process.kill(pid);
          while (!readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z'));
        },
      });
      onTestFinished(() => link.close());
      await link.open();
      output.write('x');
      await eventually(() => expect(events).toEqual(['opened', 'lost']));
      await eventually(() => expect(process.getActiveResourcesInfo()).not.toContain('FSReqCallback'));
      await plugIn(path);
      await eventually(() => expect(events).toEqual(['opened', 'lost', 'opened']));
    },
  );

  describeWithTshark('unplugging', () => {
    it.each(BOTH)('%s reconnects, retunes, and loses nothing that it received', async (firmware) => {
      const { capture, path, port, mote, heard, sniffer } = await started(firmware);
      const file = `${path}.pcapng`;
      capture.record(new PcapngWriter(file), file);
      await capture.tune(0, 15);
      await eventually(() => expect([mote.channel, mote.receiving]).toEqual([15, true]));

      // The line is busy, and in the middle of a message, when it goes.
      let sent = 0;
      let rest = Buffer.alloc(0);
      const stream = setInterval(() => {
        const message = mote.message(dataFrame(sent++ % 256));
        mote.write(Buffer.concat([rest, message.subarray(0, 10)]));
        rest = message.subarray(10);
      });
      await eventually(() => expect(sniffer().frames).toBeGreaterThan(20));
      await port.unplug().finally(() => clearInterval(stream));
      await eventually(() => expect(sniffer().state).toBe('reconnecting'));
      const before = sniffer().frames;
      await eventually(() => expect(sniffer().trouble?.message).toContain('no such port'));

      const again = new FakeMote(firmware);
      again.onTuned = () => again.hear(dataFrame(200), dataFrame(201));
      again.attach(await plugIn(path));
      const sequences = [...Array.from({ length: before }, (_, i) => i % 256), 200, 201];
      await eventually(() => expect(heard()).toEqual(sequences.map(dataFrame)));
      expect(again.channel).toBe(15);
      expect(sniffer()).toMatchObject({ state: 'listening', channel: 15, reconnections: 1, trouble: null });

      // It is read while it is still open, as after a crash.
      const rows = tsharkFields(file, ['wpan.seq_no', 'wpan-tap.ch_num', 'wpan-tap.rss', '_ws.malformed']);
      expect(rows).toEqual(sequences.map((sequence) => [String(sequence), '15', '-60', '']));
    });
  });
});
