import { describe, expect, it } from 'vitest';
import { csmaHost } from '../../../tests/support/csma-host';
import { line, network } from '../../../tests/support/networks';
import { fromHex, parseWith, toHex } from '../../wire/bytes';
import { CONFIG_IDS } from '../../wire/sdn-wise/config';
import { parseFlowEntry } from '../../wire/sdn-wise/flow-entry';
import { controllerPacket, emitPacket } from '../../wire/sdn-wise/packet';
import { packetEquals } from '../../wire/sdn-wise/window';

const config = (id, write, ...params) => ({ type: 'config', id, write, params: new Uint8Array(params) });
const data = (length) => ({ type: 'data', payload: new Uint8Array(length).fill(7) });
const openPath = (path, windows = []) => ({ type: 'openpath', windows, path });
const forward = (dst, nextHop, ...windows) => ({
  windows: [packetEquals(2, 2, dst), ...windows],
  actions: [{ type: 'forward', nextHop }],
});
const response = (entry) => ({ type: 'response', entry: { ...entry, ttl: 254, counter: 0 } });

/** A line of four nodes that has formed. */
function bench(flows = [], routeUpdate = 'confirmed') {
  const host = csmaHost(network(line(4), flows, { routeUpdate }));
  host.until(30);
  /** Returns what comes back, apart from Reports. */
  const ask = (dst, body) => {
    const before = host.heard.length;
    host.send(dst, body);
    host.wait(0.5);
    return host.heard.slice(before).filter((packet) => packet.body.type !== 'report');
  };
  const rulesOf = (node) => {
    for (const rules = []; ;) {
      const [reply] = ask(node, config(CONFIG_IDS.getRule, false, rules.length));
      expect([reply.src, reply.dst, reply.body.params[0]]).toEqual([node, 1, rules.length]);
      if (reply.body.params.length === 1) return rules;
      rules.push(parseWith(reply.body.params.subarray(1), parseFlowEntry).value);
    }
  };
  return { ...host, ask, rulesOf };
}

describe('SDN-WISE nodes over CSMA', () => {
  it('greet the host within a second, and report their neighbours in signed dBm', () => {
    const { heard } = bench();
    expect(heard[0]).toMatchObject({ src: 1, body: { type: 'regproxy', dpid: '00000001' } });
    expect(heard[0].atS).toBeLessThan(1);
    const reportOf = (node) => heard.findLast(({ src }) => src === node);
    const rssi = 256 - 79;
    expect(reportOf(1).body).toMatchObject({ hops: 0, neighbours: [{ address: 2, rssi }] });
    expect(reportOf(3)).toMatchObject({
      dst: 1,
      ttl: 98,
      body: { hops: 2, neighbours: [2, 4].map((address) => ({ address, rssi })) },
    });
  });

  it('hand back a packet that no rule covers in one Request, of two parts if it is long', () => {
    const { twin, ask } = bench();
    expect(ask(4, data(2)).map(({ body }) => toHex(body.data))).toEqual(['010c00040001006400010707']);
    ask(1, response(forward(4, 2)));
    const parts = ask(4, data(106));
    expect(parts.map(({ src, body }) => [src, body.part, body.total, body.data.length])).toEqual([
      [2, 0, 2, 103],
      [2, 1, 2, 13],
    ]);
    expect(twin.measure().control).toMatchObject({ request: 2, response: 1 });
  });

  it('ignore a host packet that does not name the sink as its next hop', () => {
    const { twin, wait } = bench();
    twin.write(1, fromHex('010c00040001006400020707'));
    twin.write(2, fromHex('010c00040001006400020707'));
    wait(1);
    expect(twin.measure().control).toMatchObject({ request: 0 });
  });

  it('install both directions of an OpenPath, appending new rules and replacing equal ones in place', () => {
    const { ask, rulesOf } = bench();
    const extra = packetEquals(6, 1, 0);
    ask(1, openPath([1, 2, 3, 4]));
    expect([1, 4].map(rulesOf)).toMatchObject([[forward(4, 2)], [forward(1, 3)]]);
    ask(1, response(forward(2, 2)));
    expect(rulesOf(2)).toMatchObject([forward(1, 1), forward(4, 3)]);
    ask(4, openPath([4, 3, 2], [extra]));
    ask(4, response(forward(9, 3)));
    ask(4, response(forward(2, 7, extra)));
    expect(rulesOf(4)).toMatchObject([forward(1, 3), forward(2, 7, extra), forward(9, 3)]);
    ask(4, config(CONFIG_IDS.removeRule, true, 1));
    expect(rulesOf(4)).toMatchObject([forward(1, 3), forward(9, 3)]);
  });

  it('send a Config reply by the flow table, and so inside a Request where there is no rule', () => {
    const { ask, parse } = bench();
    ask(1, response(forward(2, 2)));
    const [request] = ask(2, config(CONFIG_IDS.reportPeriod, false));
    expect(parse(request.body.data)).toMatchObject({
      src: 2,
      dst: 1,
      body: config(CONFIG_IDS.reportPeriod, false, 0, 10),
    });
  });

  it('start afresh when told to reset', () => {
    const { twin, ask, wait, nodes } = bench();
    ask(1, openPath([1, 2]));
    ask(1, config(CONFIG_IDS.reset, true, 0));
    wait(1);
    expect([nodes()[1].rules, nodes()[2].rules, twin.measure().control.regproxy]).toEqual([0, 1, 2]);
  });

  it('let a packet travel as many hops as its TTL', () => {
    const { twin, ask, wait } = bench();
    ask(1, response(forward(9, 2)));
    ask(1, openPath([1, 2]));
    ask(2, response(forward(9, 3)));
    const requestsAfter = (ttl) => {
      twin.write(1, emitPacket({ ...controllerPacket(1, 1, 9, data(2)), ttl }, 'firmware'));
      wait(1);
      return twin.measure().control.request;
    };
    expect([0, 1, 2, 3].map(requestsAfter)).toEqual([0, 0, 0, 1]);
  });

  it('keep a rule whose next hop is dead, and count its packets as lost at once', () => {
    const { twin, ask, until, nodes } = bench([{ from: 1, to: 4, periodMs: 1000, startS: 40 }]);
    ask(1, openPath([1, 2, 3, 4]));
    until(44.5);
    twin.apply({ type: 'fail', node: 3 });
    until(69.5);
    expect(twin.measure()).toMatchObject({ generated: 30, delivered: 5, lost: 25, control: { request: 0 } });
    expect(nodes()[2].rules).toBe(2);
  });

  it('count a reading that went through the controller once, and one that never came back after 30 s', () => {
    const { twin, heard, ask, parse, write, until } = bench([
      { from: 3, to: 4, periodMs: 10_000, startS: 40 },
    ]);
    until(51);
    const [first] = heard.filter(({ body }) => body.type === 'request');
    ask(1, openPath([1, 2, 3, 4]));
    write({ ...parse(first.body.data), nextHop: 1 });
    write({ ...parse(first.body.data), nextHop: 1 });
    until(79.9);
    expect(twin.measure()).toMatchObject({ generated: 4, delivered: 3, lost: 0 });
    expect(twin.measure().worstLatencyMs).toBeCloseTo(11_500, -2);
    until(80.5);
    expect(twin.measure()).toMatchObject({ generated: 5, delivered: 4, lost: 1 });
  });

  it('drop their tables 60 s after their own boots', () => {
    const { ask, until, nodes } = bench([], 'timer');
    ask(1, openPath([1, 2, 3, 4]));
    const totals = Array.from({ length: 101 }, (_, step) => {
      until(60 + step / 100);
      return Object.values(nodes()).filter(({ rules }) => rules > 0).length;
    });
    expect([...new Set(totals)]).toEqual([4, 3, 2, 1, 0]);
  });

  it("send a flow with an open end to or from the node's own sink", () => {
    const flows = [
      { from: 3, periodMs: 5000 },
      { to: 3, periodMs: 5000, startS: 20 },
    ];
    const { twin, heard, parse, until, nodes } = csmaHost(network(line(4), flows, { roots: [1, 4] }));
    until(40);
    const asked = heard.filter(({ atS, body }) => atS > 20 && body.type === 'request');
    const ends = asked.map(({ gateway, body }) =>
      [gateway, parse(body.data).src, parse(body.data).dst].join(),
    );
    expect([...new Set(ends)].sort()).toEqual(['4,3,4', '4,4,3']);
    expect(twin.measure().flows[0].beganS - nodes()[3].joinedS).toSatisfy((s) => s >= 0 && s <= 1);
  });
});
