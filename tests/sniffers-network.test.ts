import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { PcapngWriter } from '../main/formats/capture/write';
import { InputError } from '../shared/input-error';
import { scratchDirectory } from './support/product';
import { dataFrame, eventually, FakeMote, hex, sniffWith, tcpBridge, type Firmware } from './support/pty';

const ANY_PORT = { type: 'listen', host: '127.0.0.1', port: 0 } as const;
const portOf = (name: string) => Number(name.split(':')[1]);
const bridged = (mote: FakeMote) => tcpBridge((socket) => mote.attach({ input: socket, output: socket }));

function udpSocket() {
  const socket = createSocket('udp4');
  onTestFinished(() => void socket.close());
  return socket;
}

describe('a listening sniffer', () => {
  it('takes ZEP of both versions and trailers, and says when datagrams are something else', async () => {
    const { capture, frames, heard, sniffer } = await sniffWith({ endpoint: ANY_PORT });
    const socket = udpSocket();
    const send = (text: string) => socket.send(hex(text), portOf(sniffer().name), '127.0.0.1');
    send('68656c6c6f');
    await eventually(() => expect(sniffer().trouble?.message).toContain('not ZEP'));
    send('45 58 02 01 1a 0001 01 ff 0000000000000000 00000001 00000000000000000000 05 02002a e03b');
    send('45 58 02 02 00000001');
    send('45 58 01 0f 0001 00 ff 00000000000000 05 02002b c4ec');
    send('45 58 01 0f 0001 01 ff 00000000000000 05 02002c 1234');
    await eventually(() => expect(heard()).toEqual(['02002a', '02002b', '02002c']));
    expect(frames).toMatchObject([
      { channel: 26, fcs: 'good', rssi: null },
      { channel: 15, fcs: 'good', rssi: -60 },
      { channel: 15, fcs: 'bad' },
    ]);
    expect(sniffer()).toMatchObject({ protocol: 'zep', noiseBytes: 5, tunable: false, trouble: null });
    await expect(capture.tune(0, 11)).rejects.toThrow('ZEP carries no commands');
    await expect(capture.survey(10)).rejects.toThrow('takes commands');
  });

  it('takes a serial stream over TCP on the same port, from the newest peer', async () => {
    const { heard, sniffer } = await sniffWith({ endpoint: ANY_PORT, channel: 12 });
    for (const [index, firmware] of (['sensniff', 'nrf'] as const).entries()) {
      const socket = connect(portOf(sniffer().name), '127.0.0.1').on('error', () => {});
      const mote = new FakeMote(firmware).attach({ input: socket, output: socket });
      mote.onTuned = () => mote.hear(dataFrame(index));
      await eventually(() => expect(heard()).toContain(dataFrame(index)));
      expect(sniffer()).toMatchObject({ protocol: firmware, channel: 12, reconnections: index });
    }
  });

  it('refuses an address that is in use, for TCP or for UDP', async () => {
    const { port } = await tcpBridge(() => {});
    await expect(sniffWith({ endpoint: { ...ANY_PORT, port } })).rejects.toThrow('the address is in use');
    const socket = udpSocket();
    await once(socket.bind(0, '127.0.0.1'), 'listening');
    await expect(sniffWith({ endpoint: { ...ANY_PORT, port: socket.address().port } })).rejects.toThrow(
      'in use',
    );
  });
});

describe('a sniffer behind a TCP bridge', () => {
  it('is brought back to the channel that it had, though none was asked for', async () => {
    const sockets: Socket[] = [];
    const motes = [new FakeMote('sensniff'), new FakeMote('sensniff')];
    motes[0]!.channel = 13;
    const endpoint = await tcpBridge((socket) =>
      motes[sockets.push(socket) - 1]!.attach({ input: socket, output: socket }),
    );
    const { sniffer } = await sniffWith({ endpoint });
    await eventually(() => expect(sniffer().channel).toBe(13));
    sockets[0]!.resetAndDestroy();
    await eventually(() => expect(motes[1]!.channel).toBe(13));
  });

  it('backs off from a bridge that hangs up at once', async () => {
    const timesMs: number[] = [];
    const endpoint = await tcpBridge((socket) => {
      timesMs.push(performance.now());
      socket.destroy();
    });
    await sniffWith({ endpoint });
    await eventually(() => expect(timesMs.length).toBeGreaterThanOrEqual(4));
    expect(timesMs[3]! - timesMs[2]!).toBeGreaterThan(350);
  });

  it('says at the end that nothing arrived', async () => {
    const { capture, sniffer } = await sniffWith({ endpoint: await tcpBridge((socket) => socket.resume()) });
    await capture.stop();
    expect(sniffer()).toMatchObject({
      state: 'stopped',
      trouble: { message: expect.stringContaining('Nothing arrives') },
    });
  });

  it('tells a quiet channel from a silent device', async () => {
    const { capture, sniffer } = await sniffWith({
      endpoint: await bridged(new FakeMote('sensniff')),
      protocol: 'sensniff',
    });
    await eventually(() => expect(sniffer().channel).toBe(20));
    await capture.stop();
    expect(sniffer().trouble?.message).toBe('The sniffer works, but has heard nothing on channel 20.');
  });

  it('goes on when the recording fails', async () => {
    const mote = new FakeMote('sensniff');
    const { capture, frames, sniffer } = await sniffWith({
      endpoint: await bridged(mote),
      protocol: 'sensniff',
    });
    await eventually(() => expect(sniffer().tunable).toBe(true));
    const path = join(scratchDirectory(), 'air.pcapng');
    const writer = new PcapngWriter(path);
    capture.record(writer, path);
    mote.hear(dataFrame(1));
    await eventually(() => expect(capture.status.recording).toEqual({ path, frames: 1, failure: null }));
    vi.spyOn(writer, 'write').mockImplementation(() => {
      throw new InputError('the disk is full');
    });
    for (const count of [2, 3]) {
      mote.hear(dataFrame(count));
      await eventually(() => expect(frames).toHaveLength(count));
    }
    expect(capture.status.recording).toEqual({ path, frames: 1, failure: 'the disk is full' });
    writer.close();
  });
});

describe('several sniffers', () => {
  async function pair(...firmwares: Firmware[]) {
    const motes = firmwares.map((firmware, i) => Object.assign(new FakeMote(firmware), { channel: 20 + i }));
    const endpoints = await Promise.all(motes.map(bridged));
    const live = await sniffWith(...endpoints.map((endpoint) => ({ endpoint })));
    await eventually(() => {
      expect(live.capture.status.sniffers.map(({ channel }) => channel)).toEqual(
        motes.map(({ channel }) => channel),
      );
      expect(motes.every(({ receiving }) => receiving)).toBe(true);
    });
    return { ...live, motes };
  }

  it('are merged: a copy is left out, and a retransmission is kept', async () => {
    const { capture, motes, frames, heard, sniffer } = await pair('sensniff', 'nrf');
    await capture.tune(0, 21);
    motes[0]!.hear(...[1, 2, 2, 3].map(dataFrame));
    motes[1]!.hear(...[1, 2, 4, 4].map(dataFrame));
    await eventually(() => expect([sniffer(0).frames, sniffer(1).frames]).toEqual([4, 4]));
    await capture.stop();
    expect(heard().sort()).toEqual([1, 2, 2, 3, 4, 4].map(dataFrame));
    expect(frames.map(({ number }) => number)).toEqual([1, 2, 3, 4, 5, 6]);
    expect(new Set(frames.map((frame) => frame.sniffer))).toEqual(new Set([0, 1]));
    expect(capture.status.duplicates).toBe(2);
  });

  it('share a survey, and go back to where each was', async () => {
    const { capture, motes } = await pair('sensniff', 'nrf');
    const visits = motes.map((mote) => {
      const channels: number[] = [];
      mote.onTuned = (channel) => {
        channels.push(channel);
        if (channel === 15) mote.hear(dataFrame(1), dataFrame(2));
        if (channel === 25) mote.hear('02002a');
      };
      return channels;
    });
    await capture.survey(60);
    await eventually(() => expect(capture.status.survey?.current).toBeNull());
    await eventually(() => expect(motes.map(({ channel }) => channel)).toEqual([20, 21]));
    const { channels } = capture.status.survey!;
    expect(channels.filter(({ listenedMs }) => listenedMs >= 60)).toHaveLength(16);
    expect(channels.filter(({ frames }) => frames > 0)).toMatchObject([
      { channel: 15, frames: 2, strongestRssi: -60, pans: ['0xabcd'] },
      { channel: 25, frames: 1, pans: [] },
    ]);
    for (const visited of visits) expect(visited.length).toBeLessThan(16);
  });

  it('end a survey early', async () => {
    const { capture, motes } = await pair('sensniff');
    await capture.survey(3_600_000);
    await eventually(() => expect(motes[0]!.channel).toBe(11));
    await capture.survey(null);
    expect([capture.status.survey?.current, motes[0]!.channel]).toEqual([null, 20]);
  });
});
