import { describe, expect, it } from 'vitest';
import { example, line, network, run } from '../../tests/support/networks';
import { planProject } from '../planning/plan-project';

const DIAMOND = [
  [1, 2],
  [1, 3],
  [2, 4],
  [3, 4],
];
const fail = (node, atS) => ({ atS, type: 'fail', node });
const recover = (node, atS) => ({ atS, type: 'recover', node });

/** Deliveries of a flow in the last `seconds` of a run. */
function lately(simulation, flow, seconds) {
  const points = simulation
    .history({ flow })
    .filter(({ atS, spanS }) => atS - spanS >= simulation.timeS - seconds);
  const sum = (key) => points.reduce((total, point) => total + point[key], 0);
  return { delivered: sum('delivered'), lost: sum('lost') };
}

describe('the controller', () => {
  it('installs the plan over links that lose most packets, by sending it again', () => {
    const flows = [2, 3, 4, 5].map((from) => ({ from, to: 1, deadlineMs: 10_000, reliability: 0.99 }));
    const { plan, report } = run(network(line(5, 0.2), flows), 600);
    expect(report.control.openpath).toBeGreaterThan(plan.packets.length);
    expect(report.flows.map((flow) => flow.delivered > 20)).toEqual([true, true, true, true]);
  });

  it('forms a star of a hundred nodes that cannot hear each other', () => {
    const leaves = Array.from({ length: 100 }, (_, i) => i + 2);
    const { report } = run(
      network(
        leaves.map((leaf) => [1, leaf]),
        leaves.map((from) => ({ from, to: 1, deadlineMs: 10_000 })),
      ),
      120,
    );
    expect(report.flows.filter((flow) => flow.delivered === 0 || flow.lost > 0)).toEqual([]);
  });

  it('says when another route exists but is full, and moves no flow to make room', () => {
    const busy = [
      { from: 4, to: 1, priority: 1, deadlineMs: 110 },
      ...Array(9).fill({ from: 6, to: 3, deadlineMs: 110 }),
    ];
    const links = [...DIAMOND, [3, 6]];
    const { plan, simulation } = run(
      network(links, busy, { tsch: { slotframe: 11 }, events: [fail(2, 60)] }),
      120,
    );
    expect(plan.flows[0].path).toEqual([4, 2, 1]);
    expect(simulation.plan.flows[0].reason).toContain('the other routes have no room');
    expect(simulation.plan.flows.slice(1)).toEqual(plan.flows.slice(1));
    expect(plan.flows.filter((flow) => !flow.admitted)).toEqual([]);
  });

  it('learns only from reports: it plans around a node that never joins', () => {
    const project = network(DIAMOND, [{ from: 4, to: 1, deadlineMs: 500 }]);
    const relay = planProject(project).flows[0].path[1];
    const { simulation, report, flows } = run({ ...project, events: [fail(relay, 0)] }, 120);
    expect(simulation.plan.flows[0].path).toEqual([4, 5 - relay, 1]);
    expect([report.convergedS, flows.f0.lost]).toEqual([null, 0]);
    expect(flows.f0.delivered).toBeGreaterThan(100);
  });

  it('uses a link that only the reports show, after a node has moved', () => {
    const nodes = [
      { id: 1, role: 'root', x: 0, y: 0 },
      { id: 2, x: 40, y: 0 },
      { id: 3, x: 80, y: 0 },
    ];
    const events = [{ atS: 60, type: 'move', node: 3, x: -40, y: 0 }];
    const flows = [{ id: 'f', from: 3, to: 1, deadlineMs: 200 }];
    const { simulation } = run(
      { version: 1, stack: 'sdn-wise-tsch', tsch: { slotframe: 19 }, nodes, flows, events },
      200,
    );
    expect(simulation.plan.flows[0].path).toEqual([3, 1]);
    expect(lately(simulation, 'f', 60).lost).toBe(0);
  });

  it.each([
    ['uplink', { from: 4, to: 1 }],
    ['downlink', { from: 1, to: 4 }],
    ['node-to-node', { from: 5, to: 4 }],
  ])('reroutes a flow (%s), and moves no other cell', (_, ends) => {
    const flows = [
      { ...ends, deadlineMs: 500 },
      { from: 5, to: 1, deadlineMs: 300 },
    ];
    const project = network([...DIAMOND, [1, 5]], flows, { tsch: { slotframe: 29 } });
    const relay = planProject(project).flows[0].path.find((node) => node === 2 || node === 3);
    const { plan, simulation, flows: measured } = run({ ...project, events: [fail(relay, 60)] }, 120);
    const others = ({ cells }) => cells.filter((cell) => cell.flow === 'f1');
    expect(simulation.plan.flows[0].path).toContain(5 - relay);
    expect(others(simulation.plan)).toEqual(others(plan));
    expect(measured.f1).toMatchObject({ lost: 0, worstGapMs: 290 });
    expect(lately(simulation, 'f0', 30)).toMatchObject({ lost: 0 });
    expect(lately(simulation, 'f0', 30).delivered).toBeGreaterThan(50);
  });

  it('moves a flow for any root to the root that is left', () => {
    const project = network(line(4), [{ from: 2, deadlineMs: 300 }], {
      roots: [1, 4],
      tsch: { slotframe: 29 },
      events: [fail(1, 60)],
    });
    const { simulation } = run(project, 200);
    expect(simulation.plan.flows[0].path).toEqual([2, 3, 4]);
    expect(lately(simulation, 'f0', 30).delivered).toBeGreaterThan(90);
  });

  it('removes an old slice, so that its cells stop costing energy', () => {
    const project = network(
      [
        [1, 2],
        [2, 3],
        [3, 6],
        [1, 4],
        [4, 5],
        [5, 7],
        [7, 6],
      ],
      [{ from: 6, to: 1, deadlineMs: 190 }],
      { tsch: { slotframe: 19 } },
    );
    const before = run(project, 60).nodes[2];
    const { nodes, simulation } = run({ ...project, events: [fail(3, 60)] }, 200);
    expect(nodes[2].rules).toBeLessThan(before.rules);
    expect(simulation.history({ node: 2 }).at(-1).meanCurrentMa).toBeLessThan((2.5 * 2.2 * 27) / 190);
  });

  it.each([1, 2, 3].flatMap((node) => [0.01, 100].map((downS) => ({ node, downS }))))(
    'restores a flow after node $node was down for $downS s and forgot everything',
    ({ node, downS }) => {
      const events = [fail(node, 60), recover(node, 60 + downS)];
      const project = network(line(3), [{ from: 3, to: 1, deadlineMs: 190 }], {
        tsch: { slotframe: 19 },
        events,
      });
      const { simulation, report } = run(project, 900);
      expect(simulation.plan.flows[0].admitted).toBe(true);
      expect(lately(simulation, 'f0', 60).lost).toBe(0);
      expect(lately(simulation, 'f0', 60).delivered).toBeGreaterThan(280);
      expect(report.generated).toBeGreaterThan((900 - report.serviceS) / 0.19 - 2);
    },
  );

  it('stops moving flows in a network whose batteries have all run out', () => {
    const { report } = run({ ...example('slicing-paper'), energy: { capacityMah: 0.05 } }, 3000);
    expect(report.nodes.filter(({ state }) => state === 'drained')).toHaveLength(9);
    expect(report.timeline.filter(({ atS }) => atS > 600)).toEqual([]);
  });

  it('says so when no route is left', () => {
    const project = network(
      line(3),
      [
        { from: 3, to: 1, deadlineMs: 190 },
        { from: 1, to: 3, deadlineMs: 190 },
      ],
      { events: [fail(2, 60)] },
    );
    const { simulation, report, flows } = run(project, 400);
    expect(simulation.plan.flows[0].reason).toContain('node 2 stopped answering');
    expect(flows.f0.worstGapMs).toBeGreaterThan(339_000);
    expect(report.findings.map((finding) => finding.rule)).toEqual(
      expect.arrayContaining(['flow-stranded', 'node-down', 'not-joined']),
    );
  });

  it('keeps the brewery running when a relay fails', () => {
    const project = example('brewery');
    const relays = new Set(planProject(project).flows.flatMap((flow) => flow.path.slice(1, -1)));
    for (const relay of [...relays].slice(0, Number(process.env.PROPERTY_RUNS ?? 4))) {
      const { simulation, plan } = run({ ...project, events: [fail(relay, 60)] }, 420);
      for (const [i, { id, path }] of plan.flows.entries()) {
        if (path[0] === relay || path.at(-1) === relay) continue;
        if (!path.includes(relay)) expect(simulation.plan.flows[i]).toBe(plan.flows[i]);
        expect(lately(simulation, id, 130).delivered, `${id} without node ${relay}`).toBeGreaterThan(0);
      }
    }
  });
});

describe('local failover', () => {
  const links = [
    [1, 2],
    [2, 3],
    [3, 6],
    [1, 4],
    [4, 5],
    [5, 6],
  ];
  const flows = [
    { from: 6, to: 1, priority: 1, deadlineMs: 100 },
    { from: 6, to: 1, priority: 3, deadlineMs: 100 },
  ];
  const project = network(links, flows, { tsch: { slotframe: 199 } });
  const [, first, second] = planProject(project).flows[0].path;
  const urgentAfter = (node, sdnWise) => run({ ...project, sdnWise, events: [fail(node, 60)] }, 180).flows.f0;

  it('starts when the queue passes its limit', () => {
    expect(Math.round(urgentAfter(first, {}).worstGapMs / 100)).toBe(4);
    expect(Math.round(urgentAfter(first, { queueLimit: 8 }).worstGapMs / 100)).toBe(9);
  });

  it('reaches back from a relay that has no route to borrow', () => {
    expect(Math.round(urgentAfter(second, {}).worstGapMs / 100)).toBe(7);
  });

  it('is what keeps the gap short: without it the flow waits for the controller', () => {
    const { worstGapMs, borrowed } = urgentAfter(first, { failover: false });
    expect(borrowed).toBe(0);
    expect(worstGapMs).toBeGreaterThan(5000);
  });
});
