import { copyFileSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { line, network } from './support/networks';
import { example, runCli, scratchDirectory } from './support/product';
import { describeWithTshark, tsharkFields } from './support/tshark';

const BREWERY = example('brewery');

function saved(project: object) {
  const path = join(scratchDirectory(), 'site.mesh.json');
  writeFileSync(path, JSON.stringify(project));
  return path;
}

async function record(file: string, ...flags: string[]) {
  const path = join(scratchDirectory(), 'run.pcapng');
  const { stdout, stderr } = await runCli(['simulate', file, '--duration', '60', '--pcap', path, ...flags]);
  expect(stderr).toBe('');
  return { path, stdout };
}

describe('simulate --pcap', () => {
  const small = () => saved(network(line(3, 0.9), [{ from: 3, to: 1, deadlineMs: 500 }]));

  it('writes the same file for the same seed, and says so', async () => {
    const file = small();
    const runs = await Promise.all(['1', '1', '2'].map((seed) => record(file, '--seed', seed)));
    const [first, again, other] = runs.map(({ path }) => readFileSync(path));
    expect([first.equals(again), first.equals(other)]).toEqual([true, false]);
    expect(runs[0].stdout).toMatch(/\nSaved [\d,]+ frames to .*run\.pcapng\n$/);
  });

  it('refuses to overwrite its input, under any name', async () => {
    const cwd = scratchDirectory();
    copyFileSync(BREWERY, join(cwd, 'site.json'));
    symlinkSync('site.json', join(cwd, 'link'));
    expect(await runCli(['simulate', 'site.json', '--pcap', 'link'], { cwd })).toEqual({
      status: 2,
      stdout: '',
      stderr: 'meshwright: link is the file being read. Give --pcap another name.\n',
    });
    expect(readFileSync(join(cwd, 'site.json'))).toEqual(readFileSync(BREWERY));
  });

  it('fails on a bad path before a run that would take very long', async () => {
    expect(await runCli(['simulate', small(), '--duration', '31000000', '--pcap', 'no/run.pcapng'])).toEqual({
      status: 2,
      stdout: '',
      stderr: 'meshwright: no/run.pcapng: cannot be written: its folder does not exist\n',
    });
  });

  it('writes nothing if the run cannot start', async () => {
    const cwd = scratchDirectory();
    const { status } = await runCli(['simulate', small(), '--fail', '9@1', '--pcap', 'run.pcapng'], { cwd });
    expect([status, existsSync(join(cwd, 'run.pcapng'))]).toEqual([2, false]);
  });
});

describeWithTshark("the twin's capture", () => {
  const unusual = () =>
    saved(
      network(
        line(4, 0.9),
        [{ from: 4, to: 1, priority: 1, deadlineMs: 2000, periodMs: 1000, payloadBytes: 100 }],
        {
          tsch: { slotMs: 7.25, channels: 16, sharedSlots: 30 },
          sdnWise: { headerOrder: 'paper', networkId: 8 },
          events: [{ atS: 25, type: 'fail', node: 2 }],
        },
      ),
    );

  it.each([
    ['an example', () => BREWERY],
    ['unusual settings and a failure', unusual],
  ])('of %s is read by tshark with no complaint', async (_, file) => {
    const { path, stdout } = await record(file(), '--json');
    const { capture, radio, generated } = JSON.parse(stdout);
    const fields = [
      '_ws.expert.message',
      '_ws.malformed',
      'wpan.fcs_ok',
      'wpan.version',
      'wpan.frame_type',
      'wpan-tap.asn',
      'wpan.tsch.asn',
    ];
    const rows = tsharkFields(path, fields);
    expect(generated).toBeGreaterThan(0);
    expect(capture).toEqual({ path, frames: rows.length });
    expect([...new Set(rows.map((row) => row.slice(0, 4).join()))]).toEqual([',,1,2']);

    const ofType = (type: number) => rows.filter((row) => Number(row[4]) === type);
    const [beacons, data, acks] = [0, 1, 2].map(ofType);
    expect(Math.min(beacons.length, data.length, acks.length)).toBeGreaterThan(0);
    expect(beacons.length + data.length).toBe(radio.transmissions);
    expect(beacons.map((row) => row[6])).toEqual(beacons.map((row) => row[5]));
  });
});
