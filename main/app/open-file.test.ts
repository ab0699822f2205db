import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../shared/input-error';
import { LIMITS } from '../../shared/limits';
import { projectSchema } from '../../shared/model/project';
import { formatProject, parseProject } from '../formats/project-file';
import { openFile, type OpenOptions } from './open-file';

const POSITIONS = 'id,name,x,y,role,battery\n1,Süd,0,0,,1\n2,B,20.5,0,,0.5\n3,C,40,0,,80%\n';
const LINKS = 'from,to,pdr,rssi\n1,2,0.9,-70\n2,1,0.8,-71\n2,3,1,-60\n3,2,1,-60\n';
const TRACE =
  '{"channels": [11]}\ndatetime,src,dst,channel,mean_rssi,pdr,tx_count\nt,0,1,11,-60,1,100\nt,1,0,11,-60,0.9,100\n';
const PROJECT = '{"stack":"rpl","version":1,"nodes":[{"id":1},{"id":2}],"links":[{"a":1,"b":2,"pdr":1}]}\n';
const mote = (id: number) =>
  `<mote><interface_config>Position<x>${id}</x><y>0</y></interface_config><interface_config>MoteID<id>${id}</id></interface_config></mote>`;
const COOJA = `<simconf><simulation><radiomedium>UDGM<transmitting_range>30</transmitting_range></radiomedium>${mote(1)}${mote(2)}</simulation></simconf>`;

const open = (text: string, options?: OpenOptions) => openFile('dir/site.csv', Buffer.from(text), options);
const rootsOf = ({ project }: ReturnType<typeof open>) =>
  project.nodes.filter(({ role }) => role === 'root').map(({ id }) => id);

describe('openFile', () => {
  it.each([
    [POSITIONS, 'table of positions'],
    [LINKS, 'table of links'],
    [TRACE, 'K7 trace'],
    [COOJA, 'Cooja simulation'],
    [PROJECT, undefined],
  ])('goes by content, gzipped or not, case %#', (text, format) => {
    expect(open(text).notes?.format).toBe(format);
    expect(openFile('dir/site.csv', gzipSync(text))).toEqual(open(text));
  });

  it('opens a project as it is, however long its one line', () => {
    const project = { ...JSON.parse(PROJECT), note: 'x'.repeat(200_000) };
    expect(open(JSON.stringify(project))).toEqual({ project, notes: null });
  });

  it('completes a site, and says how', () => {
    const { project, notes } = open(POSITIONS);
    expect(project).toMatchObject({ name: 'site', stack: 'sdn-wise-tsch', radio: { rangeM: 25 } });
    expect(project.flows).toMatchObject([
      { from: 1, to: 2 },
      { from: 3, to: 2 },
    ]);
    expect(notes.assumed.join('\n')).toMatch(
      /^Root: B \(node 2\), the most central[^]*range: 25 m[^]*Traffic/,
    );
  });

  it('lays out a site that has no positions', () => {
    const { project, notes } = open(LINKS);
    expect(new Set(project.nodes.map(({ x, y }) => `${x} ${y}`)).size).toBe(3);
    expect(notes.assumed.join()).toContain('drawn from the links');
  });

  it("takes the file's root over its own, and the user's over both", () => {
    const marked = POSITIONS.replace('0,,1', '0,sink,1');
    expect(rootsOf(open(marked))).toEqual([1]);
    expect(rootsOf(open(marked, { root: 3 }))).toEqual([3]);
    expect(rootsOf(open(TRACE, { root: 0 }))).toEqual([0]);
    expect(rootsOf(open('name,x,y\nPump,0,0\nHut,9,0\nTank,18,0\n', { root: 'tank' }))).toEqual([3]);
  });

  it("uses the user's range, and names the nodes that it strands", () => {
    const { project, notes } = open(POSITIONS, { root: 3, rangeM: 20 });
    expect(project.flows).toMatchObject([{ from: 2 }]);
    expect(notes.leftOut.join()).toContain('Süd (node 1)');
    expect(notes.assumed.join()).not.toMatch(/Root|range/);
  });

  it('owns up to a guessed encoding', () => {
    const bytes = Buffer.from(POSITIONS, 'latin1');
    expect(openFile('f', bytes).notes.assumed.join()).toContain('windows-1252, a guess');
    expect(openFile('f', bytes, { encoding: 'latin1' }).notes.assumed.join()).not.toContain('guess');
  });

  it.each([
    [POSITIONS, { root: 9 }, 'has no node 9 to be the root; its nodes are 1 (Süd), 2 (B) and 3 (C)'],
    [POSITIONS, { rangeM: -1 }, 'the range must be more than 0'],
    [LINKS, { rangeM: 30 }, 'a range does not apply'],
    [PROJECT, { root: 1 }, 'is already a project'],
    ['id,x,y\n1,0,0\n2,0,0\n', {}, 'every node on the same spot'],
    ['id,x,y\n1,5.1234,45.1234\n2,5.1236,45.1235\n', {}, 'call the columns lon and lat'],
    ['PK\x03\x04', {}, 'save the sheet as CSV'],
    ['', {}, 'is empty'],
  ])('refuses what it cannot do, case %#', (text, options, message) => {
    expect(() => open(text, options)).toThrow(message);
  });

  it('refuses gzip that is cut off, or that unpacks past the limit', () => {
    expect(() => openFile('f', gzipSync(TRACE).subarray(0, 40))).toThrow('is cut off');
    const megabyte = gzipSync(Buffer.alloc(2 ** 20));
    const huge = Buffer.concat(Array(LIMITS.unpackedBytes / 2 ** 20 + 1).fill(megabyte));
    expect(() => openFile('f', huge)).toThrow('unpacks to more than the limit');
  });

  it('gives a project that can be saved and opened again, or an InputError, for any bytes', () => {
    const piece = fc.oneof(
      fc.string({ maxLength: 3 }),
      fc.constantFrom('\n', ',', ';', '"', '-', '.', '0', '1e99', '1e-99', '70000', '#', '<', '\t', 'ÿ'),
    );
    const edits = fc.array(fc.tuple(fc.nat(400), fc.nat(4), piece), { minLength: 1, maxLength: 4 });
    const source = fc.constantFrom(
      POSITIONS,
      LINKS,
      TRACE,
      COOJA,
      PROJECT,
      '1 0 0\n2 5 5\n3 9 1\n',
      'lat,lon\n45,5\n45.001,5\n',
    );
    const damaged = fc
      .tuple(source, edits)
      .map(([whole, changes]) =>
        Buffer.from(
          changes.reduce(
            (text, [at, cut, put]) =>
              text.slice(0, at % text.length) + put + text.slice((at % text.length) + cut),
            whole,
          ),
        ),
      );
    fc.assert(
      fc.property(fc.oneof(fc.uint8Array(), { arbitrary: damaged, weight: 6 }), (bytes) => {
        let project;
        try {
          ({ project } = openFile('f', bytes));
        } catch (error) {
          if (error instanceof InputError) return;
          throw error;
        }
        expect(projectSchema.safeParse(project).error).toBeUndefined();
        const text = formatProject(project);
        expect(formatProject(parseProject('f', Buffer.from(text)))).toBe(text);
      }),
      { seed: 5, numRuns: 2000 },
    );
  });
});
