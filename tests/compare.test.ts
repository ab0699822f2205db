import { parse } from 'csv-parse/sync';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { comparisonSchema } from '../shared/model/comparison';
import type { SimulationReport } from '../shared/model/simulation';
import { example, runCli, scratchDirectory } from './support/product';

describe('meshwright compare', () => {
  const cwd = scratchDirectory();
  const run = (line: string) => runCli(line.split(' '), { cwd });
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  copyFileSync(example('slicing-paper'), join(cwd, 'a.json'));

  it('gives for each seed what simulate gives, in JSON and as CSV', async () => {
    const [compared, simulated] = await Promise.all([
      run(
        'compare a.json --vary planner.method=paper,balanced --seeds 2 --seed 5 --duration 45 -o out.csv --json',
      ),
      run('simulate a.json --method balanced --seed 6 --duration 45 --json'),
    ]);
    expect(compared).toMatchObject({ status: 0, stderr: '' });
    const [, balanced] = comparisonSchema.parse(JSON.parse(compared.stdout)).variants;
    const report: SimulationReport = JSON.parse(simulated.stdout);
    const { flowsAdmitted, meanCurrentMa, controlMessages, ...figures } = balanced!.runs[1]!.figures;
    const motes = report.nodes.slice(1);
    expect(report.delivered).toBeGreaterThan(0);
    expect(report).toMatchObject({ ...figures, control: balanced!.runs[1]!.control });
    expect(flowsAdmitted).toBe(report.flows.length);
    expect(meanCurrentMa).toBeCloseTo(
      motes.reduce((sum, node) => sum + node.meanCurrentMa, 0) / motes.length,
      9,
    );
    expect(controlMessages).toBe(Object.values(report.control).reduce((a, b) => a + b));

    expect(parse(read('out.csv'), { columns: true, cast: true })).toContainEqual(
      expect.objectContaining({
        'planner.method': 'balanced',
        figure: 'meanLatencyMs',
        mean: balanced!.figures.meanLatencyMs.mean,
        difference_half_width: balanced!.figures.meanLatencyMs.difference!.halfWidth,
      }),
    );
  });

  it('compares files, and objects to a refused flow', async () => {
    const project = JSON.parse(read('a.json'));
    project.flows[0].deadlineMs = 10;
    writeFileSync(join(cwd, 'b.json'), JSON.stringify(project));
    const { status, stdout } = await run('compare a.json b.json --seeds 2 --duration 30');
    expect(status).toBe(1);
    expect(stdout).toMatch(/Mean latency +[\d.]+ ± [\d.]+ ms +[\d.]+ ± [\d.]+ ms/);
    expect(stdout).toMatch(/Flows admitted +−1 ± 0 +worse/);
    expect(stdout).toContain('With b.json, the plan refuses 1 flow.');
  });

  it.each([
    ['--vary tsch.channels=4,40', 'tsch.channels: must be at most 16, not 40'],
    ['-o ./a.json', 'is the file being read'],
    ['-o nowhere/out.csv', 'its folder does not exist'],
  ])('refuses %s', async (flags, cause) => {
    expect(await run(`compare a.json ${flags}`)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  });
});
