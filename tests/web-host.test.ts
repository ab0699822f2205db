import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { request, type IncomingMessage, type RequestOptions } from 'node:http';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { MAX_MESSAGE_BYTES } from '../main/app/connection';
import { connectTo, openSocket } from './support/api-client';
import {
  example,
  runCli,
  scratchDirectory,
  startListening,
  startServe,
  type Server,
} from './support/product';

const PAPER = example('slicing-paper');
const PATIENCE = { timeout: 60_000 };
let server: Server;

beforeAll(async () => {
  server = await startServe([PAPER]);
});
afterAll(async () => {
  // Nothing that these tests did to it may have ended it or made it log a defect.
  expect(await server.stop()).toMatchObject({ status: 0, stderr: '' });
});

/** Unlike `fetch`, this sends the path and the Host exactly as given. */
async function statusOf(options: RequestOptions) {
  const [response] = (await once(request(server.origin, options).end(), 'response')) as [IncomingMessage];
  return response.resume().statusCode;
}

describe('the guard', () => {
  it('prints a loopback address with a long token', () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#token=[\w-]{43}$/);
  });

  it('serves the page under a strict policy, with no token in it', async () => {
    const response = await fetch(server.origin);
    const html = await response.text();
    const policy = response.headers.get('content-security-policy');
    expect(policy).toContain("default-src 'none'; script-src 'self';");
    expect(policy).toContain(`connect-src ${server.origin.replace('http', 'ws')};`);
    expect(response.headers.get('x-content-type-options')).toBe('nosniff');
    expect(html).not.toContain(server.token);
    const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(html)![1], server.origin));
    expect(script.headers.get('content-type')).toContain('text/javascript');
    expect((await script.text()).length).toBeGreaterThan(0);
  });

  it.each([
    '/../main/cli.js',
    '/..%2fmain%2fcli.js',
    '/assets/../../sources.json',
    '/..\\main\\cli.js',
    '/%',
    '//',
  ])('has no file at %s', async (path) => {
    expect(await statusOf({ path })).toBe(404);
  });

  it('refuses another Host, and any method that writes', async () => {
    const { port } = new URL(server.origin);
    expect(await statusOf({ headers: { host: `localhost:${port}` } })).toBe(200);
    expect(await statusOf({ headers: { host: `other.invalid:${port}` } })).toBe(403);
    expect(await statusOf({ headers: { host: '127.0.0.1:1' } })).toBe(403);
    expect(await statusOf({ method: 'POST' })).toBe(405);
  });

  it('opens a socket only with the token, its own Origin and its own Host', async () => {
    const other = `other.invalid:${new URL(server.origin).port}`;
    const wrong = [
      { token: '' },
      { token: server.token.slice(1) },
      { token: 'A'.repeat(43) },
      { origin: undefined },
      { origin: 'null' },
      { origin: `${server.origin}0` },
      { origin: `http://${other}`, headers: { host: other } },
    ];
    for (const options of wrong) await expect(openSocket(server, options)).rejects.toThrow('403');
  });

  it('survives malformed messages, and drops a socket that sends too much', async () => {
    const { api, socket } = await connectTo(server);
    for (const junk of ['{', 'null', '{"t":"q"}', '['.repeat(100_000), Buffer.from([0xff])]) {
      socket.send(junk);
    }
    await expect(api.$call('constructor' as 'hostInfo')).rejects.toContain('no call named');
    await expect(api.openPath('missing.json')).rejects.toContain('missing.json');
    socket.send(Buffer.alloc(MAX_MESSAGE_BYTES + 1));
    expect((await once(socket, 'close'))[0]).toBe(1009);
    expect(await (await connectTo(server)).api.hostInfo()).toMatchObject({ host: 'web', initialPath: PAPER });
  });
});

describe('the application, through its real workers', () => {
  it('lists every example', async () => {
    const { api } = await connectTo(server);
    const files = (await api.examples()).map(({ id }) => `${id}.mesh.json`);
    expect(files.sort()).toEqual(readdirSync(dirname(PAPER)).filter((name) => name.endsWith('.mesh.json')));
  });

  it('imports, lays out, plans, exports and saves', async () => {
    const { api, progress } = await connectTo(server);
    const upload = await api.openUpload('site.csv', btoa('id,x,y\n1,0,0\n2,20,0\n3,40,0\n'));
    expect(upload).toMatchObject({ path: null, notes: { format: expect.stringContaining('positions') } });
    const project = await api.layOut(upload.project);
    expect(project.nodes).toHaveLength(3);
    expect((await api.plan(project))!.flows.map(({ admitted }) => admitted)).toEqual([true, true]);
    expect(progress.length).toBeGreaterThan(0);
    expect(await api.exportSchedule(project, 'csv')).toMatch(/slot/i);
    const { path } = await api.save(project, 'site', { overwrite: false });
    expect(await api.openPath(path)).toEqual({ project, path, notes: null });
  });

  it('runs the twin to the same result as the command line, and takes incidents', async () => {
    const { api, updates } = await connectTo(server);
    const { project } = await api.openPath(PAPER);
    const run = await api.startSimulation(project, 5, { running: true, speed: 500 });
    await expect.poll(() => updates.at(-1)?.report.delivered ?? 0, PATIENCE).toBeGreaterThan(100);
    expect(updates[0]).toMatchObject({ run, plan: { slotframe: 19 } });
    expect((await api.history({})).length).toBeGreaterThan(0);

    await api.setPace({ running: false, speed: null });
    await expect.poll(() => updates.at(-1)!.running, PATIENCE).toBe(false);
    const { report } = updates.at(-1)!;
    const { stdout } = await runCli([
      'simulate',
      PAPER,
      '--json',
      '--seed=5',
      `--duration=${report.durationS}`,
    ]);
    expect(JSON.parse(stdout)).toMatchObject({ delivered: report.delivered, control: report.control });

    await api.inject({ type: 'fail', node: 8 });
    const stateOf8 = () => updates.at(-1)!.report.nodes.find(({ id }) => id === 8)!.state;
    await expect.poll(stateOf8, PATIENCE).toBe('failed');
  });

  it('says why a stack cannot be simulated', async () => {
    const { api } = await connectTo(server);
    const { project } = await api.openPath(PAPER);
    const starting = api.startSimulation({ ...project, stack: 'softiot' }, 1, { running: true, speed: 1 });
    await expect(starting).rejects.toMatch(/softiot/i);
  });
});

describe('starting and stopping', () => {
  it('says so if the port is taken', async () => {
    const { port } = new URL(server.origin);
    const { status, stdout, stderr } = await runCli(['serve', '--port', port]);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(new RegExp(`^meshwright: Port ${port} is already in use.*\n$`));
  });

  it.each(['SIGINT', 'SIGTERM'] as const)('ends cleanly on %s, in the middle of a run', async (signal) => {
    const own = await startServe(['--json']);
    const { api, updates } = await connectTo(own);
    await api.startSimulation((await api.openPath(PAPER)).project, 1, { running: true, speed: null });
    await vi.waitUntil(() => updates.length > 1, PATIENCE);
    const { status, stdout, stderr } = await own.stop(signal);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(JSON.parse(stdout)).toEqual({ host: 'web', url: own.url });
    expect(own.token).not.toBe(server.token);
  });

  it('remembers recent files from one start to the next', async () => {
    const env = { MESHWRIGHT_CONFIG_DIR: join(scratchDirectory(), 'new') };
    const first = await startServe([], { env });
    await (await connectTo(first)).api.openPath(PAPER);
    await first.stop();
    const second = await startServe([], { env });
    const recent = await (await connectTo(second)).api.recentFiles();
    await second.stop();
    expect(recent).toMatchObject([{ path: PAPER }]);
  });

  it('stands in for the desktop where there is no display, and says so in one line', async () => {
    // Where every local login has a display, a remote one has none.
    const fallback = await startListening([PAPER], { env: { SSH_CONNECTION: 'remote' } });
    const info = await (await connectTo(fallback)).api.hostInfo();
    const { stdout, stderr } = await fallback.stop();
    expect(info.initialPath).toBe(PAPER);
    expect(stderr).toMatch(/^.*there is no display.*\n$/);
    expect(stdout).toBe(`${fallback.url}\n`);
  });
});
