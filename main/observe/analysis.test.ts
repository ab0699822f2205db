import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../shared/limits';
import { projectSchema } from '../../shared/model/project';
import { at, Scene } from '../../tests/support/scene';
import { observedSite } from './site';
import { Timeline } from './timeline';

const parentsOf = ({ nodes }) => nodes.map(({ parent }) => parent);

describe('the observed network', () => {
  it('has the root, ranks, parents and depths', () => {
    const { nodes, protocols, pans } = new Scene().live(2).report;
    expect(nodes.map(({ root, rank, parent, hops }) => [root, rank, parent, hops])).toEqual([
      [true, 256, null, 0],
      [false, 512, at(1), 1],
      [false, 512, at(1), 1],
      [false, 768, at(2), 2],
      [false, 1024, at(4), 3],
    ]);
    expect([protocols, pans]).toEqual([['6LoWPAN', 'RPL, non-storing'], ['0xabcd']]);
  });

  it('learns of nodes beyond the sniffer’s range from their DAOs', () => {
    const scene = new Scene().live(1);
    scene.dao(9, 8, 2, 1);
    expect(scene.report.nodes.slice(5)).toMatchObject([
      { address: at(8), state: 'unheard', parent: null },
      { address: at(9), state: 'unheard', parent: at(8) },
    ]);
  });

  it('presumes a root that is out of range from the DODAG id, until one speaks', () => {
    const scene = new Scene();
    scene.storingDao(2, 1);
    scene.dio(2);
    const roots = () => scene.report.nodes.filter(({ root }) => root).map(({ address }) => address);
    expect(roots()).toEqual([at(1)]);
    scene.dio(7, { rank: 256 });
    expect(roots()).toEqual([at(7)]);
  });

  it('does not take the receiver of a No-Path DAO for a parent', () => {
    const scene = new Scene().live(1);
    scene.storingDao(4, 3);
    scene.storingDao(4, 2, 0);
    expect(scene.report.nodes[3].parent).toBe(at(3));
  });

  it('can be asked for any earlier time', () => {
    const scene = new Scene().live(10);
    scene.parents.set(5, 3).set(6, 5);
    const analysis = scene.live(10).analyse();
    expect(parentsOf(analysis.networkAt(95))).toEqual([null, at(1), at(1), at(2), at(4)]);
    expect(parentsOf(analysis.networkAt(115))).toEqual([null, at(1), at(1), at(2), at(3), at(5)]);
    expect(analysis.networkAt(55).links[0].attempts).toBe(6);
  });

  it('lets time run on when the capture’s clock is set back', () => {
    const scene = Object.assign(new Scene(), { timeS: 5000 }).live(10);
    scene.timeS = 0;
    const { durationS, findings, notes } = scene.live(10).report;
    expect(durationS).toBeCloseTo(182.6, 0);
    expect([findings, notes.at(-1)]).toEqual([[], expect.stringContaining('set back 1 time')]);
  });

  it('follows no more nodes than the limit, and says so', () => {
    const scene = new Scene();
    for (let id = 1; id <= LIMITS.nodes + 50; id++) scene.send(id, null, {});
    const { nodes, notes } = scene.report;
    expect(nodes).toHaveLength(LIMITS.nodes);
    expect(notes.at(-1)).toContain('first 5,000 nodes');
  });
});

describe('observed cells', () => {
  const cell = (slot: number) => ({ slot, channelOffset: 3 });
  const slotsOf = ({ cells }) => cells.map(({ slot, from, to }) => [slot, from, to]);

  it('come from beacons', () => {
    const scene = new Scene();
    scene.beacon(1, [{ handle: 0, size: 101, links: [{ slot: 0, channelOffset: 0, options: 15 }] }], 0);
    expect(scene.report.cells).toMatchObject([
      { slot: 0, slotframeLength: 101, shared: true, origin: 'beacon' },
    ]);
    expect(scene.report.nodes[0].root).toBe(true);
  });

  it('follow 6P through add, relocate, delete and clear, in two steps and in three', () => {
    const scene = new Scene();
    let sequence = 0;
    const transact = (request, ...answers) => {
      sequence++;
      scene.sixp(2, 1, { type: 'request', sequence, metadata: 0, cellOptions: 1, cellCount: 1, ...request });
      scene.sixp(1, 2, { type: 'response', sequence, ...answers[0] });
      if (answers[1]) scene.sixp(2, 1, { type: 'confirmation', sequence, ...answers[1] });
      scene.wait(10);
      return slotsOf(scene.report);
    };
    const [up, down] = [(slot) => [slot, at(2), at(1)], (slot) => [slot, at(1), at(2)]];
    expect(transact({ command: 'add', cells: [cell(4), cell(5)] }, { cells: [cell(5)] })).toEqual([up(5)]);
    expect(transact({ command: 'add', cells: [cell(6)] }, { result: 'busy' })).toEqual([up(5)]);
    expect(
      transact({ command: 'add', cellOptions: 2 }, { cells: [cell(7), cell(8)] }, { cells: [cell(8)] }),
    ).toEqual([up(5), down(8)]);
    expect(
      transact({ command: 'relocate', cells: [cell(5)], candidates: [cell(9)] }, { cells: [cell(9)] }),
    ).toEqual([down(8), up(9)]);
    expect(transact({ command: 'delete', cells: [cell(9)] }, { cells: [cell(9)] })).toEqual([down(8)]);
    expect(transact({ command: 'clear' }, {})).toEqual([]);
    expect(slotsOf(scene.analyse().networkAt(scene.report.lastCellsS))).toEqual([down(8)]);
    expect(slotsOf(scene.analyse().networkAt(25))).toEqual([up(5), down(8)]);
  });
});

describe('the observed network as a site', () => {
  it('keeps addresses and parents, measures the links that it can, and says which it assumed', () => {
    const scene = new Scene();
    scene.live(20, { each: () => scene.data(5, 4, { answers: '--a' }) }).data(3, 2);
    const { nodes, links, notes } = observedSite('x.pcap', scene.analyse(), Infinity);
    expect(nodes[0]).toEqual({ id: 1, role: 'root', name: '…00:01', address: at(1) });
    expect(nodes[4]).toEqual({ id: 5, name: '…00:05', address: at(5), parent: 4 });
    expect(links.map(({ a, b, pdr }) => [a, b, pdr])).toEqual([
      [1, 2, 1],
      [1, 3, 1],
      [2, 3, 0.9],
      [2, 4, 1],
      [4, 5, 0.5],
    ]);
    expect(notes.assumed.join()).toContain('Delivery of 1 link: 90 %');
  });

  it('says what an earlier time leaves out', () => {
    const scene = new Scene().live(3);
    scene.parents.set(6, 5);
    const { nodes, notes } = observedSite('x.pcap', scene.live(3).analyse(), 15);
    expect(nodes).toHaveLength(5);
    expect([notes.assumed[0], ...notes.leftOut]).toEqual([
      expect.stringContaining('15.0 s'),
      '1 node first heard after that time.',
    ]);
  });

  it('is refused if there is no node', () => {
    expect(() => observedSite('x.pcap', new Scene().analyse(), 0)).toThrow('x.pcap: shows no node');
  });
});

describe('properties', () => {
  it('any frames, in any order and at any times, give a report that holds together', () => {
    const scene = new Scene();
    const request = { type: 'request', command: 'add', metadata: 0, cellOptions: 1, cellCount: 1 };
    scene.live(3, {
      each: () => [scene.dao(5, 4), scene.dis(4), scene.sixp(2, 1, request), scene.data(2, 5)],
    });
    const change = fc.record({
      pick: fc.nat(scene.frames.length - 1),
      flip: fc.option(fc.tuple(fc.nat(120), fc.nat(255))),
      timeUs: fc.oneof(fc.nat(300e6), fc.maxSafeInteger()),
      channel: fc.option(fc.nat(65_535)),
    });
    const property = fc.property(
      fc.array(change, { minLength: 1, maxLength: 150, size: 'max' }),
      (changes) => {
        const altered = new Scene();
        altered.frames = changes.map(({ pick, flip, timeUs, channel }, i) => {
          const bytes = scene.frames[pick].bytes.slice();
          if (flip) bytes[flip[0] % bytes.length] = flip[1];
          return { ...scene.frames[pick], number: i + 1, bytes, timeUs, channel };
        });
        const analysis = altered.analyse();
        const { nodes, links, findings, counts, activity } = analysis.report();
        const addresses = nodes.map(({ address }) => address);
        const named = [
          ...parentsOf({ nodes }),
          ...links.flatMap(({ from, to }) => [from, to]),
          ...findings.flatMap((f) => f.nodes),
        ];
        expect(named.filter((address) => address !== null && !addresses.includes(address))).toEqual([]);
        expect(Object.values(counts).reduce((a, b) => a + b)).toBe(changes.length);
        expect(activity.frames.reduce((a, b) => a + b)).toBe(changes.length);
        expect(JSON.stringify(findings)).not.toMatch(/NaN|undefined|Infinity/);
        if (nodes.length === 0) return;
        const site = observedSite('x', analysis, Infinity);
        projectSchema.parse({ version: 1, stack: 'rpl', nodes: site.nodes, links: site.links });
      },
    );
    fc.assert(property, { seed: 3, endOnFailure: true, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) });
  });

  it('a timeline is exact until it is full, and then never ahead nor far behind', () => {
    const property = fc.property(
      fc.array(fc.nat(100), { minLength: 1, maxLength: 400, size: 'max' }),
      (steps) => {
        const timeline = new Timeline<number>(32);
        let endS = 0;
        const times = steps.map((step) => (endS += step));
        for (const timeS of times) timeline.set(timeS, timeS);
        expect(timeline.at(endS)).toBe(endS);
        expect(timeline['entries'].length).toBeLessThanOrEqual(32);
        for (const timeS of times) {
          expect(timeline.at(timeS)).toBeLessThanOrEqual(timeS);
          if (times.length <= 32) expect(timeline.at(timeS)).toBe(timeS);
          // A change shows at most one step of the thinned timeline late.
          else expect(timeline.at(timeS + endS / 10)).toBeGreaterThanOrEqual(timeS);
        }
      },
    );
    fc.assert(property, { seed: 3, numRuns: 30, endOnFailure: true });
  });
});
