import { parse } from 'csv-parse/sync';
import { EventEmitter } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { describe, expect, it, vi } from 'vitest';
import { figureRows, formatMean, verdictOf, type ComparisonRequest } from '../../../shared/model/comparison';
import type { Project } from '../../../shared/model/project';
import { serveJobs } from '../workers/jobs';
import type { WorkerHandle } from '../workers/thread';
import { compare } from './compare';
import { compareApi } from './compare-api';
import { formatComparisonCsv } from './csv';
import { setupNotes } from './notes';
import { variantsOf } from './variants';

const LINE: Project = {
  version: 1,
  stack: 'sdn-wise-tsch',
  tsch: { sharedSlots: 3 },
  nodes: [{ id: 1, role: 'root' }, { id: 2 }, { id: 3 }],
  links: [
    { a: 1, b: 2, pdr: 0.9 },
    { a: 2, b: 3, pdr: 0.9 },
  ],
  flows: [
    { id: 'near', from: 2, deadlineMs: 2000 },
    { id: 'far', from: 3, deadlineMs: 2000 },
  ],
};

function asking(variations: string[], rest: Partial<ComparisonRequest> = {}): ComparisonRequest {
  const vary = variations.map((text) => {
    const [field = '', ...values] = text.split('=');
    return { field, values: values.join('=').split(',') };
  });
  return {
    projects: [{ name: 'line', project: LINE }],
    vary,
    seeds: 3,
    firstSeed: 7,
    durationS: 60,
    ...rest,
  };
}

/** The real jobs over the real link, in this thread. The first worker can be kept from answering its runs. */
function workers(holdUntilRuns = 0) {
  const calls: string[] = [];
  const live = new Set<object>();
  const held: (() => void)[] = [];
  const runs = () => calls.filter((call) => call === 'trial').length;
  const start = () => {
    const { port1, port2 } = new MessageChannel();
    serveJobs(port2);
    const slow = live.size === 0;
    const worker = Object.assign(new EventEmitter(), {
      postMessage(message: { m: string }) {
        calls.push(message.m);
        const send = () => port1.postMessage(message);
        if (slow && message.m === 'trial') held.push(send);
        else send();
        if (runs() >= holdUntilRuns) for (const release of held.splice(0)) release();
      },
      terminate() {
        live.delete(worker);
        port1.close();
      },
    });
    port1.on('message', (message) => worker.emit('message', message));
    live.add(worker);
    return worker as unknown as WorkerHandle;
  };
  return { start, calls, live, runs };
}

describe('variants', () => {
  it('are the product of files and values, and leave the project as it was', () => {
    const before = structuredClone(LINE);
    const projects = ['a', 'b'].map((name) => ({ name, project: LINE }));
    const variants = variantsOf(
      asking(['tsch.sharedSlots=default,5', 'sdnWise.failover=false'], { projects }),
    );
    expect(variants.map(({ name, project }) => [name, project.tsch, project.sdnWise])).toEqual([
      ['a tsch.sharedSlots=default sdnWise.failover=false', {}, { failover: false }],
      ['a tsch.sharedSlots=5 sdnWise.failover=false', { sharedSlots: 5 }, { failover: false }],
      ['b tsch.sharedSlots=default sdnWise.failover=false', {}, { failover: false }],
      ['b tsch.sharedSlots=5 sdnWise.failover=false', { sharedSlots: 5 }, { failover: false }],
    ]);
    expect(LINE).toEqual(before);
  });

  it('set a field in every entry of a list, or in one', () => {
    const [variant] = variantsOf(asking(['flows.periodMs=1e3', 'nodes[1].energy.rxMa=5', 'name=12']));
    expect(variant?.project).toMatchObject({ name: '12', flows: [{ periodMs: 1000 }, { periodMs: 1000 }] });
    expect(variant?.project.nodes).toEqual([LINE.nodes[0], { id: 2, energy: { rxMa: 5 } }, { id: 3 }]);
  });

  it.each([
    [['tsch.chanels=2'], 'no field "chanels". The fields there are slotMs, channels,'],
    [['route_update=timer'], 'Did you mean routeUpdate?'],
    [['__proto__.x=1'], 'no field "__proto__"'],
    [['tsch.constructor.prototype=1'], 'no field "constructor"'],
    [['flows.length=0'], 'no field "length"'],
    [['tsch=1'], 'not a single value'],
    [['tsch[0]=1'], 'not a list'],
    [['tsch..channels=1'], 'a field is written like'],
    [['flows[2].priority=1'], 'flows are counted from 0 to 1'],
    [['events.atS=1'], 'lists no events'],
    [['tsch.channels=4,17'], 'Variant tsch.channels=17: tsch.channels: must be at most 16'],
    [['flows[0].from=9'], 'there is no node 9'],
    [['routeUpdate=trikle'], 'must be one of timer, trickle'],
    [['tsch.channels=4,,2'], 'a value is empty'],
    [['tsch.channels=4,4.0'], 'given twice'],
    [['tsch.channels=4', 'tsch.channels=2'], 'varied twice'],
    [['tsch.channels=1,2,3,4,5,6,7,8,9', 'tsch.sharedSlots=1,2,3,4,5,6,7,8'], '72 variants; the limit is 64'],
  ])('refuse %j', (vary, message) => {
    expect(() => variantsOf(asking(vary))).toThrow(message);
  });

  it('are refused past the last seed and the most runs', () => {
    expect(() => variantsOf(asking([], { firstSeed: 0xffffffff }))).toThrow('past the last seed');
    expect(() => variantsOf(asking(['tsch.channels=1,2,3,4,5,6,7,8,9,10,11'], { seeds: 1000 }))).toThrow(
      '11,000 runs; the limit is 10,000',
    );
  });

  it('come with a word on each field that has no effect', () => {
    const vary = ['stack=sdn-wise-tsch,sdn-wise', 'routeUpdate=trickle', 'tsch.channels=2', 'radio.rangeM=9'];
    expect(setupNotes(variantsOf(asking(vary)), 60)).toEqual([
      expect.stringContaining('routeUpdate has no effect on stack sdn-wise-tsch.'),
      'radio.rangeM has no effect on a project that lists its links.',
      expect.stringContaining('tsch.channels has no effect on stack sdn-wise.'),
    ]);
  });
});

describe('a comparison', () => {
  it('plans each variant once, and is the same in whatever order the runs end', async () => {
    const request = asking(['links.pdr=1,0.7']);
    const [alone, crowd, onProgress] = [workers(), workers(6), vi.fn()];
    const comparison = await compare(request, alone.start, { threads: 1 });
    expect(await compare(request, crowd.start, { threads: 3, onProgress })).toEqual(comparison);
    expect(crowd.calls.filter((call) => call === 'planVariant')).toHaveLength(2);
    expect(onProgress).toHaveBeenLastCalledWith({ fraction: 1, runsDone: 6, runs: 6 });
    expect(crowd.live.size).toBe(0);

    expect(comparison.variants.map(({ runs }) => runs.map(({ seed }) => seed))).toEqual([
      [7, 8, 9],
      [7, 8, 9],
    ]);
    const delivery = figureRows(comparison)[0]!;
    expect(formatMean(delivery, delivery.summaries[1]!)).toMatch(/^[\d.]+ ± [\d.]+ %$/);
    expect(delivery.summaries.map((summary) => verdictOf(delivery, summary))).toEqual([null, 'worse']);
  });

  it('runs nothing if the twin cannot run one of the variants', async () => {
    const { start, runs, live } = workers();
    await expect(compare(asking(['stack=sdn-wise-tsch,softiot']), start)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining('Variant stack=softiot: '),
    });
    expect([runs(), live.size]).toEqual([0, 0]);
  });

  it('ends its workers when it is cancelled or overtaken', async () => {
    const { start, runs, live } = workers(Infinity);
    const api = compareApi(start, vi.fn());
    const [first, second] = [api.compare(asking([])), api.compare(asking([]))];
    expect(await first).toBeNull();
    await vi.waitUntil(() => runs() > 0, { timeout: 60_000 });
    await api.cancelCompare();
    expect([await second, live.size]).toEqual([null, 0]);
  });

  it('keeps the user’s text as text in the CSV, and says when variants ran alike', async () => {
    const projects = [{ name: '=HYPERLINK("x"),\n', project: LINE }];
    const comparison = await compare(asking(['name=a,@b'], { projects, seeds: 1 }), workers().start);
    expect(comparison.notes.at(-1)).toContain('With name=@b, every run gave the same figures');
    expect(parse(formatComparisonCsv(comparison), { columns: true })).toContainEqual(
      expect.objectContaining({
        project: `'=HYPERLINK("x"),\n`,
        name: "'@b",
        figure: 'flowsAdmitted',
        mean: '2',
        half_width: '',
        difference_mean: '0',
        significant: '',
      }),
    );
  });
});
