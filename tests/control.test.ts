import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { example, runCli, scratchDirectory, spawnCli } from './support/product';
import { describeWithSocat, eventually, hex, plugIn, tcpBridge } from './support/pty';

/** The example, with nothing moving. */
function site(changes = {}) {
  const cwd = scratchDirectory();
  const project = { ...JSON.parse(readFileSync(example('route-updates'), 'utf8')), events: [], ...changes };
  writeFileSync(join(cwd, 'site.mesh.json'), JSON.stringify(project));
  const start = (...args: string[]) => {
    const started = spawnCli([args[0], 'site.mesh.json', ...args.slice(1)], { cwd, typing: true });
    const type = (...lines: string[]) => started.child.stdin.write(`${lines.join('\n')}\n`);
    const says = (text: string | RegExp) => eventually(() => expect(started.output.stderr).toMatch(text));
    const result = async () => {
      const { status, stdout, stderr } = await started.ended;
      return { status, stderr, ...JSON.parse(stdout) };
    };
    return { ...started, type, says, result };
  };
  const history = async () =>
    JSON.parse((await runCli(['history', 'site.mesh.json', '--json'], { cwd })).stdout);
  return { cwd, start, history };
}

const reportsIn = ({ points }) => points.reduce((sum, { reports }) => sum + reports, 0);
/** Debug text, and the start of a frame that never ends. */
const NOISE = Buffer.concat([Buffer.from('INFO: radio on\n'), hex('7a 01 40 00 7e ff')]);
/** A Response for node 7, which only the changed route passes. */
const RULE_FOR_7 = hex('0007 0001 04');

describeWithSocat('control and emulate, on pseudo-terminals', () => {
  it('come through noise, unplugging and a kill in the middle of a change', async () => {
    const { cwd, start, history } = site();
    const [hostPort, sinkPort] = [join(cwd, 'host'), join(cwd, 'sink')];
    const sink = await plugIn(sinkPort);
    let host;
    let intercept = (bytes: Buffer) => bytes.length > 0;
    let written = 0;
    const plug = async () => {
      host = await plugIn(hostPort);
      host.input.on('data', (bytes: Buffer) => {
        written += bytes.length;
        if (intercept(bytes)) sink.output.write(bytes);
      });
    };
    await plug();
    let chunks = 0;
    sink.input.on('data', (bytes) => host.output.write(++chunks % 5 ? bytes : Buffer.concat([NOISE, bytes])));
    start('emulate', '--serial', sinkPort, '--speed', '10');

    // Nodes ask for routes from 30 s on, and a change is rehearsed, yet nothing is written.
    const first = start('control', '--serial', hostPort);
    first.type('wait', 'wait 2', 'set 5 reportPeriod 12');
    await first.says('Change 1: Rehearsed');
    expect(written).toBe(0);

    await host.unplug();
    await first.says('reconnecting');
    first.type('arm', 'apply');
    await first.says('Change 1: Applying');
    await plug();
    await first.says('Change 1: Confirmed');

    const stored = reportsIn(await history());
    intercept = (bytes) => !(bytes.includes(RULE_FOR_7) && first.child.kill('SIGKILL'));
    first.type('route 5 7 6 3 2 1', 'apply');
    await first.ended;
    const afterKill = await history();
    expect(stored).toBeGreaterThan(8);
    expect(reportsIn(afterKill)).toBeGreaterThanOrEqual(stored);
    expect(afterKill.changes.map(({ state }) => state)).toEqual(['applying', 'confirmed']);
    // The step whose bytes were on the line had been stored before them, and the next was not begun.
    expect(afterKill.changes[0].steps.map(({ node, holds }) => [node, holds])).toEqual([
      ...[2, 3, 6].map((node) => [node, 'wanted']),
      [7, 'unknown'],
      [5, 'before'],
    ]);

    intercept = () => true;
    const second = start('control', '--serial', hostPort, '--arm', '--json');
    await second.says('Change 2: Confirmed');
    second.type(...[5, 7, 6, 3, 2].map((node) => `read ${node}`), 'quit');
    const { status, changes, readings } = await second.result();
    expect([status, ...changes.map(({ state }) => state)]).toEqual([0, 'confirmed', 'confirmed']);
    expect(readings[0].settings.reportPeriod).toBe(12);
    const nextHops = readings.map(({ rules }) =>
      rules.find(({ text }) => text.startsWith('Data for Gateway')).text.at(-2),
    );
    expect(nextHops).toEqual(['7', '6', '3', '2', '1']);
  });
});

describe('control, over TCP', () => {
  it('runs two sinks at once, and undoes a change', async () => {
    const { nodes } = JSON.parse(readFileSync(example('route-updates'), 'utf8'));
    const { start } = site({
      nodes: nodes.map((node) => (node.id === 7 ? { ...node, role: 'root' } : node)),
    });
    const emulator = start('emulate', '--listen', '0', '--listen', '0', '--speed', '10', '--json');
    const { sinks } = await eventually(() => JSON.parse(emulator.output.stdout));
    const control = start(
      'control',
      ...sinks.flatMap(({ address }) => ['--connect', address]),
      '--arm',
      '--json',
    );
    control.type(
      'wait',
      'set 5 packetTtl 60',
      'apply',
      'undo',
      'read 5',
      'read 8',
      'set 9 packetTtl 60',
      'quit',
    );
    const { status, stderr, gateways, changes, readings } = await control.result();
    expect(gateways).toMatchObject([{ sink: 1 }, { sink: 7 }]);
    for (const { bytesWritten } of gateways) expect(bytesWritten).toBeGreaterThan(0);
    expect(changes).toMatchObject([{ state: 'undone', steps: [{ before: '64', wanted: '3c' }] }]);
    expect(readings[0].settings.packetTtl).toBe(100);
    expect([status, stderr]).toEqual([1, expect.stringContaining('input, line 7: Node 9 has not reported.')]);
  });

  it('answers a Request as the wire notes spell it, but only once armed', async () => {
    const received = [];
    const { port } = await tcpBridge((socket) => {
      socket.on('data', (bytes) => received.push(bytes.toString('hex')));
      const packets = [
        '01 10 0001 0001 02 64 0001 00 ff 01 0002 e6',
        '01 10 0001 0002 02 63 0001 01 f5 01 0001 e6',
        '01 19 0001 0002 03 63 0001 00 00 01 01 0c 0001 0002 00 64 0002 6869',
      ];
      const timer = setInterval(() => socket.write(hex(packets.join(''))), 50);
      socket.on('close', () => clearInterval(timer));
    });
    const control = site({ routeUpdate: 'timer' }).start('control', '--connect', `127.0.0.1:${port}`);
    await control.says('Firmware: SDN-WISE Java, as detected');
    control.type('wait 1', 'status');
    await eventually(() =>
      expect(control.output.stdout).toContain('2 nodes reporting, 1 link, 0 bytes written'),
    );
    expect(received).toEqual([]);
    control.type('arm');
    const openPath = hex('01 14 0002 0001 05 64 0001 01 1200060000 0002 0001').toString('hex');
    await eventually(() => expect(received.join('')).toContain(openPath));
  });

  it.each([
    [['control', 'site.mesh.json'], 'name a gateway'],
    [
      ['control', 'site.mesh.json', '--listen', '0', '--history', 'site.mesh.json'],
      'cannot be used as a history',
    ],
    [['emulate', 'site.mesh.json', '--listen', '0', '--listen', '0'], 'has 1 root'],
    [['history', 'site.mesh.json'], 'no such history'],
  ])('refuses %j, and leaves the project alone', async (args, message) => {
    const { cwd } = site();
    const before = readFileSync(join(cwd, 'site.mesh.json'));
    expect(await runCli(args, { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(readFileSync(join(cwd, 'site.mesh.json'))).toEqual(before);
  });
});
