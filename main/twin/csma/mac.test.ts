import { describe, expect, it } from 'vitest';
import { projectSchema } from '../../../shared/model/project';
import { parseFrame } from '../../wire/ieee802154/frame';
import { Device } from '../device';
import { CsmaMac } from './mac';
import { createCsmaWorld } from './world';

const EPOCH_US = Date.UTC(2025, 0, 1) * 1000;

/** Bare MACs on links `[a, b, pdr, rssi]`. A message is `{ bytes }`, its payload's length. */
function bench(links, seed = 1) {
  const project = projectSchema.parse({
    version: 1,
    stack: 'sdn-wise',
    nodes: [...new Set(links.flatMap(([a, b]) => [a, b]))].map((id) => ({ id, role: 'root' })),
    links: links.map(([a, b, pdr = 1, rssi = -70]) => ({ a, b, pdr, rssi })),
  });
  const [frames, received, lost] = [[], [], []];
  const world = createCsmaWorld(project, seed, ({ timeUs, bytes }) => {
    const startUs = timeUs - EPOCH_US;
    // 250 kbit/s, with 6 bytes before the frame and 2 of checksum after it.
    frames.push({ ...parseFrame(bytes).value, startUs, endUs: startUs + (bytes.length + 8) * 32 });
  });
  const [macs, meters] = [{}, {}];
  for (const node of project.nodes) {
    const device = new Device(world, project, node, () => ({ stop: () => {} }));
    meters[node.id] = device.meter;
    macs[node.id] = new CsmaMac(world, device, {
      payloadOf: (_, { bytes }) => new Uint8Array(bytes),
      isControl: () => false,
      onMessage: (message, from) => received.push({ message, from, at: node.id }),
      onLost: (message) => lost.push(message),
    });
  }
  const wait = (ms) => world.clock.runUntil(world.clock.nowMs + ms);
  /** Runs `start` every 250 ms, which is long enough for all retries. */
  const rounds = (count, start) => {
    for (let round = 0; round < count; round++) {
      start();
      wait(250);
    }
  };
  const saturate = (senders, to, bytes, forMs) => {
    for (let ms = 0; ms < forMs; ms += 5) {
      for (const id of senders) while (macs[id].queued < 8) macs[id].send(to, { bytes });
      wait(5);
    }
  };
  return { world, macs, meters, frames, received, lost, wait, rounds, saturate };
}

const distinct = (values) => [...new Set(values)].sort((a, b) => a - b);
/** 0 to 7 backoff periods of 320 µs, then 128 µs of assessment and 192 µs of turnaround. */
const accessUs = (afterUs = 0) => Array.from({ length: 8 }, (_, periods) => afterUs + 320 * periods + 320);
const HIDDEN = [
  [1, 2],
  [1, 3],
];
const IN_EARSHOT = [...HIDDEN, [2, 3]];

describe('unslotted CSMA-CA', () => {
  it("keeps the standard's times for channel access and the acknowledgement", () => {
    const { macs, frames, rounds } = bench([[1, 2]]);
    rounds(100, () => macs[2].send(1, { bytes: 30 }));
    const [data, acks] = ['data', 'ack'].map((type) => frames.filter((frame) => frame.type === type));
    expect(distinct(data.map(({ startUs }) => startUs % 250_000))).toEqual(accessUs());
    expect(distinct(acks.map(({ startUs }, i) => startUs - data[i].endUs))).toEqual([192]);
    expect(distinct(acks.map(({ startUs, endUs }) => endUs - startUs))).toEqual([352]);
    expect(acks.map(({ sequence }) => sequence)).toEqual(data.map(({ sequence }) => sequence));
  });

  it.each([
    [7, 192],
    [8, 640],
  ])('leaves a frame with %i bytes of payload a space of %i µs', (bytes, spaceUs) => {
    const { frames, saturate } = bench([[1, 2]]);
    saturate([2], null, bytes, 500);
    expect(distinct(frames.slice(1).map(({ startUs }, i) => startUs - frames[i].endUs))).toEqual(
      accessUs(spaceUs),
    );
  });

  it('tries four times, 864 µs and a new backoff apart, and then drops the frame', () => {
    const { macs, frames, lost, rounds } = bench([[1, 2, 0]]);
    rounds(50, () => macs[2].send(1, { bytes: 30 }));
    expect([frames.length, lost.length]).toEqual([200, 50]);
    const gapsUs = frames.flatMap(({ startUs }, i) => (i % 4 ? [startUs - frames[i - 1].endUs] : []));
    expect(distinct(gapsUs)).toEqual(accessUs(864));
  });

  it('gives up on a busy channel after five assessments, with exponents 3, 4, 5, 5 and 5', () => {
    const { world, macs, frames, lost } = bench([[1, 2]]);
    const assessedMs = [];
    world.air.wasClear = () => !assessedMs.push(world.clock.nowMs % 250);
    for (let round = 1; round <= 300; round++) {
      macs[2].send(1, { bytes: 30 });
      world.clock.runUntil(round * 250);
    }
    expect([frames.length, lost.length, assessedMs.length]).toEqual([0, 300, 1500]);
    const periods = assessedMs.map((ms, i) =>
      Math.round((ms - (i % 5 ? assessedMs[i - 1] : 0) - 0.128) / 0.32),
    );
    const longest = [0, 1, 2, 3, 4].map((nth) => Math.max(...periods.filter((_, i) => i % 5 === nth)));
    expect(longest).toEqual([7, 15, 31, 31, 31]);
  });

  it('carries 135 kbit/s on one link, as the times of the standard add up to', () => {
    const { received, saturate } = bench([[1, 2]]);
    saturate([2], 1, 116, 10_000);
    const cycleUs = 3.5 * 320 + 128 + 192 + 133 * 32 + 192 + 352 + 640;
    expect(received.length / (10e6 / cycleUs)).toBeCloseTo(1, 1.7);
  });

  it('takes pdr as the chance of one attempt, acknowledgement included', () => {
    const { macs, frames, received, lost, rounds } = bench([[1, 2, 0.4]]);
    rounds(2000, () => macs[2].send(1, { bytes: 30 }));
    expect(received.length / 2000).toBeCloseTo(1 - 0.6 ** 4, 1.3);
    expect(received.length + lost.length).toBe(2000);
    expect(frames.filter(({ type }) => type === 'ack')).toHaveLength(received.length);
  });

  /** The share of rounds in which two broadcasts, handed over at once, both miss node 1. */
  function collisionRate(links, bytes) {
    const { macs, received, rounds } = bench(links);
    rounds(2000, () => [2, 3].forEach((id) => macs[id].send(null, { bytes })));
    return 1 - received.filter(({ at }) => at === 1).length / 4000;
  }

  it('lets two neighbours collide only when they draw the same of eight backoffs', () => {
    expect(collisionRate(IN_EARSHOT, 10)).toBeCloseTo(1 / 8, 1.3);
  });

  it('lets hidden terminals collide whenever their frames overlap', () => {
    // 864 µs overlap unless the backoffs differ by 3 or more, as 30 of the 64 pairs do.
    expect(collisionRate(HIDDEN, 10)).toBeCloseTo(34 / 64, 1.2);
    expect(collisionRate(HIDDEN, 100)).toBe(1);
  });

  it('lets a frame survive that is 3 dB above the sum of the others', () => {
    const survivors = (...rssis) => {
      const { macs, received, rounds } = bench(rssis.map((rssi, i) => [1, i + 2, 1, rssi]));
      rounds(20, () => rssis.forEach((_, i) => macs[i + 2].send(null, { bytes: 100 })));
      return distinct(received.map(({ from }) => from));
    };
    expect([survivors(-66, -70), survivors(-68, -70), survivors(-66, -70, -70)]).toEqual([[2], [], []]);
  });

  it('hears nothing while it sends', () => {
    const { macs, frames, received, rounds } = bench([[1, 2]]);
    rounds(200, () => [1, 2].forEach((id) => macs[id].send(null, { bytes: 10 })));
    const together = frames.filter(({ startUs }, i) => startUs === frames[i - 1]?.startUs).length;
    expect(together).toBeGreaterThan(10);
    expect(received).toHaveLength(frames.length - 2 * together);
  });

  it('acknowledges a repeated frame again, but hands it up once', () => {
    // Node 3 cannot hear node 1, and so tramples on its acknowledgements at node 2.
    const { macs, frames, received, lost, rounds } = bench([
      [1, 2],
      [2, 3],
    ]);
    rounds(300, () => {
      macs[2].send(1, { bytes: 10 });
      macs[3].send(null, { bytes: 10 });
    });
    const messages = received.filter(({ at }) => at === 1).map(({ message }) => message);
    expect([messages.length, new Set(messages).size]).toEqual([300, 300]);
    expect(frames.filter(({ type }) => type === 'ack').length).toBeGreaterThan(320);
    expect(lost.filter((message) => messages.includes(message))).toEqual([]);
  });

  it('does not take a new frame for a repeat when the sequence number comes round', () => {
    const { macs, received, wait } = bench(HIDDEN);
    for (let i = 0; i <= 256; i++) {
      macs[1].send(i % 256 === 0 ? 2 : 3, { bytes: 1 });
      wait(4);
    }
    expect(received.filter(({ at }) => at === 2)).toHaveLength(2);
  });

  it('holds 16 frames, and loses them when it stops, the one on the air too', () => {
    const { macs, frames, received, lost, wait } = bench([[1, 2]]);
    for (let i = 0; i < 20; i++) macs[2].send(1, { bytes: 116 });
    expect([macs[2].queued, lost.length]).toEqual([16, 4]);
    wait(3);
    macs[2].stop();
    wait(100);
    expect([frames.length, received.length, lost.length]).toEqual([1, 0, 20]);
  });

  it('is jammed on channel 26 alone, and for as long as the jam lasts', () => {
    const { world, macs, received, rounds } = bench([[1, 2]]);
    const through = (channels) => {
      world.medium.jam({ type: 'jam', channels, durationS: 1 });
      rounds(10, () => macs[2].send(1, { bytes: 10 }));
      return received.splice(0).length;
    };
    expect([through([25]), through([26])]).toEqual([10, 6]);
  });

  it('has the radio on all the time, sending or not', () => {
    const { meters, saturate } = bench([[1, 2]]);
    saturate([2], 1, 116, 1000);
    const [receiver, sender] = [meters[1].read(), meters[2].read()];
    for (const { radioMs } of [receiver, sender]) expect(radioMs).toBeCloseTo(1000, 6);
    expect(sender.chargeUc).not.toBeCloseTo(receiver.chargeUc, 0);
  });
});
