import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { openFile } from '../main/app/open-file';
import { verifySchedule } from '../main/planning/verify';
import { InputError } from '../shared/input-error';
import { linksOf } from '../shared/model/links';
import { projectSchema } from '../shared/model/project';
import { describeWithReference, reference } from './support/needs';
import { run } from './support/networks';

const bytesOf = (file: string) => readFileSync(reference(`samples/${file}`));
const open = (file: string) => openFile('sample', bytesOf(file));

/** Each sample, with the facts that the manifest gives as `name=value`. */
function manifest(): { file: string; facts: Record<string, string> }[] {
  if (!existsSync(reference('samples'))) return [];
  const rows = bytesOf('MANIFEST.tsv').toString().trim().split('\n').slice(1);
  return rows.map((row) => ({
    file: row.split('\t')[0],
    facts: Object.fromEntries([...row.matchAll(/(\w+)=(\S+)/g)].map(([, name, value]) => [name, value])),
  }));
}

const SAMPLES = manifest();
const TRACES = SAMPLES.filter(({ file }) => file.endsWith('.k7.gz'));
const SIMULATIONS = SAMPLES.filter(({ facts }) => Number(facts.motes) > 0);
const TABLES = SAMPLES.filter(({ file }) => /mote_locs|positions\.csv/.test(file));
const MOVEMENTS = SAMPLES.filter(({ file }) => file.endsWith('.dat'));
const SITES = [...TRACES, ...SIMULATIONS, ...TABLES];

describeWithReference('importing the public samples', () => {
  it.each(SITES)('$file imports, plans and simulates', ({ file }) => {
    const { project } = open(file);
    expect(projectSchema.safeParse(project).error).toBeUndefined();
    expect(project.flows.length).toBeGreaterThanOrEqual(0.95 * (project.nodes.length - 1));
    const { plan, report } = run(project, 600);
    expect(plan.flows.filter(({ admitted }) => !admitted)).toEqual([]);
    expect(verifySchedule(project, plan)).toEqual([]);
    expect(report.flows.filter(({ delivered }) => delivered < 5)).toEqual([]);
    expect(report.deliveryRatio).toBeGreaterThanOrEqual(0.99);
  });

  it.each(SAMPLES.filter((sample) => ![...SITES, ...MOVEMENTS].includes(sample)))(
    '$file is refused',
    ({ file }) => {
      expect(() => open(file)).toThrow(InputError);
      expect(() => open(file)).toThrow(/packet capture|not a Meshwright project|template|144 columns/i);
    },
  );

  it.each(TRACES)('$file keeps its nodes, links and channels', ({ file, facts }) => {
    const { project } = open(file);
    expect(project.nodes.map(({ id }) => id)).toEqual([...Array(Number(facts.distinct_ids)).keys()]);
    expect(project.tsch.channels).toBe(Number(facts.channels) || 14);
    const rows = gunzipSync(bytesOf(file)).toString().trim().split('\n').slice(2);
    const pairs = new Set(
      rows.map((row) =>
        row
          .split(',')
          .slice(1, 3)
          .map(Number)
          .sort((a, b) => a - b)
          .join(),
      ),
    );
    expect(new Set(project.links.map(({ a, b }) => `${a},${b}`))).toEqual(pairs);
  });

  it("agrees with grenoble_8's own summary rows, once they are scaled and silent channels counted", () => {
    const file = 'traces/grenoble_8.k7.gz';
    const { project, notes } = open(file);
    expect(notes.assumed.join()).toContain('multiplied by 100');
    const rows = gunzipSync(bytesOf(file)).toString().trim().split('\n').slice(2);
    const summaries = rows.map((row) => row.split(',')).filter((cells) => cells[3] === '');
    expect(summaries).toHaveLength(479);
    const links = linksOf(project);
    for (const [, from, to, , , pdr] of summaries.map((cells) => cells.map(Number))) {
      const link = links.find(({ a, b }) => a === Math.min(from, to) && b === Math.max(from, to));
      // A summary is the mean of those of the 10 channels on which anything arrived.
      const channels =
        rows.filter((row) => row.includes(`,${from},${to},`) && Number(row.split(',')[5]) > 0).length - 1;
      expect(from < to ? link.pdr : link.pdrBack).toBeCloseTo((pdr * 100 * channels) / 10, 2);
    }
  });

  it.each(SIMULATIONS)('$file keeps its motes and its medium', ({ file, facts }) => {
    const { project, notes } = open(file);
    expect(project.nodes).toHaveLength(Number(facts.motes));
    expect(notes.leftOut.some((note) => note.startsWith('Mobility'))).toBe('mobility' in facts);
    if (facts.medium === 'UDGM') {
      const [rangeM, edgePdr] = [Number(facts.tx), Number(facts.rx_ratio)];
      expect(project.radio).toMatchObject({
        rangeM,
        edgePdr,
        interferenceM: Math.max(rangeM, Number(facts.interf)),
      });
    } else expect(project.links.length).toBeGreaterThanOrEqual(project.nodes.length - 1);
    if (facts.edges !== '0') expect(project.links).toHaveLength(Number(facts.edges) / 2);
  });

  it.each([
    ['6lbr-demo-se-sics', 1],
    ['contiki-ng-2023-coap', 7],
    ['contiki-sky-rpl-udp', 1],
    ['usdn-exp5438', 1],
  ])('%s has mote %i as its root', (name, id) => {
    const { project, notes } = open(`cooja/${name}.csc`);
    expect(project.nodes.filter(({ role }) => role === 'root')).toMatchObject([{ id }]);
    expect(notes.assumed[0]).toContain('for running');
  });

  it.each([
    ['intel-lab-mote_locs.txt', 54, { id: 1, x: 21.5, y: 23 }],
    ['iotlab-grenoble-positions.csv', 250, { address: '14-15-92-00-12-91-b2-ce', x: 4.25, y: 27.67 }],
  ])('%s becomes a mesh of %i nodes, not a clique', (name, count, first) => {
    const { project } = open(`traces/${name}`);
    expect(project.nodes).toHaveLength(count);
    expect(project.nodes[0]).toMatchObject(first);
    const meanNeighbours = (2 * linksOf(project).length) / count;
    expect(meanNeighbours).toBeGreaterThan(4);
    expect(meanNeighbours).toBeLessThan(12);
  });
});
