import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { arbitraryProject, line, network, run } from '../../tests/support/networks';
import { planProject } from '../planning/plan-project';
import { verifySchedule } from '../planning/verify';
import { createSimulation } from './stacks';

const TROUBLE_ENDS_S = 150;

/** Each outage ends again, so the network is whole once they are over. */
function eventsOf(project, outages) {
  return outages.flatMap(({ kind, pick, atS, lengthS }) => {
    const node = project.nodes[pick % project.nodes.length].id;
    const link = project.links[pick % project.links.length];
    const [down, up] = {
      fail: [
        { type: 'fail', node },
        { type: 'recover', node },
      ],
      battery: [
        { type: 'battery', node, battery: 0 },
        { type: 'battery', node, battery: 1 },
      ],
      link: [
        { type: 'link', ...link, pdr: 0 },
        { type: 'link', ...link },
      ],
      jam: [{ type: 'jam', node, durationS: lengthS }],
    }[kind];
    return [{ atS, ...down }, ...(up ? [{ atS: atS + lengthS, ...up }] : [])];
  });
}

describe('after any outages', () => {
  const outage = fc.record({
    kind: fc.constantFrom('fail', 'fail', 'battery', 'link', 'jam'),
    pick: fc.nat(100),
    atS: fc.integer({ min: 0, max: 90 }),
    lengthS: fc.constantFrom(0.05, 5, 60),
  });

  it('the plan in force stays valid, every packet is accounted for, and the flows come back', () => {
    let rerouted = 0;
    fc.assert(
      fc.property(
        arbitraryProject({ lossy: false }),
        fc.array(outage, { minLength: 1, maxLength: 4 }),
        (base, outages) => {
          const calm = { ...base, tsch: { ...base.tsch, slotframe: 29 } };
          const project = { ...calm, events: eventsOf(calm, outages) };
          const planned = planProject(project);
          const simulation = createSimulation(project, planned, 1);
          const silent = () => {
            const before = simulation.report().flows;
            simulation.advanceTo(simulation.timeS + 30);
            const after = simulation.report().flows;
            return simulation.plan.flows.filter(
              ({ admitted }, i) =>
                admitted && (after[i].delivered === before[i].delivered || after[i].lost > before[i].lost),
            );
          };
          while (simulation.timeS < TROUBLE_ENDS_S || (silent().length > 0 && simulation.timeS < 3000)) {
            simulation.advanceTo(simulation.timeS + 10);
            expect(verifySchedule(project, simulation.plan)).toEqual([]);
          }
          expect(silent()).toEqual([]);
          if (simulation.plan !== planned) rerouted++;

          // A flow may stay without a route only if a detour has taken its cells.
          for (let waitedS = 0; waitedS < 3000 && !isWhole(planned, simulation.plan); waitedS += 30) {
            simulation.advanceTo(simulation.timeS + 30);
          }
          expect(isWhole(planned, simulation.plan)).toBe(true);
          const { generated, delivered, lost, nodes } = simulation.report();
          expect(generated - delivered - lost).toBeGreaterThanOrEqual(0);
          expect(generated - delivered - lost).toBeLessThanOrEqual(
            nodes.reduce((sum, node) => sum + node.queued, 0),
          );
        },
      ),
      { seed: 5, numRuns: Number(process.env.PROPERTY_RUNS ?? 30), endOnFailure: true },
    );
    expect(rerouted).toBeGreaterThan(8);
  });
});

function isWhole(planned, current) {
  const cells = (plan, id) => JSON.stringify(plan.cells.filter((cell) => cell.flow === id));
  const moved = current.flows.some(
    ({ id, admitted }) => admitted && cells(current, id) !== cells(planned, id),
  );
  return moved || planned.flows.every(({ admitted }, i) => admitted === current.flows[i].admitted);
}

describe('an odd project still runs', () => {
  const flow = { from: 3, to: 1, deadlineMs: 5000 };

  it.each([
    ['no nodes', { version: 1, stack: 'sdn-wise-tsch', nodes: [] }, false],
    ['no root', network(line(3), [{ ...flow, startS: 1 }], { roots: [] }), false],
    ['a period far below a slot', network(line(3), [{ ...flow, periodMs: 1e-6, startS: 0 }]), false],
    ['a root with id 0', network([[0, 65534]], [{ from: 65534, to: 0 }], { roots: [0] }), true],
    ['no shared slots', network(line(3), [flow], { tsch: { sharedSlots: 0 } }), true],
    ['200 shared slots', network(line(3), [flow], { tsch: { sharedSlots: 200 } }), true],
    ['as many channels as slots', network(line(3), [flow], { tsch: { channels: 7, slotframe: 7 } }), true],
    ['slots of 250 ms', network(line(3), [flow], { tsch: { slotMs: 250 } }), true],
    ['a deadline of a day', network(line(3), [{ ...flow, deadlineMs: 86_400_000 }]), true],
    [
      'hardware that draws nothing',
      network(line(3), [flow], {
        energy: { rxMa: 0, txMa: 0, mcuActiveMa: 0, mcuSleepUa: 0, radioSleepUa: 0 },
      }),
      true,
    ],
    ['slow formation', network(line(3), [flow], { sdnWise: { fastFormation: false } }), true],
  ])('with %s', (_, project, delivers) => {
    const { report, simulation } = run(project, 900);
    expect(report.delivered > 0).toBe(delivers);
    // JSON would turn NaN and Infinity into null.
    const results = [report, simulation.history({}), simulation.plan];
    expect(JSON.parse(JSON.stringify(results))).toEqual(results);
  });
});
