import { createSocket } from 'node:dgram';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { openCapture } from '../main/formats/capture/read';
import { NO_DECODING_HINTS as NONE } from '../shared/model/sniffer';
import { connectTo } from './support/api-client';
import { describeWithReference, reference } from './support/needs';
import { example, scratchDirectory, startServe } from './support/product';

const sample = (name: string) => reference(`samples/captures/${name}`);
const KEY = { hex: '242f63dc22a07b4c0af4563c637a2750' };
const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

async function framesIn(path: string) {
  const frames = [];
  for await (const batch of openCapture(path)) frames.push(...batch);
  return frames;
}

describeWithReference('the capture calls', () => {
  let server;
  let temporary;
  beforeAll(async () => {
    temporary = scratchDirectory();
    server = await startServe([], { env: { TMPDIR: temporary } });
  });
  afterAll(() => server.stop());

  async function connect() {
    const client = await connectTo(server);
    onTestFinished(() => client.socket.close());
    const shows = (report) =>
      until(() => expect(client.captures.at(-1)).toMatchObject({ progress: null, report }));
    return { ...client, shows };
  }

  it('keep the open capture when another file cannot be opened, and never write over it', async () => {
    const { api, shows, captures } = await connect();
    copyFileSync(sample('openwsn-6tisch-zep.pcapng'), join(server.cwd, 'a.pcapng'));
    expect(await api.recognise({ path: 'a.pcapng' })).toBe('capture');
    expect(await api.recognise({ path: example('brewery') })).toBe('site');
    await api.openCapture('a.pcapng', NONE);
    await shows({ frames: 53 });
    expect(Object.keys(captures.at(-1).positions)).toHaveLength(3);
    await expect(api.openCapture(example('brewery'), NONE)).rejects.toMatch(/is not a pcap/);
    expect((await api.packets('capture', 'dio', 0, 5)).matching).toBe(25);
    await expect(api.savePackets('capture', '', 'a', { overwrite: true })).rejects.toMatch(
      /is the open capture/,
    );
    expect((await api.observedProject(null)).project.nodes).toHaveLength(3);
  });

  it('take a file in pieces, read it again with a key, and leave no copy behind', async () => {
    const { api, shows } = await connect();
    const bytes = readFileSync(sample('wisun-join-encrypted.pcapng'));
    await api.uploadCapture(0, bytes.toString('base64', 0, 70_001));
    await expect(api.uploadCapture(5, '')).rejects.toMatch(/piece of the file is missing/);
    await api.uploadCapture(70_001, bytes.toString('base64', 70_001));
    await api.openUploadedCapture('dropped.pcapng', NONE);
    await shows({ frames: 1057, counts: { dio: 0 } });
    await api.setDecoding({ ...NONE, keys: [KEY] });
    await shows({ frames: 1057, counts: { dio: 3 } });

    const { path } = await api.savePackets('capture', '', 'saved', { overwrite: false });
    expect(readFileSync(path).includes(Buffer.from(KEY.hex, 'hex'))).toBe(false);
    expect(await api.savePackets('capture', '', 'saved', { overwrite: false })).toEqual({
      status: 'exists',
      path,
    });
    expect(readdirSync(temporary)).toHaveLength(1);
    await api.closeCapture();
    expect(readdirSync(temporary)).toEqual([]);
  });

  it('record every live frame once, those from before the recording too', async () => {
    const { api, shows, statuses } = await connect();
    await api.startSniffing([{ endpoint: { type: 'listen', host: '127.0.0.1', port: 0 } }], NONE);
    const port = await until(() => Number(/\d+$/.exec(statuses.at(-1).sniffers[0].name)[0]));
    const socket = createSocket('udp4');
    onTestFinished(() => socket.close());
    const send = (sequence: number) => {
      const zep = `45580201 1a 0001 00 ff ${'00'.repeat(22)} 05 0200${(0x100 + sequence).toString(16).slice(1)} c4ec`;
      return new Promise((resolve) =>
        socket.send(Buffer.from(zep.replaceAll(' ', ''), 'hex'), port, '127.0.0.1', resolve),
      );
    };
    for (let i = 0; i < 20; i++) await send(i);
    await shows({ frames: 20 });
    const mistyped = { endpoint: { type: 'serial', path: join(server.cwd, 'no-such-port') } };
    await expect(api.startSniffing([mistyped], NONE)).rejects.toMatch(/no such port/i);
    const recording = api.record('live', { overwrite: false });
    for (let i = 20; i < 40; i++) await send(i);
    const { path } = await recording;
    await shows({ frames: 40 });
    await api.stopSniffing();
    expect((await framesIn(path)).map(({ bytes }) => bytes[2])).toEqual([...Array(40).keys()]);
    await api.setDecoding({ ...NONE, keys: [KEY] });
    expect((await api.packets('capture', '', null, 1)).kept).toBe(40);
  });

  it('show the frames of a run', async () => {
    const { api, updates } = await connect();
    await expect(api.packets('simulation', '', 0, 1)).rejects.toMatch(/No simulation/);
    const { project } = await api.openPath(example('slicing-paper'));
    await api.startSimulation(project, 1, { running: true, speed: 20 });
    await until(() => expect(updates.at(-1).report.durationS).toBeGreaterThan(5));
    const { rows } = await api.packets('simulation', 'eb', 0, 1);
    expect(rows).toMatchObject([{ kind: 'eb', source: '0x0001' }]);
    expect(JSON.stringify(await api.packetDetail('simulation', rows[0].number))).toContain('ASN');
  });
});
