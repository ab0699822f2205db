import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { arbitraryProject, line, network } from '../../../tests/support/networks';
import { createSimulation } from '../../app/stacks';
import { planProject } from '../../planning/plan-project';
import type { CapturedFrame } from '../../wire/captured-frame';
import { parseFrame } from '../../wire/ieee802154/frame';
import { tschOf } from '../../wire/ieee802154/tsch';
import { parsePacket } from '../../wire/sdn-wise/packet';
import { Sniffer } from './sniffer';

const EPOCH_US = Date.UTC(2025, 0, 1) * 1000;

function decoded(frame: CapturedFrame) {
  const mac = parseFrame(frame.bytes).value;
  return { ...frame, ...mac, tsch: tschOf(mac) };
}

function sniff(project, durationS: number, plan = planProject(project)) {
  const frames = [];
  const simulation = createSimulation(project, plan, 1, (frame) => frames.push(decoded(frame)));
  simulation.advanceTo(durationS);
  return { plan, frames, report: simulation.report() };
}

describe("the twin's sniffer", () => {
  it('hears every transmission of any network, in order and within its slot, and changes nothing', () => {
    fc.assert(
      fc.property(arbitraryProject({ lossy: true }), (project) => {
        const { plan, frames, report } = sniff(project, 25);
        const unheard = createSimulation(project, plan, 1);
        unheard.advanceTo(25);
        expect(report).toEqual(unheard.report());
        expect(frames.filter(({ type }) => type !== 'ack')).toHaveLength(report.radio.transmissions);
        const wrong = frames.filter(
          ({ number, timeUs, asn, bytes }, i) =>
            number !== i + 1 ||
            timeUs < frames[i - 1]?.timeUs ||
            Math.floor((timeUs - EPOCH_US) / (project.tsch.slotMs * 1000)) !== asn ||
            bytes.length > 125,
        );
        expect(wrong).toEqual([]);
      }),
      { seed: 5, numRuns: 6 },
    );
  });

  it('shows the planned cells, one acknowledgement for each delivery, and retries only of lost frames', () => {
    const { plan, frames, report } = sniff(
      network(line(2, 0.7), [{ from: 2, to: 1, deadlineMs: 200, periodMs: 200, reliability: 0.99 }]),
      90,
    );
    const acks = new Map(frames.filter(({ type }) => type === 'ack').map((ack) => [ack.asn, ack]));
    const data = frames.filter(
      ({ payload }) =>
        parsePacket(payload.subarray(6), { headerOrder: 'firmware', tsch: true }).value?.body.type === 'data',
    );
    expect(data.filter(({ asn }) => acks.has(asn))).toHaveLength(report.delivered);
    expect(data.length).toBeGreaterThan(1.2 * report.delivered);

    for (const { asn, channel, source, destination, sequence } of data) {
      const cell = plan.cells.find(({ slot }) => slot === asn % plan.slotframe);
      expect([source, destination, channel]).toEqual([
        '0x0002',
        '0x0001',
        [15, 25, 26, 20][(asn + cell.channel) % 4],
      ]);
      if (acks.has(asn)) {
        expect(acks.get(asn)).toMatchObject({ source: destination, destination: source, sequence, channel });
      }
    }
    // The newest packet goes first, so a retry need not follow the attempt that failed.
    const repeated = data.flatMap(
      ({ sequence }, i) =>
        data.slice(Math.max(0, i - 50), i).findLast((before) => before.sequence === sequence) ?? [],
    );
    expect(repeated.length).toBeGreaterThan(20);
    expect(repeated.filter(({ asn }) => acks.has(asn))).toEqual([]);
  });

  it('gives beacons the slot number, the hops to the root and the slotframe in force', () => {
    const project = network(line(3), [{ from: 3, to: 1, deadlineMs: 500 }], { tsch: { slotMs: 15 } });
    const { plan, frames } = sniff(project, 90);
    const beacons = frames.filter(({ type }) => type === 'beacon');
    expect(beacons.filter(({ asn, tsch }) => tsch.asn !== asn)).toEqual([]);
    expect(beacons[0].tsch).toMatchObject({ joinMetric: 0, slotframes: [{ size: 1, links: [{ slot: 0 }] }] });
    expect(beacons.findLast(({ source }) => source === '0x0003').tsch).toMatchObject({
      joinMetric: 2,
      timeslotUs: 15_000,
      slotframes: [
        {
          size: plan.slotframe,
          links: [
            { slot: 0, options: 15 },
            { slot: 1, options: 15 },
          ],
        },
      ],
    });
  });
});

describe('Sniffer', () => {
  const message = (length = 20) => ({ bytes: new Uint8Array(length), ticket: null });

  /** Each attempt is `[message, to, outcome]`. */
  function heard(attempts, sharedSlots = 2) {
    const frames = [];
    const sniffer = new Sniffer({ slotMs: 15, channels: 4, sharedSlots }, (frame) =>
      frames.push(decoded(frame)),
    );
    attempts.forEach(([sent, to, outcome], asn) => {
      sniffer.hear(asn, { from: 1, to, channel: 15, message: sent }, outcome, {
        advertise: () => ({ hops: null, slotframe: 251 }),
      });
      sniffer.endSlot(asn);
    });
    return frames;
  }
  const sequences = (attempts) =>
    heard(attempts).flatMap(({ type, sequence }) => (type === 'data' ? [sequence] : []));

  it('repeats a number after silence or refusal, but not for another packet or another neighbour', () => {
    const [a, b] = [message(), message()];
    const attempts = [
      [a, 2, 'silence'],
      [b, 2, 'silence'],
      [a, 2, 'nack'],
      [a, 2, 'ack'],
      [b, 3, 'ack'],
      [b, null, 'silence'],
      [b, null, 'silence'],
    ];
    expect(sequences(attempts)).toEqual([0, 1, 0, 0, 2, 3, 4]);
    expect(heard(attempts).flatMap(({ type, tsch }) => (type === 'ack' ? [tsch.nack] : []))).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('does not let a new packet pass for a retry when the counter comes round', () => {
    const numbers = sequences(
      Array.from({ length: 257 }, (_, i) => [message(), i % 256 === 0 ? 2 : 3, 'ack']),
    );
    expect([numbers[0], numbers[256]]).toEqual([0, 1]);
  });

  it('fits every frame in 127 bytes, and gives a keep-alive no payload', () => {
    const frames = heard([0, 110, 111, 116].map((length) => [message(length), 2, 'silence']));
    expect(frames.map(({ bytes }) => bytes.length + 2)).toEqual([11, 127, 122, 127]);
    const [beacon] = heard([[null, null, 'silence']], 200);
    expect(beacon.bytes.length + 2).toSatisfy((length) => length > 122 && length <= 127);
    expect(beacon.tsch.joinMetric).toBe(255);
  });
});
