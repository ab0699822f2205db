import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { flowsOf } from '../../shared/model/defaults';
import { arbitraryProject, line, network, run } from '../../tests/support/networks';
import { planProject } from '../planning/plan-project';
import { createSimulation } from './stacks';

describe('on perfect links', () => {
  it("every admitted flow runs, loses nothing, and stays within the planner's bounds", () => {
    let checked = 0;
    fc.assert(
      fc.property(arbitraryProject({ lossy: false }), fc.nat(), (project, seed) => {
        const plan = planProject(project);
        const simulation = createSimulation(project, plan, seed);
        while (simulation.report().serviceS === null && simulation.timeS < 300) {
          simulation.advanceTo(simulation.timeS + 5);
        }
        simulation.advanceTo(simulation.timeS + 30);
        for (const [i, measured] of simulation.report().flows.entries()) {
          const planned = plan.flows[i];
          const { deadlineMs, periodMs = deadlineMs } = project.flows[i];
          expect(measured.began).toBe(planned.admitted);
          if (!planned.admitted) continue;
          checked++;
          expect(measured).toMatchObject({ lost: 0, deadlineMisses: 0, longGaps: 0, borrowed: 0 });
          expect(measured.delivered).toBeGreaterThanOrEqual(Math.floor((27_000 - deadlineMs) / periodMs) - 1);
          expect(measured.worstLatencyMs).toBeLessThanOrEqual(planned.worstLatencyMs);
          expect(measured.worstGapMs).toBeLessThanOrEqual(planned.worstGapMs);
          if (flowsOf(project)[i].limitsGap) expect(planned.worstGapMs).toBeLessThanOrEqual(deadlineMs);
        }
        expect(simulation.plan).toBe(plan);
      }),
      { seed: 4, numRuns: Number(process.env.PROPERTY_RUNS ?? 60) },
    );
    expect(checked).toBeGreaterThan(150);
  });
});

describe('a run', () => {
  const lossy = network(line(4, 0.8), [{ from: 4, to: 1, deadlineMs: 500, reliability: 0.9 }]);

  it('is fixed by its seed, whatever the steps and however often it is looked at', () => {
    const stepped = createSimulation(lossy, planProject(lossy), 7);
    for (let tenths = 1; tenths <= 600; tenths += 7) {
      stepped.advanceTo(tenths / 10);
      stepped.report();
    }
    stepped.advanceTo(60);
    expect(stepped.report()).toEqual(run(lossy, 60, 7).report);
    expect(stepped.report().radio).not.toEqual(run(lossy, 60, 8).report.radio);
  });

  it('accounts for every packet, in its report and in a history that stays short', () => {
    const { report, simulation } = run(lossy, 2048.001);
    const queued = report.generated - report.delivered - report.lost;
    expect(report.lost).toBeGreaterThan(0);
    expect(queued).toBeGreaterThanOrEqual(0);
    expect(queued).toBeLessThanOrEqual(report.nodes.reduce((sum, node) => sum + node.queued, 0));
    const points = simulation.history({});
    expect(points.length).toBeLessThan(240);
    expect(points.reduce((sum, point) => sum + point.delivered, 0)).toBe(report.delivered);
    expect(points.reduce((sum, point) => sum + point.spanS, 0)).toBe(2048);
  });

  it('refuses a stack that it cannot simulate, and an unknown node', () => {
    expect(() => run({ ...lossy, stack: '6tisch' }, 1)).toThrow('not 6tisch');
    expect(() => run(lossy, 1).simulation.inject({ type: 'fail', node: 99 })).toThrow('no node 99');
  });
});

describe('traffic', () => {
  it.each([200, 1000, 1500, 5000])(
    'keeps exactly to a period of 1 s, with a deadline of %i ms',
    (deadlineMs) => {
      const { flows } = run(
        network(line(3), [{ from: 3, to: 1, deadlineMs, periodMs: 1000, startS: 60 }]),
        160,
      );
      expect(flows.f0).toMatchObject({ beganS: 60, generated: 100, delivered: 100 });
    },
  );

  it.each([1000, 5000, 10_000, 60_000])(
    'is at most a twentieth faster than asked, with a deadline of %i ms as its period',
    (deadlineMs) => {
      const { flows } = run(
        network(line(3), [{ from: 3, to: 1, deadlineMs, startS: 60 }]),
        60 + deadlineMs / 10,
      );
      expect(flows.f0.generated).toBeGreaterThanOrEqual(100);
      expect(flows.f0.generated).toBeLessThanOrEqual(105);
    },
  );

  it('that comes due before the network has formed is counted, and lost', () => {
    const { flows, report } = run(network(line(3), [{ from: 3, to: 1, deadlineMs: 100, startS: 0 }]), 60);
    expect(flows.f0.lost).toBeCloseTo(report.serviceS * 10, -0.5);
    expect(flows.f0.worstGapMs).toBeGreaterThan(report.serviceS * 1000);
  });

  it('of a refused flow never begins; its source asks, and is told to drop it', () => {
    const { flows, report } = run(
      network(line(5), [{ from: 5, to: 1, deadlineMs: 20 }], { tsch: { slotframe: 11 } }),
      900,
    );
    expect(flows.f0).toMatchObject({ began: false, beganS: null, generated: 0, meanLatencyMs: null });
    expect(report.control).toMatchObject({ request: 1, response: 1 });
  });

  it('is lost as often as the links say, and retries win it back', () => {
    const ratio = (reliability) => {
      const { plan, flows } = run(
        network(line(3, 0.8), [{ from: 3, to: 1, deadlineMs: 190, reliability }], {
          tsch: { slotframe: 19 },
        }),
        1000,
      );
      return { planned: plan.flows[0].reliability, onTime: 1 - flows.f0.deadlineMisses / flows.f0.generated };
    };
    expect(ratio(undefined).planned).toBeCloseTo(0.64, 6);
    expect(Math.abs(ratio(undefined).onTime - 0.64)).toBeLessThan(0.025);
    const { planned, onTime } = ratio(0.99);
    // It may do better than planned, since a packet that misses its cells can take a later spare one.
    expect(onTime).toBeGreaterThan(planned - 0.005);
    expect(onTime).toBeLessThan(1);
  });

  it('loses one packet in four when one of four channels is jammed', () => {
    const events = [{ atS: 60, type: 'jam', channels: [25], durationS: 190 }];
    const { flows } = run(
      network(line(2), [{ from: 2, to: 1, deadlineMs: 190 }], { tsch: { slotframe: 19 }, events }),
      400,
    );
    expect(flows.f0).toMatchObject({ lost: 250, longGaps: 250, worstGapMs: 380 });
  });

  it('collides where a schedule lets neighbours share a cell', () => {
    const flows = [
      { from: 2, to: 1, deadlineMs: 110 },
      { from: 4, to: 3, deadlineMs: 110 },
    ];
    const project = network(line(4), flows, { tsch: { slotframe: 11 } });
    const plan = planProject(project);
    const clashing = { ...plan, cells: plan.cells.map((cell) => ({ ...cell, slot: 5, channel: 0 })) };
    const simulation = createSimulation(project, clashing, 1);
    simulation.advanceTo(60);
    const [heard, drowned] = simulation.report().flows;
    expect([heard.lost, drowned.delivered]).toEqual([0, 0]);
    expect(simulation.report().radio.collisions).toBeGreaterThan(100);
  });
});

describe('energy', () => {
  it("of a relay is Table 4's currents over its slots, worked out by hand", () => {
    const project = network(line(3), [{ from: 3, to: 1, deadlineMs: 190, payloadBytes: 20 }], {
      tsch: { slotframe: 19 },
    });
    const { nodes } = run(project, 600);
    const [frameMs, ackMs] = [(6 + 11 + 10 + 20) * 0.032, (6 + 17) * 0.032];
    const rxMs = 2 * 2.2 + (1.1 + frameMs) + (0.2 + ackMs);
    const txMs = ackMs + frameMs;
    const currentMa = (rxMs * 27 + txMs * 31) / 190 + 0.0023;
    // Beacons and reports add a little.
    expect(nodes[2].meanCurrentMa / currentMa).toBeGreaterThan(0.995);
    expect(nodes[2].meanCurrentMa / currentMa).toBeLessThan(1.02);
    expect(nodes[2].lifetimeDays).toBeCloseTo((2400 * nodes[2].battery) / nodes[2].meanCurrentMa / 24, 6);
    expect(nodes[2].serviceDutyCycle).toBeCloseTo((rxMs + txMs) / 190, 2);
  });

  it('follows the profile of the project and of a node', () => {
    const project = network(
      [
        [1, 2],
        [1, 3],
      ],
      [],
      { energy: { rxMa: 5, txMa: 5, mcuActiveMa: 0 } },
    );
    project.nodes[2].energy = { capacityMah: 4800 };
    const { nodes } = run(project, 3000);
    expect(nodes[2].meanCurrentMa).toBeCloseTo(5 * nodes[2].serviceDutyCycle + 0.0023, 4);
    expect(nodes[3].lifetimeDays / nodes[2].lifetimeDays).toBeCloseTo(2, 0);
  });

  it('runs out: a node that only scans dies when its charge at 27 mA is gone', () => {
    const project = network(
      [
        [1, 2],
        [3, 4],
      ],
      [],
      { energy: { capacityMah: 0.75 } },
    );
    project.nodes[3].battery = 0.5;
    const { nodes, report } = run(project, 200);
    expect([report.firstToDrain, Math.round(nodes[4].drainedS)]).toEqual([4, 50]);
    expect(nodes[3]).toMatchObject({ state: 'drained', battery: 0, lifetimeDays: 0, joinedS: null });
    expect(report.timeline.find(({ message }) => message === 'Node 3 ran out of battery.').atS).toBeCloseTo(
      100,
      0,
    );
  });
});
