import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../shared/limits';
import { projectSchema } from '../../shared/model/project';
import { describeWithReference, reference } from '../../tests/support/needs';
import { addMovements, openMovements } from './add-movements';
import { openFile } from './open-file';

const read = (text: string) => openMovements('walk.dat', Buffer.from(text));
const SITE = {
  version: 1,
  stack: 'sdn-wise',
  nodes: [
    { id: 7, role: 'root', x: 0, y: 0 },
    { id: 3, x: 30, y: 0 },
  ],
};
const add = (text: string, rest = {}) => addMovements({ ...SITE, ...rest }, read(text));
const move = (atS, node, x, y) => ({ atS, type: 'move', node, x, y });

describe('a mobility file', () => {
  it('counts the nodes from 0 in the order of the project, and keeps only what changes', () => {
    const { project, notes } = add('#node time x y\n1 0 20 5\n1 9 40 5\n0 4 0 0\n1 12 40 5\n2 3 1 1\n');
    expect(project.nodes[1]).toEqual({ id: 3, x: 20, y: 5 });
    expect(project.events).toEqual([move(9, 3, 40, 5)]);
    expect(notes.assumed.join()).toMatch(/0 is node 7 and 1 is node 3.*Start: 1 node.*Order/);
    expect(notes.leftOut.join()).toMatch(/mote 2.*again after 12 s/);
  });

  it('replaces the moves of its own nodes, and no other event', () => {
    const kept = [move(1, 7, 1, 1), { atS: 8, type: 'fail', node: 3 }];
    const { project, notes } = add('1 5 9 9', { events: [...kept, move(2, 3, 2, 2)], links: [] });
    expect(project.events).toEqual([kept[0], move(5, 3, 9, 9), kept[1]]);
    expect(notes.leftOut.join()).toMatch(/1 earlier move.*project lists those/);
  });

  it.each([
    '1\t2,5\t3\t-4\r\n',
    '1;2,5;3;-4;\r',
    '"1","2.5","3","-4"',
    'node, time, x, y\n 1, 25e-1, 3, -4 # door',
  ])('reads %j', (text) => expect(read(text).positions).toEqual([{ mote: 1, atS: 2.5, x: 3, y: -4 }]));

  it.each([
    ['0 0 0 0\n\n1 5 2\n', 'walk.dat, line 3: needs a mote, a time, x and y'],
    ['0 0 0 0\r\n0 -1 0 0', 'line 2: the time in seconds must be a number from 0'],
    ['0 0 east 0', 'line 1: x must be a number'],
    ['0.5 0 0 0', 'line 1: the mote must be a whole number'],
    ['# nothing yet\n', 'walk.dat: lists no movements'],
    ['2 1 0 0', 'moves only mote 2: the file counts motes from 0, and the site has 2 nodes'],
  ])('refuses %j', (text, message) => expect(() => add(text)).toThrow(message));

  it('is thinned to the room that the project has, and every node still ends where it should', () => {
    const row = fc.tuple(fc.nat(1), fc.integer({ min: 1, max: 5000 }), fc.nat(3));
    const property = fc.property(fc.array(row, { minLength: 1, maxLength: 60, size: 'max' }), (rows) => {
      const events = Array(LIMITS.events - 10).fill({ atS: 0, type: 'note' });
      const text = rows.map(([mote, atS, x]) => `${mote} ${atS} ${x} 1`).join('\n');
      const moves = add(text, { events }).project.events.slice(events.length);
      expect(moves.length).toBeLessThanOrEqual(10);
      for (const [mote, { id }] of SITE.nodes.entries()) {
        const own = rows.filter(([m]) => m === mote).sort((p, q) => p[1] - q[1]);
        expect(moves.findLast(({ node }) => node === id)?.x).toBe(own.at(-1)?.[2]);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 30 });
  });

  it('says that it was thinned, and refuses a project with no room', () => {
    const text = Array.from({ length: 15_000 }, (_, i) => `1 ${i + 1} ${i} 1`).join('\n');
    const { project, notes } = add(text);
    expect(projectSchema.parse(project).events).toHaveLength(7501);
    expect(notes.leftOut[0]).toMatch(/^7,499 of 15,000 moves.*every 2 s/);
    const events = Array(LIMITS.events).fill({ atS: 0, type: 'note' });
    expect(() => add('1 1 1 1', { events })).toThrow('has room for 0 more');
  });

  it.each([
    ['0 0.0 0 0\n1 0.0 30 0\n1 9.0 30 20\n', 'Cooja mobility file'],
    ['1 0 0 2\n2 30 0 2\n3 60 0 2\n', 'table of positions'],
    ['1 0 0.9 -70\n1 2 0.8 -80\n', 'table of links'],
  ])('is told from a table: %j', (text, format) => {
    expect(openFile('site.dat', Buffer.from(text)).notes.format).toBe(format);
  });

  it("follows a simulation's own order of motes, not their ids", () => {
    const mote = (id) =>
      `<mote><interface_config>Position<x>${id}</x><y>0</y></interface_config><interface_config>ID<id>${id}</id></interface_config></mote>`;
    const csc = `<simconf><simulation>${[9, 2].map(mote).join('')}</simulation></simconf>`;
    const { project } = openFile('a.csc', Buffer.from(csc), { movements: read('0 5 1 1') });
    expect(project.events).toEqual([move(5, 9, 1, 1)]);
  });
});

describeWithReference("Cooja's own mobility files", () => {
  const bytesOf = (name: string) => readFileSync(reference(`samples/cooja/${name}`));

  it.each([
    ['mobility-plugin', 1],
    ['contiki-ng', 4],
    ['school', 20],
  ])('positions-%s has each of its %i nodes where every line says', (name, count) => {
    const bytes = bytesOf(`positions-${name}.dat`);
    const project = projectSchema.parse(openFile('sample', bytes).project);
    expect(project.nodes).toHaveLength(count);
    const lines = bytes
      .toString()
      .trim()
      .split('\n')
      .filter((line) => !line.startsWith('#'));
    for (const [mote, timeS, x, y] of lines.map((line) => line.trim().split(' ').map(Number))) {
      const moved = project.events.findLast(({ node, atS }) => node === mote + 1 && atS <= timeS);
      expect(moved ?? project.nodes[mote]).toMatchObject({ x, y });
    }
  });

  it('is named by its simulation until it is added', () => {
    const open = (options) => openFile('a.csc', bytesOf('contiki-ng-2022-mobility.csc'), options);
    expect(open({}).notes.leftOut.join()).toContain('"12-rpl-rank-error-mobility.dat"');
    const { project, notes } = open({
      movements: openMovements('a.dat', bytesOf('positions-contiki-ng.dat')),
    });
    expect(project.events).toEqual([move(180, 4, 30, 20)]);
    expect(notes.leftOut.join()).not.toContain('Mobility');
  });
});
