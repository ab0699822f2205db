import fc from 'fast-check';
import { createSimulation } from '../../main/app/stacks';
import { planProject } from '../../main/planning/plan-project';
import { projectSchema } from '../../shared/model/project';

/** Small networks, and random ones, for the tests of the planner and the twin. */

export { example } from '../../bench/examples';

/** Links are `[a, b]` or `[a, b, pdr]`. Node 1 is the root, unless `roots` says otherwise. */
export function network(links, flows, { roots = [1], ...rest } = {}) {
  const ids = [...new Set(links.flatMap(([a, b]) => [a, b]))].sort((a, b) => a - b);
  return projectSchema.parse({
    version: 1,
    stack: 'sdn-wise-tsch',
    nodes: ids.map((id) => ({ id, role: roots.includes(id) ? 'root' : 'mote' })),
    links: links.map(([a, b, pdr = 1]) => ({ a, b, pdr })),
    flows: flows.map((flow, i) => ({ id: `f${i}`, ...flow })),
    ...rest,
  });
}

/** The links of 1 - 2 - … - `count`. */
export function line(count: number, pdr = 1) {
  return Array.from({ length: count - 1 }, (_, i) => [i + 1, i + 2, pdr]);
}

export function run(project, durationS: number, seed = 1) {
  const plan = planProject(project);
  const simulation = createSimulation(project, plan, seed);
  simulation.advanceTo(durationS);
  const report = simulation.report();
  const flows = Object.fromEntries(report.flows.map((flow) => [flow.id, flow]));
  const nodes = Object.fromEntries(report.nodes.map((node) => [node.id, node]));
  return { plan, simulation, report, flows, nodes };
}

/** A connected network with flows in every direction, often more than fit. */
export function arbitraryProject({ lossy }: { lossy: boolean }) {
  const pdr = lossy ? fc.constantFrom(1, 1, 0.99, 0.9, 0.6) : fc.constant(1);
  const pick = fc.nat(1000);
  const interval = fc.oneof(fc.integer({ min: 20, max: 400 }), fc.integer({ min: 400, max: 9000 }));
  const flow = fc.record(
    {
      from: pick,
      to: fc.oneof(fc.constant(0), pick),
      open: fc.constantFrom('from', 'to', null, null, null, null),
      priority: fc.constantFrom(1, 2, 3),
      deadlineMs: interval,
      periodMs: interval,
      reliability: fc.constantFrom(0.9, 0.999),
    },
    { requiredKeys: ['from', 'to', 'open', 'priority', 'deadlineMs'] },
  );
  return fc
    .record({
      tree: fc.array(fc.tuple(pick, pdr), { minLength: 1, maxLength: 15, size: 'max' }),
      extra: fc.array(fc.tuple(pick, pick, pdr), { maxLength: 15, size: 'max' }),
      flows: fc.array(flow, { minLength: 1, maxLength: 12, size: 'max' }),
      roots: fc.constantFrom([1], [1], [1, 2]),
      tsch: fc.record({
        slotMs: fc.constantFrom(10, 10, 15, 7.25),
        channels: fc.constantFrom(1, 2, 4, 16),
        sharedSlots: fc.integer({ min: 1, max: 4 }),
      }),
      method: fc.constantFrom('balanced', 'balanced', 'paper', 'shortest'),
      headerOrder: fc.constantFrom('firmware', 'paper'),
    })
    .map(({ tree, extra, flows, roots, tsch, method, headerOrder }) => {
      const count = tree.length + 1;
      const links = new Map(tree.map(([n, p], i) => [`${(n % (i + 1)) + 1} ${i + 2}`, p]));
      for (const [m, n, p] of extra) {
        const [a, b] = [(m % count) + 1, (n % count) + 1].sort((x, y) => x - y);
        if (a !== b) links.set(`${a} ${b}`, p);
      }
      const ends = ({ from, to, open, ...rest }) => {
        const target = to % count;
        const source = (target + 1 + (from % (count - 1))) % count;
        return { from: source + 1, to: target + 1, ...rest, ...(open ? { [open]: undefined } : {}) };
      };
      return network(
        [...links].map(([pair, p]) => [...pair.split(' ').map(Number), p]),
        flows.map(ends),
        { roots, tsch, planner: { method }, sdnWise: { headerOrder } },
      );
    });
}
