import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startEmulator, type EmulatorSettings } from '../main/app/sniffing/emulator';
import { PcapngWriter } from '../main/formats/capture/write';
import { reference } from './support/needs';
import { runCli, scratchDirectory, spawnCli } from './support/product';
import {
  dataFrame,
  describeWithSocat,
  eventually,
  FakeMote,
  hex,
  nullModem,
  sniffWith,
  tcpBridge,
} from './support/pty';
import { describeWithTshark, tsharkFields } from './support/tshark';

async function emulate(...args: string[]) {
  const emulator = spawnCli(['emulate', ...args]);
  const sniff = await eventually(() => /meshwright (sniff .*)\n/.exec(emulator.output.stdout)![1]!);
  return { ...emulator, sniff: sniff.split(' ') };
}

/** One frame on each of these channels, 100 ms apart. */
function hoppingCapture(...channels: number[]) {
  const path = join(scratchDirectory(), 'hopping.pcapng');
  const writer = new PcapngWriter(path);
  const radio = { fcs: 'good', truncated: false, rssi: -71, lqi: 90, asn: null, sniffer: 0 } as const;
  channels.forEach((channel, i) => {
    writer.write({
      ...radio,
      number: i + 1,
      timeUs: 1.7e15 + i * 100_000,
      bytes: hex(dataFrame(i)),
      channel,
    });
  });
  writer.close();
  return path;
}

describeWithTshark('emulate to sniff', () => {
  const SAMPLE = reference('samples/captures/contiki-ng-rpl-nonstoring-coap.pcap');
  const FIELDS = ['wpan.seq_no', 'wpan.src64', 'wpan.fcs', 'icmpv6.code'];

  it('gives the report of "inspect", and a recording in which tshark finds the same frames', async () => {
    const emulator = await emulate('--sniffer', SAMPLE, '--speed', 'max');
    const file = join(scratchDirectory(), 'air.pcapng');
    const [live, stored] = await Promise.all([
      runCli([...emulator.sniff, '--count', '533', '-o', file, '--json']),
      runCli(['inspect', SAMPLE, '--json']),
    ]);
    const report = JSON.parse(live.stdout);
    expect(report).toMatchObject({ frames: 533, counts: JSON.parse(stored.stdout).counts });
    expect(report.live).toMatchObject({
      sniffers: [{ protocol: 'sensniff', noiseBytes: 0 }],
      recording: { frames: 533 },
    });
    expect(tsharkFields(file, FIELDS)).toEqual(tsharkFields(SAMPLE, FIELDS));
    emulator.child.kill('SIGTERM');
    expect([live.status, (await emulator.ended).status]).toEqual([0, 0]);
  });

  describeWithSocat('on a serial cable', () => {
    it("loses nothing at full speed, and the nRF's clock carries the capture's times", async () => {
      const folder = scratchDirectory();
      const [mote, host, file] = ['mote', 'host', 'air.pcapng'].map((name) => join(folder, name)) as [
        string,
        string,
        string,
      ];
      await nullModem(mote, host);
      await emulate(SAMPLE, '--sniffer', 'nrf', '--serial', mote, '--speed', 'max');
      const { stdout } = await runCli(['sniff', '--serial', host, '--count', '533', '-o', file, '--quiet']);
      expect(stdout).toContain(`Recorded 533 frames in ${file}.`);
      const spanS = (path: string) => Number(tsharkFields(path, ['frame.time_relative']).at(-1)![0]);
      expect(spanS(file)).toBeCloseTo(spanS(SAMPLE), 1);
    });
  });
});

describe('sniff', () => {
  it('prints the frames that match as they come, and the report at an interrupt', async () => {
    const sniff = spawnCli(['sniff', '--listen', '0', '--filter', 'channel:15']);
    const address = await eventually(() => /^(127\.0\.0\.1:\d+): listening/.exec(sniff.output.stderr)![1]!);
    await emulate(hoppingCapture(20, 15, 20, 15), '--sniffer', 'zep', '--connect', address);
    const numbers = () => sniff.output.stdout.split('\n').map((line) => parseInt(line));
    await eventually(() => expect(numbers()).toEqual([2, 4, NaN]));
    sniff.child.kill('SIGINT');
    const { status, stdout } = await sniff.ended;
    expect(stdout).toMatch(/127\.0\.0\.1:\d+ +zep +15 +4 /);
    expect(status).toBe(0);
  });

  it('ends after a survey, and names the busiest channel', async () => {
    const mote = new FakeMote('sensniff');
    mote.onTuned = (channel) => channel === 17 && mote.hear(dataFrame(1));
    const { port } = await tcpBridge((socket) => mote.attach({ input: socket, output: socket }));
    const { stdout, stderr, status } = await runCli([
      'sniff',
      '--connect',
      `127.0.0.1:${port}`,
      '--survey',
      '0.03',
    ]);
    expect(stdout).toMatch(/17 .* 1 +-60 dBm +0xabcd[^]*--channel 17/);
    expect(stderr).not.toContain('heard nothing');
    expect([status, mote.channel]).toEqual([0, 20]);
  });

  it('replaces a recording only when told to, and makes none for a port that is wrong', async () => {
    const cwd = scratchDirectory();
    writeFileSync(join(cwd, 'old.pcapng'), 'precious');
    const refused = await runCli(['sniff', '--listen', '0', '-o', 'old.pcapng'], { cwd });
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
    expect((await runCli(['sniff', '--serial', 'absent', '-o', 'new.pcapng'], { cwd })).stderr).toContain(
      'no such port',
    );
    expect([readFileSync(join(cwd, 'old.pcapng'), 'utf8'), existsSync(join(cwd, 'new.pcapng'))]).toEqual([
      'precious',
      false,
    ]);
    const forced = await runCli(
      ['sniff', '--listen', '0', '-o', 'old.pcapng', '--force', '--duration', '0.01'],
      { cwd },
    );
    expect(forced.stdout).toContain('Recorded 0 frames');
  });

  it.each([
    ['sniff', /name a sniffer/],
    ['sniff --listen 0 --channel 11,12', /2 values for 1 sniffer/],
    ['sniff --listen 0 -o absent/air.pcapng', /cannot be written/],
    ['emulate site.mesh.json --loop', /go with --sniffer/],
    ['emulate a.pcap --sniffer nordic', /sensniff, nrf or zep/],
  ])('refuses "%s" in one line', async (line, message) => {
    const { status, stdout, stderr } = await runCli(line.split(' '));
    expect([status, stdout, stderr.split('\n').length]).toEqual([2, '', 2]);
    expect(stderr).toMatch(message);
  });
});

describe('the emulator', () => {
  async function playing(settings: Partial<EmulatorSettings>) {
    const emulator = await startEmulator({
      path: hoppingCapture(15, 20, 20, 15, 20),
      protocol: 'sensniff',
      endpoint: { type: 'listen', host: '127.0.0.1', port: 0 },
      speed: Infinity,
      loop: false,
      allChannels: false,
      wait: true,
      ...settings,
    });
    const passes: number[] = [];
    const running = emulator.run(({ sent }) => passes.push(sent));
    onTestFinished(async () => {
      emulator.stop();
      await running;
    });
    return {
      passes,
      endpoint: { ...(emulator.endpoint as { host: string; port: number }), type: 'connect' } as const,
    };
  }

  it.each(['sensniff', 'nrf'] as const)(
    'as %s plays the busiest channel, and to the next host the tuned one',
    async (protocol) => {
      const { endpoint } = await playing({ protocol });
      const first = await sniffWith({ endpoint, protocol });
      await eventually(() => expect(first.heard()).toEqual([1, 2, 4].map(dataFrame)));
      expect(first.frames[0]).toMatchObject({ channel: 20, rssi: -71, lqi: 90 });
      await first.capture.stop();
      const second = await sniffWith({ endpoint, protocol, channel: 15 });
      await eventually(() => expect(second.heard()).toEqual([0, 3].map(dataFrame)));
    },
  );

  it('plays all channels in a loop, no faster than it is told to', async () => {
    const { endpoint } = await playing({ allChannels: true, loop: true, speed: 5 });
    const startUs = Date.now() * 1000;
    const { heard, frames } = await sniffWith({ endpoint, protocol: 'sensniff' });
    await eventually(() => expect(heard().slice(0, 7)).toEqual([0, 1, 2, 3, 4, 0, 1].map(dataFrame)));
    expect(frames[6]!.timeUs - startUs).toBeGreaterThan(280_000);
  });

  it("answers sensniff's commands, and plays to a silent host if it need not wait", async () => {
    const { endpoint } = await playing({ wait: false, channel: 15 });
    let received = '';
    const socket = connect(endpoint).on('data', (chunk) => (received += chunk.toString('hex')));
    const frames = [0, 3].map((i) => `c11ffe720200000f${dataFrame(i)}b9da`).join('');
    await eventually(() => expect(received).toBe(frames));
    socket.write(
      hex('c11ffe72 02 82  c11ffe72 02 83  c11ffe72 02 84 0001 05  c11ffe72 02 90  c11ffe72 02 81'),
    );
    const answers = ['0200010b', '0300011a', '7f0000', '7f0000', '0100010f'].map(
      (answer) => `c11ffe7202${answer}`,
    );
    await eventually(() => expect(received).toBe(frames + answers.join('')));
    socket.destroy();
  });
});
