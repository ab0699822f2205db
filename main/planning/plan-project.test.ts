import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadedGrid } from '../../bench/grids';
import { arbitraryProject, line, network } from '../../tests/support/networks';
import { fromHex } from '../wire/bytes';
import { parsePacket } from '../wire/sdn-wise/packet';
import { planProject } from './plan-project';
import { verifySchedule } from './verify';

const flowOf = (project, index = 0) => planProject(project).flows[index];
const DIAMOND = [
  [1, 2],
  [1, 3],
  [2, 4],
  [3, 4],
];

/** Walks the slotframe slot by slot, and shares nothing with the planner or the verifier. */
function expectValidByBruteForce(project, plan) {
  const { slotframe, cells, slotMs, sharedSlots, channels } = plan;
  const hear = (a, b) =>
    project.links.some((link) => (link.a === a && link.b === b) || (link.a === b && link.b === a));
  for (let divisor = 2; divisor < slotframe; divisor++) expect(slotframe % divisor).not.toBe(0);
  const faults = [];
  for (const [i, one] of cells.entries()) {
    if (one.slot < sharedSlots || one.slot >= slotframe || one.channel >= channels) {
      faults.push(['range', one]);
    }
    if (!hear(one.from, one.to)) faults.push(['link', one]);
    for (const other of cells.slice(0, i).filter(({ slot }) => slot === one.slot)) {
      const pairs = [one.from, one.to].flatMap((a) => [other.from, other.to].map((b) => [a, b]));
      if (pairs.some(([a, b]) => a === b || (one.channel === other.channel && hear(a, b)))) {
        faults.push([one, other]);
      }
    }
  }
  for (const [index, flow] of plan.flows.entries()) {
    const { deadlineMs } = project.flows[index];
    const arrivals = new Set();
    for (let repetition = 0; repetition < flow.repetitions; repetition++) {
      const chain = cells.filter((cell) => cell.flow === flow.id && cell.repetition === repetition);
      let asn = chain[0].slot;
      for (const cell of chain.slice(1)) {
        do asn++;
        while (asn % slotframe !== cell.slot);
      }
      if ((asn - chain[0].slot + 1) * slotMs > Math.min(deadlineMs, flow.worstLatencyMs)) {
        faults.push(['latency', flow]);
      }
      expect([...new Set(chain.flatMap(({ from, to }) => [from, to]))]).toEqual(flow.path);
      arrivals.add(asn % slotframe);
    }
    for (let asn = 0, waited = 0; flow.admitted && asn < 2 * slotframe; asn++) {
      if (++waited * slotMs > deadlineMs) faults.push(['gap', flow]);
      if (arrivals.has(asn % slotframe)) waited = 0;
    }
  }
  expect(faults).toEqual([]);
}

/** The cells that a flow's packets name, read by the rules of the paper's Figure 5. */
function cellsOnTheWire(project, plan, id) {
  const cells = plan.packets
    .filter((packet) => packet.flow === id)
    .flatMap(({ hex }) => {
      expect(hex.length / 2).toBeLessThanOrEqual(116);
      const { body } = parsePacket(fromHex(hex), {
        headerOrder: project.sdnWise.headerOrder,
        tsch: true,
      }).value;
      expect(body.slotframe).toBe(plan.slotframe);
      return body.cells.flatMap((hop, i) =>
        hop.map((cell) => `${body.path[body.uplink ? i + 1 : i]} ${cell.slot} ${cell.channel}`),
      );
    });
  return new Set(cells);
}

describe('any plan', () => {
  it('is valid, meets its targets, and is what its packets say', () => {
    const seen = { admitted: 0, refused: 0, retries: 0, split: 0, reused: 0 };
    fc.assert(
      fc.property(arbitraryProject({ lossy: true }), (project) => {
        const plan = planProject(project);
        expect(verifySchedule(project, plan)).toEqual([]);
        expectValidByBruteForce(project, plan);
        seen.reused +=
          plan.cells.length - new Set(plan.cells.map((cell) => `${cell.slot} ${cell.channel}`)).size;
        for (const [index, flow] of plan.flows.entries()) {
          const own = plan.cells.filter((cell) => cell.flow === flow.id);
          expect(cellsOnTheWire(project, plan, flow.id)).toEqual(
            new Set(own.map((cell) => `${cell.from} ${cell.slot} ${cell.channel}`)),
          );
          seen[flow.admitted ? 'admitted' : 'refused']++;
          if (!flow.admitted) expect(flow.reason).toMatch(/^[A-Z].*\.$/);
          else if (plan.method === 'balanced') {
            expect(flow.reliability).toBeGreaterThanOrEqual(project.flows[index].reliability ?? 0);
          }
          if (own.length > flow.repetitions * (flow.path.length - 1)) seen.retries++;
          if (plan.packets.filter((packet) => packet.flow === flow.id).length > 1) seen.split++;
        }
      }),
      { seed: 2, numRuns: Number(process.env.PROPERTY_RUNS ?? 80) },
    );
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
  });
});

describe('routes', () => {
  it('go round a poor link, which shortest paths take', () => {
    const project = network(
      [
        [1, 2],
        [2, 3],
        [1, 3, 0.5],
      ],
      [{ from: 3, to: 1, deadlineMs: 1000 }],
    );
    expect(flowOf(project).path).toEqual([3, 2, 1]);
    expect(flowOf({ ...project, planner: { method: 'shortest' } }).path).toEqual([3, 1]);
  });

  it.each([2, 3])('spare node %i when its battery is low', (weak) => {
    const project = network(DIAMOND, [{ from: 4, to: 1, deadlineMs: 1000 }]);
    project.nodes[weak - 1].battery = 0.2;
    expect(flowOf(project).path).toEqual([4, 5 - weak, 1]);
  });

  it('give a priority-1 flow another route to borrow', () => {
    const flows = [
      { from: 5, to: 1, priority: 1, deadlineMs: 2500 },
      { from: 5, to: 1, deadlineMs: 2500 },
      { from: 6, to: 1, deadlineMs: 100 },
    ];
    const plan = planProject(
      network(
        [
          [1, 2],
          [2, 5],
          [1, 3],
          [3, 4],
          [4, 5],
          [1, 6],
        ],
        flows,
      ),
    );
    expect(plan.flows.slice(0, 2).map((flow) => flow.path)).toEqual([
      [5, 2, 1],
      [5, 4, 3, 1],
    ]);
  });

  it('run down, across, and to or from whichever root is nearest', () => {
    const flows = [{ from: 1, to: 3 }, { from: 2, to: 4 }, { from: 5 }, { to: 2 }, { from: 5, to: 1 }];
    const plan = planProject(network(line(6), flows, { roots: [1, 6] }));
    expect(plan.flows.map((flow) => flow.path)).toEqual([
      [1, 2, 3],
      [2, 3, 4],
      [5, 6],
      [1, 2],
      [5, 4, 3, 2, 1],
    ]);
  });

  it('share the load between roots when one is not enough', () => {
    const flows = Array.from({ length: 16 }, (_, i) => ({ from: 3 + i, deadlineMs: 120 }));
    const links = flows.flatMap(({ from }) => [
      [1, from],
      [2, from],
    ]);
    expect(
      planProject(network(links, flows, { roots: [1, 2] })).flows.filter((flow) => !flow.admitted),
    ).toEqual([]);
    expect(planProject(network(links, flows)).flows.some((flow) => !flow.admitted)).toBe(true);
  });
});

describe('cells', () => {
  it('repeat a hop as often as the reliability target needs, and no more', () => {
    const plan = (reliability) =>
      planProject(
        network(
          [
            [1, 2],
            [2, 3, 0.7],
          ],
          [{ from: 3, to: 1, deadlineMs: 9000, reliability }],
        ),
      );
    expect(plan(undefined).cells.map((cell) => cell.from)).toEqual([3, 2]);
    expect(plan(0.99).cells.map((cell) => cell.from)).toEqual([3, 3, 3, 3, 2]);
    expect(plan(0.99).flows[0].reliability).toBeCloseTo(1 - 0.3 ** 4, 10);
  });

  it('share a channel out of earshot, which Algorithm 2 never does', () => {
    const flows = [2, 6, 10, 14].map((from) => ({ from, to: from + 1, deadlineMs: 50 }));
    const project = network(line(15), flows, { tsch: { channels: 1, slotframe: 5 } });
    const admitted = (method) =>
      planProject({ ...project, planner: { method } }).flows.filter((flow) => flow.admitted).length;
    expect([admitted('balanced'), admitted('paper')]).toEqual([4, 3]);
  });

  it('keep apart within the interference range too', () => {
    const nodes = [0, 1, 2, 3].map((i) => ({ id: i + 1, x: 10 * i, y: 0, role: i === 0 ? 'root' : 'mote' }));
    const flows = [
      { id: 'a', from: 2, to: 1 },
      { id: 'b', from: 5, to: 4 },
    ];
    const project = {
      version: 1,
      stack: 'sdn-wise-tsch',
      tsch: { channels: 1 },
      nodes: [...nodes, { id: 5, x: 40, y: 0 }],
      flows,
    };
    const slots = (interferenceM) =>
      new Set(
        planProject({ ...project, radio: { rangeM: 11, interferenceM } }).cells.map((cell) => cell.slot),
      ).size;
    expect([slots(11), slots(25)]).toEqual([1, 2]);
  });

  it('come often enough for a period shorter than the deadline', () => {
    const plan = planProject(network(line(3), [{ from: 3, to: 1, deadlineMs: 2000, periodMs: 100 }]));
    expect(plan.flows[0].repetitions * 10).toBeGreaterThanOrEqual(plan.slotframe);
  });

  it('have no packets on 6TiSCH, where the slotframe may be longer than 251 slots', () => {
    const plan = planProject(
      network(line(30), [{ from: 30, to: 1, deadlineMs: 10_000 }], { stack: '6tisch' }),
    );
    expect([plan.flows[0].admitted, plan.slotframe, plan.packets]).toEqual([true, 997, []]);
  });
});

describe('a loaded 64-node grid', () => {
  const shapes = ['centre', 'corner'].flatMap((root) =>
    [4, 8].map((neighbours) => ({ side: 8, root, neighbours })),
  );
  const offers = [
    { deadlines: 'any', measure: 'cells' },
    { deadlines: 'steps', measure: 'rate' },
  ];

  it.each(shapes)(
    'admits flows that fill 85 % of a $root root with $neighbours neighbours a node',
    (shape) => {
      for (const offer of offers) {
        for (const seed of [1, 2, 3]) {
          const project = loadedGrid(shape, { ...offer, load: 0.85, seed });
          const plan = planProject(project);
          expect(plan.flows.filter((flow) => !flow.admitted)).toEqual([]);
          expect(verifySchedule(project, plan)).toEqual([]);
          expect(Math.max(...plan.nodes.map((node) => node.load))).toBeGreaterThan(0.8);
        }
      }
    },
  );
});

describe('settings that cannot be planned', () => {
  it.each([
    [{ stack: 'rpl' }, 'The rpl stack has no slot schedule'],
    [{ tsch: { slotframe: 257 } }, 'at most 251 slots'],
    [{ tsch: { slotframe: 3, sharedSlots: 3 } }, 'nothing beside 3 shared slots'],
  ])('%j is bad input', (settings, message) => {
    expect(() => planProject(network(line(2), [], settings))).toThrow(message);
  });
});

describe('findings', () => {
  it('point out a misspelt field, but not one of the user’s own', () => {
    const flow = { from: 2, to: 1, deadline: 100, reliabilty: 0.99, owner: 'maintenance' };
    const { findings } = planProject(network(line(2), [flow], { tsch: { shared_slots: 4 }, notes: 'mine' }));
    expect(findings.map(({ evidence }) => evidence)).toEqual([
      'Kept but not used: tsch.shared_slots (sharedSlots?), flows[0].deadline (deadlineMs?) and flows[0].reliabilty (reliability?).',
    ]);
  });

  const rules = (project) => planProject(project).findings.map((finding) => finding.rule);

  it('are none for a sound plan, and name each weak spot', () => {
    const flow = { from: 2, to: 1, deadlineMs: 1000 };
    expect(rules(network(line(2), [flow]))).toEqual([]);
    expect(
      rules(
        network(
          [
            [1, 2],
            [3, 4],
          ],
          [flow],
        ),
      ),
    ).toEqual(['unreachable']);
    expect(rules(network(line(2, 0.8), [flow]))).toEqual(['lossy-route']);
    expect(
      rules(network(line(2, 0.8), [{ ...flow, reliability: 0.99 }], { planner: { method: 'paper' } })),
    ).toEqual(['below-target']);
    expect(rules(network(line(2), [flow], { tsch: { slotframe: 3 } }))).toEqual(['crowded-node']);
    expect(rules(network(line(2), [flow], { tsch: { sharedSlots: 0 } }))).toEqual(['no-shared-slots']);
  });
});
