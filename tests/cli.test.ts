import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { version } from '../package.json';
import type { Plan } from '../shared/model/plan';
import { CLI, example, runCli, scratchDirectory, spawnCli } from './support/product';

const PAPER = example('slicing-paper');
const POSITIONS = 'id,x,y\n1,0,0\n2,20,0\n3,40,0\n';

/** A directory with these files in it, and a way to run the command line there. */
function workspace(files: Record<string, string | object> = {}) {
  const cwd = scratchDirectory();
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(cwd, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  const run = (...args: string[]) => runCli(args, { cwd });
  return { cwd, run, read: (name: string) => readFileSync(join(cwd, name), 'utf8') };
}

/** Node 2 is in reach of the root, and node 3 is not. */
function site(flows: object[], name = 'Line') {
  const nodes = [{ id: 1, role: 'root' }, { id: 2, name }, { id: 3 }];
  return { version: 1, name, stack: 'sdn-wise-tsch', nodes, links: [{ a: 1, b: 2 }], flows };
}
const HALF_REFUSED = site([
  { id: 'near', from: 2, deadlineMs: 1000 },
  { id: 'cut off', from: 3, deadlineMs: 1000 },
]);

describe('usage', () => {
  it.skipIf(process.platform === 'win32')('runs as an executable', () => {
    expect(spawnSync(CLI, ['--version'], { encoding: 'utf8' })).toMatchObject({
      status: 0,
      stdout: `${version}\n`,
    });
  });

  it('has help for the program and for a command', async () => {
    const [program, command] = await Promise.all([runCli(['--help']), runCli(['help', 'simulate'])]);
    expect([program.status, command.status]).toEqual([0, 0]);
    for (const name of ['serve', 'import', 'plan', 'simulate', 'verify']) {
      expect(program.stdout).toContain(`\n  ${name} `);
    }
    expect(command.stdout).toContain('--fail <node@s>');
  });

  it.each([
    ['plna ok.json', /unknown command 'plna'.*Did you mean plan/],
    ['simulat', /unknown command 'simulat'/],
    ['missing.mesh.json', /missing\.mesh\.json/],
    ['--verbose', /unknown option/],
    ['plan', /missing required argument/],
    ['plan ok.json extra', /too many arguments/],
    ['plan .', /folder|directory/],
    ['plan broken.json --json', /broken\.json/],
    ['plan newer.json', /version/],
    ['plan ok.json --method best', /balanced, paper, shortest/],
    ['plan ok.json --slotframe 20', /prime/],
    ['plan ok.json -o out.txt', /\.csv or \.json/],
    ['plan ok.json -o ok.json', /is the file being read/],
    ['plan ok.json --json -o nowhere/out.csv', /nowhere/],
    ['simulate ok.json --duration 0', /number of seconds/],
    ['simulate ok.json --seed 1.5', /whole number/],
    ['simulate ok.json --fail 2', /8@300/],
    ['simulate ok.json --fail 9@10', /there is no node 9/],
    ['simulate ok.json --recover 2@601', /ends at 600 s/],
    ['verify ok.json broken.json', /broken\.json/],
    ['serve broken.json', /broken\.json/],
    ['serve --port 70000', /0 to 65535/],
  ])('answers "%s" with status 2 and one line', async (line, message) => {
    const { run } = workspace({
      'ok.json': site([]),
      'broken.json': '{ "version": 1, "nodes": [',
      'newer.json': { ...site([]), version: 2 },
    });
    const { status, stdout, stderr } = await run(...line.split(' '));
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(/^meshwright: .*\n$/);
    expect(stderr).toMatch(message);
  });
});

describe('import', () => {
  it('shows a summary and says how to save, writing nothing', async () => {
    const { cwd, run } = workspace({ 'site.csv': POSITIONS });
    const { status, stdout } = await run('import', 'site.csv');
    expect(status).toBe(0);
    expect(stdout).toMatch(/3 nodes[^]*Assumed: [^]*add -o/);
    expect(readdirSync(cwd)).toEqual(['site.csv']);
  });

  it('prints the project that it saves, with its notes on standard error', async () => {
    const { run, read } = workspace({ 'site.csv': POSITIONS });
    const { stdout, stderr } = await run(
      'import',
      'site.csv',
      '--json',
      '--root=3',
      '--range=25',
      '-o',
      'a.mesh.json',
    );
    const project = JSON.parse(stdout);
    expect(project).toEqual(JSON.parse(read('a.mesh.json')));
    expect(project).toMatchObject({
      radio: { rangeM: 25 },
      nodes: [{ id: 1 }, { id: 2 }, { id: 3, role: 'root' }],
    });
    expect(stderr).toContain('Imported: ');
  });

  it('never writes over its input, by any name', async () => {
    const { cwd, run, read } = workspace({ 'site.csv': POSITIONS });
    symlinkSync('site.csv', join(cwd, 'link.json'));
    for (const output of ['./site.csv', 'link.json']) {
      expect((await run('import', 'site.csv', '-o', output)).status).toBe(2);
    }
    expect(read('site.csv')).toBe(POSITIONS);
  });
});

describe('plan and verify', () => {
  it('prints a table with units, and no progress into a pipe', async () => {
    const { status, stdout, stderr } = await runCli(['plan', PAPER]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).toContain('19 slots of 10 ms');
    expect(stdout).toMatch(/Worst latency.*\n.* \d+ ms .*10 → /);
  });

  it('lets flags override the project', async () => {
    const { stdout } = await runCli(['plan', PAPER, '--json', '--method=balanced', '--slotframe=37']);
    expect(JSON.parse(stdout)).toMatchObject({ method: 'balanced', slotframe: 37 });
  });

  it('exits with 1 on a refusal, and says why in both forms', async () => {
    const { run } = workspace({ 'site.json': HALF_REFUSED });
    const [json, text] = await Promise.all([run('plan', 'site.json', '--json'), run('plan', 'site.json')]);
    expect([json.status, text.status]).toEqual([1, 1]);
    const { flows } = JSON.parse(json.stdout) as Plan;
    expect(flows).toMatchObject([{ admitted: true, path: [2, 1] }, { admitted: false }]);
    expect(text.stdout).toContain(flows[1].reason);
  });

  it('exports a CSV row for each cell', async () => {
    const { run, read } = workspace();
    const { cells } = JSON.parse((await run('plan', PAPER, '--json', '-o', 'out.csv')).stdout) as Plan;
    expect(read('out.csv').trim().split('\n')).toHaveLength(cells.length + 1);
  });

  it('verifies its own export', async () => {
    const { run } = workspace();
    await run('plan', PAPER, '-o', 'out.json');
    expect(await run('verify', PAPER, 'out.json')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('is valid'),
    });
  });

  it('finds a hand edit that breaks a rule', async () => {
    const plan = JSON.parse((await runCli(['plan', PAPER, '--json'])).stdout) as Plan;
    plan.cells[0].slot = 0;
    const { status, stdout } = await workspace({ 'edited.json': plan }).run(
      'verify',
      PAPER,
      'edited.json',
      '--json',
    );
    expect(status).toBe(1);
    expect(JSON.parse(stdout).valid).toBe(false);
    expect(stdout).toMatch(/shared/);
  });
});

describe('simulate', () => {
  it('runs 600 s with seed 1 unless told otherwise, the same way each time', async () => {
    const { run } = workspace({ 'site.csv': POSITIONS });
    const [plain, explicit, other] = await Promise.all(
      [[], ['--duration=600', '--seed=1'], ['--seed=2']].map((flags) =>
        run('simulate', 'site.csv', '--json', ...flags),
      ),
    );
    const report = JSON.parse(plain.stdout);
    expect(plain.status).toBe(0);
    expect(report).toMatchObject({ durationS: 600, seed: 1, flows: [{ admitted: true, reason: null }, {}] });
    expect(report.delivered).toBeGreaterThan(0);
    expect(explicit.stdout).toBe(plain.stdout);
    expect(JSON.parse(other.stdout).nodes).not.toEqual(report.nodes);
  });

  it('fails and revives nodes, which is no objection', async () => {
    const { status, stdout } = await runCli([
      'simulate',
      PAPER,
      '--fail=8@200',
      '--fail=6@250',
      '--recover=6@300',
    ]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^8 +failed/m);
    expect(stdout).toMatch(/^6 +joined/m);
  });

  it('exits with 1 if a flow was refused, and runs the rest', async () => {
    const { status, stdout } = await workspace({ 'site.json': HALF_REFUSED }).run(
      'simulate',
      'site.json',
      '--json',
    );
    expect(status).toBe(1);
    expect(JSON.parse(stdout).flows).toMatchObject([
      { admitted: true, began: true },
      { admitted: false, began: false, reason: expect.any(String) },
    ]);
  });
});

describe('output', () => {
  const crowded = site(Array.from({ length: 1000 }, (_, i) => ({ id: `flow ${i}`, from: 3 })));

  it("keeps a file's control characters from the terminal", async () => {
    const nasty = 'a\x1b[2J\x9b\rb';
    const flows = [
      { id: nasty, from: 2 },
      { id: `${nasty}2`, from: 3 },
    ];
    const { run } = workspace({ 'site.json': site(flows, nasty), 'twice.json': site([flows[0], flows[0]]) });
    const lines = [
      'import site.json',
      'plan site.json',
      'plan site.json --json',
      'simulate site.json',
      'plan twice.json',
    ];
    for (const { stdout, stderr } of await Promise.all(lines.map((line) => run(...line.split(' '))))) {
      expect(stdout + stderr).toContain('[2J');
      expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
    }
  });

  it('delivers a long document whole to a slow reader', async () => {
    const { child, ended } = spawnCli(['plan', 'site.json', '--json'], workspace({ 'site.json': crowded }));
    child.stdout.once('data', () => {
      child.stdout.pause();
      setTimeout(() => child.stdout.resume(), 500);
    });
    const { status, stdout } = await ended;
    expect(status).toBe(1);
    expect(stdout.length).toBeGreaterThan(300_000);
    expect(JSON.parse(stdout).flows).toHaveLength(1000);
  });

  it('says nothing when the reader leaves early', async () => {
    const { child, ended } = spawnCli(['plan', 'site.json', '--json'], workspace({ 'site.json': crowded }));
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 1, stderr: '' });
  });
});

describe('a stack with no slots', () => {
  it('is imported with its moves, planned and simulated, and refuses what needs a schedule', async () => {
    const { run, read } = workspace({
      'site.csv': POSITIONS,
      'walk.dat': '2 40 45 5\n',
      'odd.mesh.json': { ...site([]), stack: 'sdn-wise', routeUpdate: 'often' },
    });
    await run(...'import site.csv --stack sdn-wise --mobility walk.dat --range 30 -o a.mesh.json'.split(' '));
    expect(JSON.parse(read('a.mesh.json'))).toMatchObject({
      stack: 'sdn-wise',
      events: [{ atS: 40, type: 'move', node: 3, x: 45, y: 5 }],
    });

    const [planned, simulated, ...refused] = await Promise.all([
      run('plan', 'a.mesh.json', '-o', 'routes.json'),
      run('simulate', 'a.mesh.json', '--duration', '120'),
      run('plan', 'a.mesh.json', '-o', 'cells.csv'),
      run('verify', 'a.mesh.json', 'routes.json'),
      run('simulate', 'odd.mesh.json'),
    ]);
    expect(planned.stdout).toMatch(/^2 of 2 flows routed.*Saved the routes/s);
    expect(simulated.stdout).toMatch(/Route updates: timer.*Delivered [1-9].*Node 3 moved/s);
    expect(planned.stdout + simulated.stdout).not.toMatch(/slot|schedule/i);
    expect(refused).toMatchObject(
      [/a.mesh.json: .* no cells/, /nothing to verify/, /odd.mesh.json, routeUpdate: must be one of/].map(
        (message) => ({ status: 2, stderr: expect.stringMatching(message) }),
      ),
    );
  });
});
