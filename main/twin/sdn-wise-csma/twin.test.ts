import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ROUTE_UPDATES } from '../../../shared/model/project';
import { csmaHost, scriptedController } from '../../../tests/support/csma-host';
import { arbitraryProject, line, network } from '../../../tests/support/networks';
import { toHex } from '../../wire/bytes';
import { parseFrame } from '../../wire/ieee802154/frame';

const START_S = 20;
const END_S = 70;

const arbitraryRun = fc
  .record({
    project: arbitraryProject({ lossy: true }),
    routeUpdate: fc.constantFrom(...ROUTE_UPDATES),
    payloadBytes: fc.constantFrom(1, 20, 100),
    victim: fc.nat(1000),
    seed: fc.nat(),
  })
  .map(({ project, routeUpdate, payloadBytes, victim, seed }) => {
    const node = (victim % project.nodes.length) + 1;
    const flows = project.flows.slice(0, 4).map((flow) => ({
      ...flow,
      periodMs: 200 + flow.deadlineMs,
      startS: START_S,
      payloadBytes,
    }));
    const events = [
      { atS: 35, type: 'fail', node },
      { atS: 45, type: 'recover', node },
      { atS: 50, type: 'jam', loss: 0.5, durationS: 5 },
    ];
    return { project: { ...project, routeUpdate, flows, events }, seed };
  });

const start = (project, seed, onFrame) =>
  csmaHost(project, { seed, onFrame, onPacket: scriptedController(project) });

describe('the twin of SDN-WISE over CSMA', () => {
  it('counts every packet that came due as delivered, lost or under way, and none twice', () => {
    let deliveries = 0;
    fc.assert(
      fc.property(arbitraryRun, ({ project, seed }) => {
        // What the air and the serial line show to have reached its destination.
        const arrived = new Set();
        let acknowledged = [];
        const host = start(project, seed, ({ bytes, timeUs }) => {
          const { type, sequence, destination, payload } = parseFrame(bytes).value;
          acknowledged = acknowledged.filter(({ ackUs }) => ackUs >= timeUs - 1);
          if (type === 'ack') {
            const frame = acknowledged.find((one) => one.sequence === sequence && one.ackUs <= timeUs + 1);
            if (frame) arrived.add(frame.marking);
            return;
          }
          const packet = host.parse(payload.subarray(6));
          if (packet?.body.type !== 'data' || packet.dst !== Number(destination)) return;
          const ackUs = timeUs + (bytes.length + 8) * 32 + 192;
          acknowledged.push({ sequence, ackUs, marking: toHex(packet.body.payload) });
        });
        // Each flow keeps a phase of its own, which may put its last packet just past the end.
        const expectDue = (reports, timeS) =>
          project.flows.forEach(({ periodMs }, i) => {
            expect([0, 1]).toContain(Math.ceil(((timeS - START_S) * 1000) / periodMs) - reports[i].generated);
          });

        host.until(END_S);
        const { flows } = host.twin.measure();
        expectDue(flows, END_S);
        expect(flows.filter(({ generated, delivered, lost }) => delivered + lost > generated)).toEqual([]);

        host.twin.apply({ type: 'jam' });
        host.wait(1);
        for (const { id } of project.nodes) host.twin.apply({ type: 'fail', node: id });
        host.until(END_S + 32);
        const settled = host.twin.measure();
        expectDue(settled.flows, END_S + 32);
        expect(
          settled.flows.filter(({ generated, delivered, lost }) => delivered + lost !== generated),
        ).toEqual([]);
        for (const { body } of host.heard) if (body.type === 'data') arrived.add(toHex(body.payload));
        expect(settled.delivered).toBe(arrived.size);
        deliveries += arrived.size;
      }),
      { seed: 4, numRuns: 15 },
    );
    expect(deliveries).toBeGreaterThan(500);
  });

  it('gives the same run whatever the steps, with or without a sniffer, and another for another seed', () => {
    fc.assert(
      fc.property(arbitraryRun, fc.integer({ min: 3, max: 3000 }), ({ project, seed }, stepMs) => {
        const [whole, stepped, other] = [
          start(project, seed),
          start(project, seed, () => {}),
          start(project, seed + 1),
        ];
        for (let ms = 0; ms < END_S * 1000; ms += stepMs) stepped.until(ms / 1000);
        for (const host of [whole, stepped, other]) host.until(END_S);
        expect(stepped.twin.measure()).toEqual(whole.twin.measure());
        expect(other.twin.measure()).not.toEqual(whole.twin.measure());
      }),
      { seed: 6, numRuns: 5 },
    );
  });

  it("asks once in each life of the table, on the thesis's flow", () => {
    const requests = ROUTE_UPDATES.map((routeUpdate) => {
      const project = network(line(5), [{ from: 1, to: 5, periodMs: 10_000, startS: 35 }], { routeUpdate });
      const host = start(project, 1);
      host.until(300);
      expect(host.twin.measure()).toMatchObject({ generated: 27, delivered: 27 });
      return [routeUpdate, host.twin.measure().control.request];
    });
    expect(Object.fromEntries(requests)).toEqual({ timer: 5, trickle: 4, controller: 4, confirmed: 1 });
  });

  it('counts the packets of a source that is faster than any radio', () => {
    const { twin, until } = csmaHost(network(line(2), [{ from: 2, to: 1, periodMs: 1, startS: 10 }]));
    until(11);
    const { generated, lost, nodes } = twin.measure();
    expect(generated).toBe(1000);
    expect(lost).toBeGreaterThan(700);
    expect(nodes[1].queued).toBeLessThanOrEqual(16);
  });
});
