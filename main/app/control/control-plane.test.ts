import { describe, expect, it } from 'vitest';
import { example } from '../../../tests/support/networks';
import { ChangeRunner } from '../../control/changes/change-runner';
import { TRAITS } from '../../control/sdn-wise/firmware';
import { ControlPlane } from '../../control/sdn-wise/live/control-plane';
import { draftChange } from '../../control/sdn-wise/live/draft-change';
import { planProject } from '../../planning/plan-project';
import { Simulation } from '../simulation';
import { partsOf } from '../stacks';
import { liveFindings } from './live-findings';
import { liveNodes, liveRoutes } from './live-status';
import { rehearse } from './rehearsal';
import { rehearsalWarnings } from './rehearsal-warnings';
import { reportedProject } from './reported-project';

/** The plane on the twin, in simulated time. `known` is the project as the controller has it. */
function running(changed = {}, { traits = TRAITS.twin, known = {} } = {}) {
  const real = { ...example('route-updates'), events: [], ...changed };
  const project = { ...real, ...known };
  const { controller, twin } = partsOf(project);
  const changes = new ChangeRunner([]);
  const plane = new ControlPlane(project, planProject(project), controller, traits, changes);
  const simulation = new Simulation(real, 1, plane, twin);
  const nowMs = () => simulation.timeS * 1000;
  const pass = (seconds: number) => {
    simulation.wake();
    simulation.advanceTo(simulation.timeS + seconds);
  };
  const propose = (request) =>
    changes.propose(changes.all.length + 1, request, draftChange(plane.circumstances, request), nowMs());
  const apply = (request) => {
    const change = propose(request);
    changes.rehearsed(change, null, [], nowMs());
    changes.apply(change.id, nowMs());
    pass(10);
    return change;
  };
  const read = (node: number, seconds = 5) => {
    let reading;
    plane.read(node, (result) => (reading = result));
    pass(seconds);
    return reading;
  };
  const lostIn = (seconds: number) => {
    const before = simulation.report().lost;
    pass(seconds);
    return simulation.report().lost - before;
  };
  plane.arm(0);
  pass(50);
  const route = () => liveRoutes(project, plane).find(({ flow }) => flow === 'temperature')?.path;
  const findings = () =>
    liveFindings(project, plane, {
      nodes: liveNodes(project, plane, [], nowMs()),
      changes: changes.all,
      settled: true,
      nowMs: nowMs(),
    });
  return { project, plane, changes, simulation, nowMs, pass, propose, apply, read, lostIn, route, findings };
}

const DETOUR = { type: 'route', path: [5, 7, 6, 3, 2, 1] };

describe('a route change', () => {
  it.each(['timer', 'trickle', 'controller', 'confirmed'])(
    'outlasts the nodes’ timers under %s, until it is undone',
    (routeUpdate) => {
      const { apply, pass, route, changes, nowMs, lostIn } = running({ routeUpdate });
      expect(apply(DETOUR).state).toBe('confirmed');
      expect(lostIn(400)).toBeLessThan(3);
      expect(route()).toEqual(DETOUR.path);
      changes.undo(1, nowMs());
      pass(200);
      expect([changes.all[0].state, route()]).toEqual(['undone', [5, 4, 3, 2, 1]]);
    },
  );

  it('gives way when one of its links breaks', () => {
    const { apply, pass, route, simulation } = running();
    apply(DETOUR);
    simulation.inject({ type: 'fail', node: 7 });
    pass(40);
    expect(route()).toEqual([5, 4, 3, 2, 1]);
  });

  it('is mended even if it was in place before its flow ever asked', () => {
    const { apply, pass, simulation, lostIn } = running({
      flows: [{ id: 'temperature', from: 5, to: 1, periodMs: 5000, startS: 70 }],
    });
    apply(DETOUR);
    pass(30);
    simulation.inject({ type: 'fail', node: 7 });
    pass(70);
    expect(lostIn(100)).toBe(0);
  });

  it('is not undone onto a relay that has gone meanwhile', () => {
    const { apply, pass, changes, nowMs, simulation, lostIn } = running();
    apply(DETOUR);
    simulation.inject({ type: 'fail', node: 4 });
    pass(60);
    changes.undo(1, nowMs());
    pass(60);
    expect([changes.all[0].state, lostIn(100)]).toEqual(['undone', 0]);
  });

  it('is undone by itself if a node dies on the way', () => {
    const { apply, pass, simulation, route } = running();
    simulation.inject({ type: 'fail', node: 7 });
    const change = apply(DETOUR);
    pass(120);
    expect([change.state, route()]).toEqual(['undone', [5, 4, 3, 2, 1]]);
  });

  it.each([
    [[5, 3, 1], 'No link is reported between Cold store (node 5) and Aisle A (node 3).'],
    [[5, 4, 5], 'twice'],
    [[5, 99], 'Node 99 has not reported.'],
  ])('along %j is refused', (path, message) => {
    expect(() => running().propose({ type: 'route', path })).toThrow(message);
  });
});

it('a controller that starts again keeps up the routes that it finds', () => {
  const { plane, nowMs, pass, simulation, lostIn } = running();
  plane.disarm(nowMs());
  plane.arm(nowMs());
  pass(30);
  simulation.inject({ type: 'fail', node: 4 });
  pass(70);
  expect(lostIn(100)).toBe(0);
});

describe('reading a node', () => {
  it('compares its rules with those that were sent', () => {
    const { read, pass } = running({ routeUpdate: 'timer' });
    const verdicts = () =>
      read(4)
        .rules.filter(({ text }) => text.startsWith('Data'))
        .map(({ verdict }) => verdict);
    expect(verdicts()).toEqual(['expected', 'expected']);
    pass(6);
    expect(verdicts()).toContain('missing');
  });

  it('knows the slices of a TSCH plan', () => {
    const { read } = running({ ...example('slicing-paper'), radio: undefined });
    const { rules } = read(10, 30);
    expect(rules.filter(({ text }) => text.includes('flow number'))).toHaveLength(3);
    expect(rules.filter(({ verdict }) => verdict !== 'expected')).toEqual([]);
    const others = [2, 3, 4, 5, 6, 7, 8, 9].flatMap((node) => read(node, 30).rules);
    expect(others.filter(({ verdict }) => verdict !== 'expected')).toEqual([]);
  });

  it('gives nothing if it is dead', () => {
    const { read, simulation } = running();
    simulation.inject({ type: 'fail', node: 8 });
    expect(read(8)).toBeUndefined();
  });
});

describe('on firmware with ten rules and no removal', () => {
  it('a rule is removed by making it ask', () => {
    const { apply, read, changes, nowMs, pass } = running({}, { traits: TRAITS.contiki });
    apply({ type: 'add-rule', node: 8, destination: 5, nextHop: null });
    changes.undo(1, nowMs());
    pass(5);
    expect(changes.all[0].state).toBe('undone');
    expect(read(8).rules.map(({ text }) => text)).toContain(
      'Data for Cold store (node 5): ask the controller',
    );
  });

  it('a table is warned of before it overflows', () => {
    const { apply, findings, propose } = running({}, { traits: TRAITS.contiki });
    const add = (destination: number) => ({ type: 'add-rule', node: 8, destination, nextHop: 2 });
    const warned = (rule) => findings().some((finding) => finding.rule === rule && finding.nodes.includes(8));
    expect([warned('table-nearly-full'), propose(add(20)).warnings.join()]).toEqual([
      false,
      expect.not.stringContaining('overflow'),
    ]);
    for (let destination = 20; destination < 27; destination++) apply(add(destination));
    expect([warned('table-nearly-full'), warned('table-overflow')]).toEqual([true, false]);
    expect(propose(add(30)).warnings[0]).toContain('holds 9 of 10 rules');
    for (const destination of [30, 31]) apply(add(destination));
    expect(warned('table-overflow')).toBe(true);
  });
});

describe('the observed network', () => {
  it('keeps its sink when a mote’s Report has a wrong byte', () => {
    const { plane, nowMs } = running();
    const { packet, gateway } = plane.roll.entries.get(4);
    plane.take(gateway, { ...packet, body: { ...packet.body, hops: 0 } }, nowMs());
    plane.take(gateway, { ...packet, src: 0xffff }, nowMs());
    expect([[...plane.gateways.keys()], plane.roll.entries.size]).toEqual([[1], 8]);
  });

  it('shows a sink that takes no input, and firmware that never mends a route', () => {
    const { plane, pass, findings } = running(
      { routeUpdate: 'timer' },
      { traits: { ...TRAITS.twin, rulesExpire: false } },
    );
    const rules = () => findings().map(({ rule }) => rule);
    pass(100);
    expect(rules()).toEqual(['routes-never-mended']);
    const wake = plane.wake.bind(plane);
    plane.wake = (nowMs) => ({ ...wake(nowMs), writes: [] });
    pass(100);
    expect(rules()).toContain('requests-in-vain');
  });

  it('has nodes that the project lacks, and tells of those that are missing or stop', () => {
    const { nodes } = example('route-updates');
    const known = { nodes: [...nodes.filter(({ id }) => id !== 6), { id: 9, x: 0, y: 30 }] };
    const { project, plane, simulation, pass, findings } = running({}, { known });
    expect(reportedProject(project, plane).links.filter(({ a, b }) => a === 6 || b === 6)).toHaveLength(3);
    simulation.inject({ type: 'fail', node: 8 });
    pass(80);
    expect(findings().map(({ rule, nodes: ids }) => [rule, ...ids])).toEqual([
      ['route-broken'],
      ['node-silent', 8],
      ['node-missing', 9],
      ['node-unexpected', 6],
    ]);
  });

  it('is what a change is rehearsed on, which shows harm and only harm', () => {
    const { project, plane, propose } = running();
    const observed = reportedProject(project, plane);
    const harmless = rehearse(observed, [], propose(DETOUR));
    expect(rehearsalWarnings(harmless)).toEqual([]);
    expect(harmless.after.meanLatencyMs).toBeGreaterThan(harmless.before.meanLatencyMs);
    const harmful = rehearse(
      observed,
      [],
      propose({ type: 'add-rule', node: 2, destination: 1, nextHop: null }),
    );
    expect(rehearsalWarnings(harmful)).toEqual([expect.stringMatching(/delivery falls from .* to 2\d/)]);
  });
});

describe('a harmful change', () => {
  const RARE_BEACONS = { type: 'setting', node: 6, setting: 'beaconPeriod', value: 600 };

  it('that makes the neighbours forget a node is warned of, is found, and can be undone', () => {
    const { project, plane, propose, apply, pass, findings, changes, nowMs } = running();
    const rehearsal = rehearse(reportedProject(project, plane), [], propose(RARE_BEACONS));
    expect(rehearsal.cutOff).toEqual([6]);
    expect(rehearsalWarnings(rehearsal)[0]).toContain('no link is left to 6');
    const { id } = apply(RARE_BEACONS);
    pass(60);
    expect(findings()).toMatchObject([{ rule: 'node-unheard', nodes: [6] }]);
    changes.undo(id, nowMs());
    pass(60);
    expect([changes.find(id).state, findings()]).toEqual(['undone', []]);
  });

  it('that makes a loop is warned of, and is found', () => {
    const { apply, findings } = running({ routeUpdate: 'controller' });
    const { warnings } = apply({ type: 'add-rule', node: 3, destination: 1, nextHop: 4 });
    expect(warnings[0]).toMatch(/a loop: .*node 3.* → .*node 4.* → .*node 3/);
    expect(findings()).toMatchObject([
      { rule: 'route-loop', evidence: expect.stringContaining('5 → 4 → 3 → 4') },
    ]);
  });
});
