import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { planProject } from '../../../planning/plan-project';
import { ByteWriter } from '../../../wire/bytes';
import { CONFIG_IDS } from '../../../wire/sdn-wise/config';
import { emitFlowEntry } from '../../../wire/sdn-wise/flow-entry';
import { HEADER_LAYOUTS } from '../../../wire/sdn-wise/header';
import { emitPacket, parsePacket } from '../../../wire/sdn-wise/packet';
import { requestsFor } from '../../../wire/sdn-wise/request';
import { frameForHost } from '../../../wire/sdn-wise/serial';
import { RoutingController } from './routing-controller';
import { forwardTo, matchFor, ruleOf } from '../rules';

const SINK = 1;
const packetOf = (src, dst, body, ttl = 100) => ({ net: 1, src, dst, ttl, nextHop: SINK, body });
const REG_PROXY = Uint8Array.of(1, 38, 0, 1, 0, 1, 7, 100, 0, 1, ...new Uint8Array(28));

/** Nodes with no radio: a packet reaches its node at once, unless the test loses it. */
class Bench {
  nowMs = 0;
  wakeAtMs = Infinity;
  sent = [];
  events = [];
  /** By node: its rules for Data, as `[destination, next hop]`, after one for something else. */
  tables = new Map();
  lose = () => false;
  afterWrite = () => {};

  constructor(routeUpdate, links, nodes = 6) {
    this.ids = Array.from({ length: nodes }, (_, i) => i + 1);
    const project = {
      ...{ version: 1, stack: 'sdn-wise', routeUpdate, flows: [{ id: 'f', from: 5, to: SINK }] },
      nodes: this.ids.map((id) => ({ id, ...(id === SINK && { role: 'root' }) })),
      links: links.map(([a, b]) => ({ a, b, rssi: -60 })),
    };
    this.controller = new RoutingController(project, planProject(project));
    for (const id of this.ids) this.tables.set(id, [[999, 999]]);
    this.take(this.controller.receive(SINK, frameForHost(REG_PROXY), 0));
    this.setLinks(links);
  }

  setLinks(links, reporters = this.ids) {
    for (const id of reporters) {
      const others = links.flatMap(([a, b]) => (a === id ? [b] : b === id ? [a] : []));
      const neighbours = others.map((address) => ({ address, rssi: 256 - 60 }));
      this.hear(packetOf(id, SINK, { type: 'report', hops: 1, battery: 255, neighbours }));
    }
  }

  ask(node, destination, { src = node, bytes = 4, ttl = 100, order = (parts) => parts } = {}) {
    const data = emitPacket(
      packetOf(src, destination, { type: 'data', payload: new Uint8Array(bytes) }, ttl),
      'firmware',
    );
    for (const part of order(requestsFor(7, data))) this.hear(packetOf(node, SINK, part));
  }

  hear(packet) {
    this.take(this.controller.receive(SINK, frameForHost(emitPacket(packet, 'firmware')), this.nowMs));
  }

  take({ writes, events, wakeAtMs }) {
    this.wakeAtMs = wakeAtMs;
    this.events.push(...events);
    for (const { bytes } of writes) {
      const packet = parsePacket(bytes, { headerOrder: 'firmware', tsch: false }).value;
      this.sent.push({ atMs: this.nowMs, ...packet });
      if (!this.lose()) this.deliver(packet);
    }
  }

  deliver({ dst, body }) {
    const table = this.tables.get(dst);
    if (body.type === 'response') {
      const rule = [body.entry.windows[0].right.value, body.entry.actions[0].nextHop];
      const index = table.findIndex(([destination]) => destination === rule[0]);
      table[index < 0 ? table.length : index] = rule;
      this.afterWrite();
    } else if (body.id === CONFIG_IDS.removeRule) table.splice(body.params[0], 1);
    else if (body.id === CONFIG_IDS.getRule && !this.lose()) {
      const params = new ByteWriter().bytes(body.params);
      const rule = table[body.params[0]];
      if (rule) emitFlowEntry(params, ruleOf(matchFor(HEADER_LAYOUTS.firmware, rule[0]), forwardTo(rule[1])));
      (this.replies ??= []).push(packetOf(dst, SINK, { ...body, params: params.finish() }));
    }
  }

  pass(ms) {
    const untilMs = this.nowMs + ms;
    for (;;) {
      while (this.replies?.length) this.hear(this.replies.shift());
      if (this.wakeAtMs > untilMs) break;
      this.nowMs = Math.max(this.nowMs, this.wakeAtMs);
      this.take(this.controller.wake(this.nowMs));
    }
    this.nowMs = untilMs;
    return this;
  }

  nextHop(node, destination) {
    return this.tables.get(node).find(([to]) => to === destination)?.[1];
  }

  /** The paths that were opened for Data. */
  get paths() {
    return this.sent
      .filter(({ body }) => body.type === 'openpath' && body.windows[0].comparison === '==')
      .map(({ body }) => body.path);
  }
}

// prettier-ignore
const [SHORT, LONG] = [[[1, 2], [2, 5]], [[1, 3], [3, 4], [4, 5]]];

describe('a Request', () => {
  it('gets a way to the node, the shortest path, and then its packet back, each a while after the last', () => {
    const bench = new Bench('timer', [...SHORT, ...LONG]);
    bench.ask(5, SINK);
    const { sent } = bench.pass(1000);
    expect(sent.map(({ dst, nextHop, body }) => [body.type, dst, nextHop, body.path])).toEqual([
      ['openpath', 1, 1, [1, 2, 5]],
      ['openpath', 5, 1, [5, 2, 1]],
      ['data', 1, 1, undefined],
    ]);
    expect(sent.map(({ atMs }) => atMs)).toEqual([0, 16, 48]);
  });

  it('is answered once for a burst of packets, but again if one of them comes back', () => {
    const bench = new Bench('timer', SHORT);
    for (let i = 0; i < 3; i++) bench.ask(1, 5);
    expect(bench.pass(200).paths).toHaveLength(1);
    bench.ask(1, 5, { ttl: 90 });
    expect(bench.pass(200).paths).toHaveLength(2);
  });

  it('may come in two parts, in either order', () => {
    const bench = new Bench('timer', SHORT);
    bench.ask(5, SINK, { bytes: 106, order: (parts) => parts.slice(1) });
    expect(bench.pass(6000).sent).toEqual([]);
    bench.ask(5, SINK, { bytes: 106, order: (parts) => parts.slice(0, 1) });
    expect(bench.pass(6000).sent).toEqual([]);
    bench.ask(5, SINK, { bytes: 106, order: (parts) => parts.toReversed() });
    expect(bench.pass(1000).sent.at(-1).body.payload).toHaveLength(106);
  });

  it('is dropped if its packet keeps coming back, or has no way to go', () => {
    const bench = new Bench('timer', SHORT);
    bench.ask(5, SINK, { ttl: 10 });
    bench.ask(5, 6);
    expect(bench.pass(1000).sent).toEqual([]);
  });

  it('is not queued without end', () => {
    const bench = new Bench('timer', SHORT);
    for (let i = 0; i < 2000; i++) bench.ask(1, 5);
    expect(bench.pass(60_000).sent.at(-1).atMs).toBeLessThanOrEqual(10_000);
  });
});

describe('a Report', () => {
  it.each([
    ['timer', []],
    ['trickle', []],
    ['controller', [[5, 4, 3, 1]]],
  ])('that is the first to show a link gone, under %s', (way, paths) => {
    const bench = new Bench(way, [...SHORT, ...LONG]);
    bench.ask(5, SINK);
    bench.pass(1000).setLinks([[2, 5], ...LONG], [1]);
    expect(bench.pass(1000).paths.slice(1)).toEqual(paths);
    expect(bench.events).toContainEqual(
      expect.objectContaining({ message: 'Node 1 no longer hears node 2.' }),
    );
  });

  it('of a faster route moves the flow once both ends of each link have given it, and an equal route never', () => {
    const bench = new Bench('controller', LONG);
    bench.ask(5, SINK);
    bench.pass(1000).setLinks([...LONG, [1, 6], [6, 4]]);
    bench.setLinks([...SHORT, ...LONG], [1, 2]);
    expect(bench.pass(1000).paths).toHaveLength(1);
    bench.setLinks([...SHORT, ...LONG], [5]);
    expect(bench.pass(1000).paths.at(-1)).toEqual([5, 2, 1]);
    expect(bench.controller.plan.flows[0].path).toEqual([5, 2, 1]);
  });
});

describe('confirmed', () => {
  it('installs from the destination outwards, and deletes the old route last', () => {
    const bench = new Bench('confirmed', [...SHORT, ...LONG]);
    bench.ask(5, SINK);
    bench.pass(5000).setLinks([[1, 2], ...LONG]);
    const changes = bench.pass(5000).sent.filter(({ body }) => body.type === 'response' || body.write);
    expect(changes.map(({ dst, body }) => `${body.write ? 'delete' : 'install'} ${dst}`)).toEqual([
      ...['install 2', 'install 5'],
      ...['install 3', 'install 4', 'install 5', 'delete 2'],
    ]);
    expect(bench.tables.get(2)).toEqual([[999, 999]]);
  });

  it('does not move a flow onto a node that has not answered', () => {
    const bench = new Bench('confirmed', [...SHORT, ...LONG]);
    bench.ask(5, SINK);
    bench.pass(5000).lose = () => bench.sent.at(-1).dst === 4;
    bench.setLinks([[1, 2], ...LONG]);
    expect(bench.pass(30_000).nextHop(5, SINK)).toBe(2);
    bench.lose = () => false;
    expect(bench.pass(10_000).nextHop(5, SINK)).toBe(4);
  });

  it('stops keeping up a route whose source has let its rule go', () => {
    const bench = new Bench('confirmed', [...SHORT, ...LONG]);
    bench.ask(5, SINK);
    bench.pass(5000).tables.get(5).pop();
    expect(bench.pass(700_000).nextHop(2, SINK)).toBeUndefined();
    expect(bench.wakeAtMs).toBe(Infinity);
  });

  it('never makes a loop, whatever changes and whatever is lost, and ends with shortest routes and no other rule', () => {
    const ids = [1, 2, 3, 4, 5, 6, 7];
    const pairs = ids.flatMap((a) => ids.filter((b) => b > a).map((b) => [a, b]));
    // A chain in a random order keeps every node within reach.
    const topology = fc
      .tuple(fc.shuffledSubarray(ids, { minLength: 7 }), fc.subarray(pairs, { maxLength: 4 }))
      .map(([order, more]) => [...order.slice(1).map((id, i) => [id, order[i]]), ...more]);
    const property = fc.property(
      fc.array(fc.tuple(topology, fc.nat(3000)), { minLength: 2, maxLength: 6 }),
      fc.subarray([2, 3, 4, 5, 6, 7], { minLength: 1 }),
      fc.array(fc.nat(3), { minLength: 200, maxLength: 200 }),
      (phases, sources, luck) => {
        const bench = new Bench('confirmed', phases[0][0], 7);
        const route = (from) => {
          const path = [from];
          while (path.length < 9 && bench.nextHop(path.at(-1), SINK)) {
            path.push(bench.nextHop(path.at(-1), SINK));
          }
          return path;
        };
        const draws = luck.values();
        bench.lose = () => draws.next().value === 0;
        bench.afterWrite = () => expect(ids.filter((id) => route(id).length === 9)).toEqual([]);
        for (const source of sources) bench.ask(source, SINK);
        for (const [links, waitMs] of phases) bench.pass(waitMs).setLinks(links);
        bench.pass(400_000);

        const [links] = phases.at(-1);
        const depths = new Map([[SINK, 0]]);
        for (const [id, depth] of depths) {
          for (const [a, b] of [...links, ...links.map(([p, q]) => [q, p])]) {
            if (a === id && !depths.has(b)) depths.set(b, depth + 1);
          }
        }
        for (const source of sources) {
          expect(
            route(source)
              .map((id) => depths.get(id))
              .toReversed(),
          ).toEqual([...Array(depths.get(source) + 1).keys()]);
        }
        const used = new Set(sources.flatMap(route));
        expect(ids.filter((id) => bench.nextHop(id, SINK) && !used.has(id))).toEqual([]);
      },
    );
    fc.assert(property, { seed: 4, endOnFailure: true, numRuns: Number(process.env.PROPERTY_RUNS ?? 100) });
  });
});
