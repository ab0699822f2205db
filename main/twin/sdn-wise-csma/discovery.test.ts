import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { csmaHost } from '../../../tests/support/csma-host';
import { arbitraryProject, line, network } from '../../../tests/support/networks';
import { projectSchema } from '../../../shared/model/project';
import { parseFrame } from '../../wire/ieee802154/frame';

const EPOCH_US = Date.UTC(2025, 0, 1) * 1000;
const gaps = (times) => times.slice(1).map((time, i) => time - times[i]);

/** The times of node 2's Beacons, which are its only broadcasts. */
function beaconLog() {
  const timesS = [];
  const onFrame = ({ bytes, timeUs }) => {
    const { source, destination } = parseFrame(bytes).value;
    if (source === '0x0002' && destination === '0xffff') timesS.push((timeUs - EPOCH_US) / 1e6);
  };
  return { timesS, onFrame };
}

describe('topology discovery over CSMA', () => {
  it('sends Beacons every 5 s and Reports every 10 s, with a little jitter', () => {
    const { timesS, onFrame } = beaconLog();
    const { heard, until } = csmaHost(network(line(2), []), { onFrame });
    until(600);
    const reportsS = heard.filter(({ src }) => src === 2).map(({ atS }) => atS);
    for (const [times, periodS] of [
      [timesS, 5],
      [reportsS, 10],
    ]) {
      expect(Math.min(...gaps(times)) / periodS).toSatisfy((ratio) => ratio > 0.94 && ratio < 0.99);
      expect(Math.max(...gaps(times)) / periodS).toSatisfy((ratio) => ratio > 1.01 && ratio < 1.06);
    }
  });

  it.each([1, 2, 3, 4, 5])('forgets a neighbour after three missed Beacons, not two (seed %i)', (seed) => {
    const { timesS, onFrame } = beaconLog();
    const { twin, until, wait, nodes } = csmaHost(network(line(3), []), { seed, onFrame });
    until(30);
    twin.apply({ type: 'link', a: 2, b: 3, pdr: 0, pdrBack: 1 });
    const heard = timesS.length;
    while (nodes()[3].parent === 2) wait(0.05);
    expect(timesS.length - heard).toBe(3);
  });

  it('chooses by hops and then signal, and follows a node that moves', () => {
    const places = [
      [0, 0],
      [40, 10],
      [40, -20],
      [75, -20],
    ];
    const nodes = places.map(([x, y], i) => ({ id: i + 1, x, y, role: i === 0 ? 'root' : 'mote' }));
    const host = csmaHost(projectSchema.parse({ version: 1, stack: 'sdn-wise', nodes }));
    const parentAt = (x, y) => {
      host.twin.apply({ type: 'move', node: 4, x, y });
      host.wait(30);
      return host.nodes()[4].parent;
    };
    expect([
      parentAt(75, -20),
      parentAt(75, 10),
      parentAt(45, 10),
      parentAt(500, 0),
      parentAt(75, -20),
    ]).toEqual([3, 2, 1, null, 3]);
    const report = host.heard.findLast(({ src }) => src === 1).body;
    expect(report.neighbours.map(({ address }) => address)).toEqual([2, 3]);
  });

  it('finds the fewest hops after any failures, or no route, and never keeps a loop', () => {
    const victims = fc.array(fc.nat(1000), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(arbitraryProject({ lossy: false }), victims, fc.nat(), (project, picks, seed) => {
        const { twin, until, nodes } = csmaHost({ ...project, flows: [] }, { seed });
        const dead = new Set(picks.map((pick) => (pick % project.nodes.length) + 1));
        until(60);
        for (const node of dead) twin.apply({ type: 'fail', node });

        let loopingS = 0;
        for (let s = 61; s <= 180; s++) {
          until(s);
          const now = nodes();
          const loops = (id, steps) => id !== null && (steps > 20 || loops(now[id].parent, steps + 1));
          if (project.nodes.some(({ id }) => loops(id, 0))) loopingS++;
        }
        expect(loopingS).toBeLessThan(15);

        const roots = project.nodes.filter(({ id, role }) => role === 'root' && !dead.has(id));
        const hops = new Map(roots.map(({ id }) => [id, 0]));
        for (const [node, distance] of hops) {
          for (const { a, b } of project.links) {
            const other = a === node ? b : b === node ? a : node;
            if (!hops.has(other) && !dead.has(other)) hops.set(other, distance + 1);
          }
        }
        const found = Object.values(nodes());
        expect(found.map((node) => node.hops)).toEqual(found.map(({ id }) => hops.get(id) ?? null));
      }),
      { seed: 3, numRuns: 25 },
    );
  });
});
