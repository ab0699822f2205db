import { createBirpc } from 'birpc';
import { EventEmitter } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import type { Api, SimulationUpdate } from '../../shared/api';
import { InputError } from '../../shared/input-error';
import type { Project } from '../../shared/model/project';
import { connect } from './connection';
import { RecentFiles } from './recent-files';
import { answerCalls, type WorkerHandle } from './workers/thread';

const project: Project = { version: 1, stack: 'sdn-wise-tsch', nodes: [{ id: 1, role: 'root' }, { id: 2 }] };
const pace = { running: true, speed: null };
const forever = () => new Promise(() => undefined);

/** Stands in for a thread: the real link over a message port, with the test's own answers behind it. */
function fakeWorker(calls: object) {
  const { port1, port2 } = new MessageChannel();
  const worker = Object.assign(new EventEmitter(), {
    postMessage: port1.postMessage.bind(port1),
    terminate: vi.fn(port1.close.bind(port1)),
    notify: answerCalls<Record<string, (value: unknown) => void>>(port2, calls),
  });
  port1.on('message', (message) => worker.emit('message', message));
  return worker;
}

function open(workerCalls: object = {}) {
  const directory = mkdtempSync(join(tmpdir(), 'meshwright-'));
  const workers: ReturnType<typeof fakeWorker>[] = [];
  const events = { planProgress: vi.fn(), simulationUpdate: vi.fn(), simulationFailed: vi.fn() };
  const channel = { send: vi.fn(), congested: vi.fn(() => false) };
  const connection = connect(
    {
      info: { host: 'web', version: '1', initialPath: null, directory },
      examplesDirectory: directory,
      recentFiles: new RecentFiles(join(directory, 'config')),
      startWorker: () => {
        workers.push(fakeWorker(workerCalls));
        return workers.at(-1) as unknown as WorkerHandle;
      },
    },
    channel,
  );
  const api = createBirpc<Api>(events, {
    post: connection.receive,
    on: (listener) => channel.send.mockImplementation(listener),
    serialize: JSON.stringify,
    deserialize: JSON.parse,
  });
  onTestFinished(() => {
    connection.close();
    rmSync(directory, { recursive: true });
    vi.restoreAllMocks();
  });
  return { api, connection, channel, directory, workers, events };
}

describe('calls', () => {
  it.each(['nothing', 'constructor', '__proto__', 'toString'])('refuses the name %s', async (name) => {
    await expect(open().api.$call(name as 'hostInfo')).rejects.toBe(`There is no call named "${name}".`);
  });

  it('checks arguments before any work starts, and says where they are wrong', async () => {
    const { api, workers } = open();
    const flows = [{ id: 'a', from: 9 }];
    await expect(api.plan({ ...project, flows })).rejects.toContain('flows[0].from: there is no node 9');
    await expect(api.startSimulation(project, -1, pace)).rejects.toContain('not valid');
    await expect(api.$callRaw({ method: 'openPath', args: [] })).rejects.toContain('not valid');
    expect(workers).toEqual([]);
  });

  it('ignores what is not a call', async () => {
    const { api, connection, channel } = open();
    const junk = [
      '',
      '{',
      'null',
      '[]',
      '{"t":"s","i":"x"}',
      '{"t":"q","i":"x","m":{},"a":[]}',
      '{"t":"q","m":"plan"}',
    ];
    junk.forEach(connection.receive);
    expect(await api.hostInfo()).toMatchObject({ host: 'web' });
    expect(channel.send).toHaveBeenCalledOnce();
  });

  it("passes on a worker's message as it is, and marks a defect as one", async () => {
    const logged = vi.spyOn(console, 'error').mockReturnValue();
    const { api } = open({
      plan: () => Promise.reject(new InputError('This stack has no schedule.')),
      layOut: () => Promise.reject(new TypeError('x is undefined')),
    });
    await expect(api.plan(project)).rejects.toBe('This stack has no schedule.');
    await expect(api.layOut(project)).rejects.toBe('Meshwright hit an internal error: x is undefined');
    expect(logged).toHaveBeenCalledOnce();
  });

  it('has no native dialogs without a shell', async () => {
    await expect(open().api.chooseOpenPath('project')).rejects.toContain('desktop application only');
  });
});

describe('files', () => {
  it('saves under the project extension, and replaces a file only when told to', async () => {
    const { api, directory } = open();
    const path = join(directory, 'line.mesh.json');
    const renamed = { ...project, name: 'Line', vendor: { kept: true } };
    expect(await api.save(project, 'line', { overwrite: false })).toEqual({ status: 'saved', path });
    expect(await api.save(renamed, 'line', { overwrite: false })).toEqual({ status: 'exists', path });
    expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual(project);
    await api.save(renamed, path, { overwrite: true });
    expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual(renamed);
    expect(await api.recentFiles()).toEqual([{ path, name: 'Line' }]);
    expect(await api.examples()).toEqual([{ id: 'line', project: renamed }]);
  });

  it('gives an import no path for Save to write over', async () => {
    const notes = { format: 'table', assumed: [], leftOut: [] };
    const { api, directory } = open({
      open: (name: string) => ({ project, notes: name === 'a.csv' ? notes : null }),
    });
    for (const name of ['a.csv', 'b.json']) writeFileSync(join(directory, name), 'content');
    expect((await api.openPath('a.csv')).path).toBeNull();
    expect((await api.openPath('b.json')).path).toBe(join(directory, 'b.json'));
  });
});

it('cancels imports and layouts, and not the next one', async () => {
  const { api, directory } = open({ open: forever, layOut: () => project });
  writeFileSync(join(directory, 'a.csv'), 'content');
  const calls = [api.openPath('a.csv'), api.openUpload('b.csv', ''), api.layOut(project)];
  const reasons = await Promise.all([...calls.map((call) => call.catch(String)), api.cancelImport()]);
  expect(reasons.slice(0, 3)).toEqual(Array(3).fill('The work was cancelled.'));
  expect(await api.layOut(project)).toEqual(project);
});

describe('planning', () => {
  const slow = { ...project, name: 'slow' };
  const plan = ({ name }: Project) => (name === 'slow' ? forever() : { slotframe: 19 });

  it('ends a plan that is overtaken or cancelled', async () => {
    const { api, workers } = open({ plan });
    expect(await Promise.all([api.plan(slow), api.plan(project)])).toEqual([null, { slotframe: 19 }]);
    expect(await Promise.all([api.plan(slow), api.cancelPlan()])).toEqual([null, null]);
    expect(workers.map(({ terminate }) => terminate.mock.calls.length)).toEqual([1, 1]);
  });

  it('keeps one worker warm, and hands its plan to the run', async () => {
    const start = vi.fn();
    const { api, workers } = open({ plan, start });
    await api.plan({ ...project, name: 'before an edit' });
    await api.plan(project);
    expect(workers).toHaveLength(1);
    await api.startSimulation(project, 7, pace);
    await api.startSimulation({ ...project, name: 'edited' }, 7, pace);
    expect(start.mock.calls.map((args: unknown[]) => args[1])).toEqual([{ slotframe: 19 }, null]);
  });

  it('reports progress and a dead worker, then plans again', async () => {
    const { api, workers, events } = open({ plan });
    const planning = api.plan(slow);
    await vi.waitFor(() => workers[0]!.notify('progress', 0.5));
    await expect.poll(() => events.planProgress.mock.calls).toEqual([[0.5]]);
    workers[0]!.emit('error', new Error('out of memory'));
    await expect(planning).rejects.toContain('stopped unexpectedly: out of memory');
    expect(await api.plan(project)).toEqual({ slotframe: 19 });
  });
});

describe('runs', () => {
  const start = () => undefined;

  it('replaces the run in progress, and numbers the updates', async () => {
    const { api, workers, events } = open({ start });
    expect(await api.startSimulation(project, 1, pace)).toBe(1);
    expect(await api.startSimulation(project, 1, pace)).toBe(2);
    expect(workers[0]!.terminate).toHaveBeenCalled();
    await workers[1]!.notify('update', { running: true });
    await expect.poll(() => events.simulationUpdate.mock.calls).toEqual([[{ run: 2, running: true }]]);
  });

  it('refuses an incident at a node that the run does not have', async () => {
    const { api } = open({ start });
    await api.startSimulation(project, 1, pace);
    await expect(api.inject({ type: 'fail', node: 9 })).rejects.toBe('There is no node 9 in this run.');
  });

  it('tells the window when the worker dies', async () => {
    const { api, workers, events } = open({ start });
    await api.startSimulation(project, 1, pace);
    workers[0]!.emit('exit', 1);
    await expect(api.setPace(pace)).rejects.toBe('No simulation is running.');
    expect(events.simulationFailed).toHaveBeenCalledExactlyOnceWith(1, expect.stringContaining('status 1'));
    expect(await api.history({})).toEqual([]);
  });

  it('spares a congested window all but a new plan and the last update', async () => {
    const { connection, channel, events } = open();
    channel.congested.mockReturnValue(true);
    const updates = [{ running: true }, { running: true, plan: {} }, { running: false }];
    for (const update of updates) connection.events.simulationUpdate(update as SimulationUpdate);
    await expect.poll(() => events.simulationUpdate.mock.calls.flat()).toEqual(updates.slice(1));
  });
});

it('ends every worker when the connection closes, and starts no more', async () => {
  const { api, connection, workers } = open({ plan: forever, layOut: forever, start: () => undefined });
  await api.plan.asEvent(project);
  await api.layOut.asEvent(project);
  await api.startSimulation(project, 1, pace);
  void api.startSimulation.asEvent(project, 2, pace);
  connection.close();
  await new Promise(setImmediate);
  expect(workers.map(({ terminate }) => terminate.mock.calls.length)).toEqual([1, 1, 1]);
});
