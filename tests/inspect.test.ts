import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeWithReference, reference } from './support/needs';
import { CLI, runCli, scratchDirectory } from './support/product';
import { describeWithTshark, tsharkFields } from './support/tshark';

const sample = (name: string) => reference(`samples/captures/${name}`);
const STORING = sample('6lbr-non-consistent-dio.pcap');
const LONG = sample('foren6-rpl-collect.pcap');
const WISUN = sample('wisun-join-encrypted.pcapng');
const WISUN_KEY = '242f63dc22a07b4c0af4563c637a2750';

async function inspect(file: string, ...args: string[]) {
  const { status, stdout, stderr } = await runCli(['inspect', file, '--json', ...args]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describeWithTshark('inspect, beside tshark', () => {
  it.each(['foren6-rpl-collect.pcap', 'whitefield-node0.pcap', 'contiki-ng-rpl-nonstoring-coap.pcap'])(
    'has the same counts, last ranks and last parents in %s',
    async (name) => {
      const fields = ['wpan.src64', 'wpan.src16', 'wpan.dst64', 'wpan.dst16', 'icmpv6.type', 'icmpv6.code'];
      const rpl = ['ipv6.hlim', 'icmpv6.rpl.dio.rank', 'icmpv6.rpl.opt.transit.pathlifetime'];
      const rows = tsharkFields(sample(name), [...fields, ...rpl], ['--disable-protocol', 'dis']);
      const [ranks, parents, counts] = [new Map(), new Map(), [0, 0, 0, 0]];
      for (const [src64, src16, dst64, dst16, type, code, , rank, lifetime] of rows) {
        if (type !== '155') continue;
        counts[code]++;
        if (code === '1') ranks.set(src16 || src64, Number(rank));
        if (code === '2' && lifetime !== '0') parents.set(src16 || src64, dst16 || dst64);
      }
      const report = await inspect(sample(name));
      expect(report).toMatchObject({
        frames: rows.length,
        counts: { dis: counts[0], dio: counts[1], dao: counts[2], sixp: 0 },
      });
      const known = (field) =>
        new Map(
          report.nodes.filter((node) => node[field] !== null).map((node) => [node.address, node[field]]),
        );
      expect(known('rank')).toEqual(ranks);
      expect(known('parent')).toEqual(parents);
      expect(report.nodes.filter(({ root }) => root)).toHaveLength(1);
    },
  );

  it('saves the frames that match a filter', async () => {
    const output = join(scratchDirectory(), 'dios.pcapng');
    expect(await inspect(STORING, '--filter', 'dao', '-o', output)).toEqual({
      packets: [],
      frames: 291,
      matching: 96,
    });
    expect(tsharkFields(output, ['icmpv6.code']).flat()).toEqual(Array(96).fill('2'));
  });
});

describeWithReference('inspect', () => {
  it('prints the network and its findings, and objects only when asked to', async () => {
    const { status, stdout } = await runCli(['inspect', STORING, '--links']);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^00:12:74:01:00:01:01:01 +\(root\) +256 +0 /m);
    expect(stdout).toMatch(/^From +To +Attempts/m);
    expect(stdout).toMatch(/warning: The DIOs disagree on the prefix.*\n.*8888::\/64.*\n.*\n +Frames: 147, /);
    expect((await runCli(['inspect', STORING, '--fail-on', 'warning'])).status).toBe(1);
    expect((await runCli(['inspect', STORING, '--fail-on', 'error'])).status).toBe(0);
  });

  it('shows an earlier time, a list of frames, and one frame', async () => {
    const [early, list, detail] = await Promise.all([
      inspect(STORING, '--at', '5'),
      inspect(STORING, '--filter', 'dio from:0f:0f'),
      inspect(STORING, '--frame', '147'),
    ]);
    expect(early.nodes.length).toBeLessThan(17);
    expect(list.packets).toHaveLength(list.matching);
    expect(list.packets).toContainEqual(detail.row);
    expect(JSON.stringify(detail.fields)).toContain('8888::');
  });

  it('says which key is missing, decrypts with it, and never shows it', async () => {
    const keyFile = join(scratchDirectory(), 'keys.txt');
    writeFileSync(keyFile, `\ufeff# plant\r\n1: ${WISUN_KEY.toUpperCase().replace(/../g, '$& ')}\r\n`);
    const [without, wrong, right] = await Promise.all([
      inspect(WISUN),
      inspect(WISUN, '--key', '00'.repeat(16)),
      inspect(WISUN, '--key-file', keyFile),
    ]);
    expect(without.findings.at(-1)).toMatchObject({
      cause: 'missing-key',
      evidence: expect.stringContaining('index 1'),
    });
    expect(wrong.findings.at(-1)).toMatchObject({ cause: 'wrong-key' });
    expect(right).toMatchObject({ counts: { dio: 3, dao: 1 }, undecoded: {} });
    expect(JSON.stringify(right)).not.toContain(WISUN_KEY.slice(0, 8));
  });

  it.each([
    [['--key', WISUN_KEY.slice(0, 30)]],
    [[`--keys=${WISUN_KEY}`]],
    [['--frame', `1:${WISUN_KEY}`]],
    [['--key-file', WISUN_KEY]],
  ])('does not repeat a key that was mistyped: %j', async (args) => {
    const { status, stderr } = await runCli(['inspect', WISUN, ...args]);
    expect(status).toBe(2);
    expect(stderr).not.toContain(WISUN_KEY.slice(0, 8));
  });

  it('gives what a cut-off file holds, with a warning', async () => {
    const cut = join(scratchDirectory(), 'cut.pcap');
    writeFileSync(cut, readFileSync(STORING).subarray(0, 9000));
    const { frames, findings } = await inspect(cut);
    expect(frames).toBeGreaterThan(100);
    expect(findings[0]).toMatchObject({
      rule: 'damaged-capture',
      evidence: expect.stringContaining(`after packet ${frames} `),
    });
  });

  it.each([
    [[reference('samples/README.md')], 'README.md: is not a pcap or pcapng capture'],
    [[STORING, '--frame', '999'], 'has no frame 999; the last is 291'],
    [[STORING, '--context', '16=fd00::/64'], '--context: give a number from 0 to 15'],
    [[STORING, '-o', STORING], 'is the file being read'],
  ])('refuses %j', async (args, message) => {
    expect(await runCli(['inspect', ...args, '--json'])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  it('does not write over the key file', async () => {
    const keys = join(scratchDirectory(), 'keys.txt');
    writeFileSync(keys, WISUN_KEY);
    for (const command of ['inspect', 'import']) {
      expect((await runCli([command, WISUN, '--key-file', keys, '-o', keys])).status).toBe(2);
    }
    expect(readFileSync(keys, 'utf8')).toBe(WISUN_KEY);
  });

  it('works in a pipeline, and ends quietly when its reader does', () => {
    const shell = (line: string) =>
      spawnSync('bash', ['-o', 'pipefail', '-c', line, process.execPath, CLI, STORING, LONG], {
        encoding: 'utf8',
      });
    expect(shell('"$0" "$1" inspect "$3" --packets | head -1')).toMatchObject({ status: 0, stderr: '' });
    expect(shell('cat "$2" | "$0" "$1" import /dev/stdin').stdout).toContain('17 nodes');
    expect(shell('cat "$2" "$2" | "$0" "$1" inspect -').stdout).toContain('join files with mergecap');
  });

  it('imports a capture as a project that plans and delivers', async () => {
    const project = join(scratchDirectory(), 'site.mesh.json');
    expect((await runCli(['import', STORING, '-o', project])).stdout).toContain('17 nodes');
    const { nodes } = JSON.parse(readFileSync(project, 'utf8'));
    expect(nodes[0]).toMatchObject({ id: 1, role: 'root', address: '00:12:74:01:00:01:01:01' });
    const { status, stdout } = await runCli(['simulate', project, '--duration', '300', '--json']);
    const { generated, delivered, flows } = JSON.parse(stdout);
    expect([status, flows.length]).toEqual([0, 16]);
    expect(delivered / generated).toBeGreaterThan(0.9);
  });
});
