import { describe, expect, it } from 'vitest';
import { line, network } from '../../../tests/support/networks';
import { fromHex, parseWith, toHex } from '../../wire/bytes';
import { CONFIG_IDS } from '../../wire/sdn-wise/config';
import { parseFlowEntry } from '../../wire/sdn-wise/flow-entry';
import { controllerPacket, emitPacket, parsePacket } from '../../wire/sdn-wise/packet';
import { PacketCutter } from '../../wire/sdn-wise/serial';
import { cellFreePath } from '../../wire/sdn-wise/slice';
import { packetEquals } from '../../wire/sdn-wise/window';
import { createSdnWiseTwin } from './twin';

/** A line of three nodes, with this test in the controller's place. */
function bench() {
  const cutter = new PacketCutter('firmware', 'wrapped');
  const heard = [];
  const twin = createSdnWiseTwin(network(line(3), [{ from: 3, to: 1, deadlineMs: 100 }]), 1, (_, bytes) => {
    for (const packet of cutter.push(bytes)) {
      heard.push(parsePacket(packet, { headerOrder: 'firmware', tsch: true }).value);
    }
  });
  const wait = (seconds) => twin.world.clock.runUntil(twin.world.clock.nowMs + seconds * 1000);
  /** Returns what comes back, apart from the periodic Reports and the flow's own Requests. */
  const write = (bytes) => {
    const before = heard.length;
    twin.write(1, bytes);
    wait(1);
    return heard
      .slice(before)
      .filter(({ src, body }) => body.type !== 'report' && !(src === 3 && body.type === 'request'));
  };
  const send = (dst, body) => write(emitPacket(controllerPacket(1, 1, dst, body), 'firmware'));
  wait(10);
  return { twin, heard, wait, write, send };
}

const config = (id, write, ...params) => ({ type: 'config', id, write, params: new Uint8Array(params) });
const data = (...payload) => ({ type: 'data', payload: new Uint8Array(payload) });
const rule = (windows, ...actions) => ({
  type: 'response',
  entry: { windows, actions, ttl: 254, counter: 0 },
});
const state = (value) => ({ location: 'state', value });
const constant = (value) => ({ location: 'constant', value });

describe('simulated SDN-WISE nodes', () => {
  it('greet the host and report their neighbours, but send no data without a controller', () => {
    const { twin, heard, wait } = bench();
    wait(60);
    expect(heard[0]).toMatchObject({ src: 1, body: { type: 'regproxy', dpid: '00000001' } });
    const report = heard.findLast(({ src, body }) => src === 2 && body.type === 'report').body;
    expect([report.hops, report.neighbours.map(({ address }) => address).sort()]).toEqual([1, [1, 3]]);
    expect(twin.measure().flows[0]).toMatchObject({ began: false, generated: 0 });
    expect(heard.some(({ src, body }) => src === 3 && body.type === 'request')).toBe(true);
  });

  it('hand back, in a Request, a packet that no rule covers; in two parts if it is long', () => {
    const { write } = bench();
    const hello = '010f000500010064000148656c6c6f';
    expect(write(fromHex(hello)).map(({ body }) => toHex(body.data))).toEqual([hello]);
    const long = emitPacket(controllerPacket(1, 1, 5, data(...Array(106).fill(7))), 'firmware');
    expect(write(long).map(({ body }) => [body.part, body.total, body.data.length])).toEqual([
      [0, 2, 103],
      [1, 2, 13],
    ]);
  });

  it('ignore a packet for another network, or one that does not name the sink as its next hop', () => {
    const { write } = bench();
    expect(write(fromHex('020f000500010064000148656c6c6f'))).toEqual([]);
    expect(write(fromHex('010f000500010064000248656c6c6f'))).toEqual([]);
  });

  it('take settings along an opened path, and give them back', () => {
    const { send } = bench();
    send(1, cellFreePath([1, 2, 3], 11));
    expect(send(3, config(CONFIG_IDS.beaconPeriod, true, 1, 44))).toEqual([]);
    const [reply] = send(3, config(CONFIG_IDS.beaconPeriod, false));
    expect([reply.src, reply.ttl, [...reply.body.params]]).toEqual([3, 98, [1, 44]]);
  });

  it('run rules on state: here node 2 drops two packets, marks the third and returns it', () => {
    const { send } = bench();
    send(1, cellFreePath([1, 2], 11));
    send(1, rule([packetEquals(2, 2, 9)], { type: 'forward', nextHop: 2 }));
    send(2, rule([packetEquals(2, 2, 1)], { type: 'forward', nextHop: 1 }));
    const forNine = packetEquals(2, 2, 9);
    const count = { type: 'set', result: state(0), left: state(0), operator: '+', right: constant(1) };
    const store = (offset, left) => ({
      type: 'set',
      result: { location: 'packet', value: offset },
      left,
      operator: '*',
      right: constant(1),
    });
    send(2, rule([forNine], store(10, state(0)), store(3, constant(1)), { type: 'match' }));
    send(
      2,
      rule([forNine, { left: state(0), comparison: '<', right: constant(2), sizeBytes: 1 }], count, {
        type: 'drop',
      }),
    );

    expect([send(9, data(0)), send(9, data(0))]).toEqual([[], []]);
    expect(send(9, data(0, 55)).map(({ dst, body }) => [dst, ...body.payload])).toEqual([[1, 2, 55]]);
    const [reply] = send(2, config(CONFIG_IDS.getRule, false, 0));
    expect(parseWith(reply.body.params.subarray(1), parseFlowEntry).value).toMatchObject({
      counter: 2,
      actions: [count, { type: 'drop' }],
    });
  });

  it('forget a removed rule, and everything on a reset', () => {
    const { twin, send, wait } = bench();
    const rules = () => twin.measure().nodes[1].rules;
    send(1, cellFreePath([1, 2], 11));
    send(2, rule([packetEquals(10, 1, 1)], { type: 'drop' }));
    send(2, rule([packetEquals(10, 1, 2)], { type: 'drop' }));
    send(2, rule([packetEquals(10, 1, 2)], { type: 'ask' }));
    expect(rules()).toBe(3);
    send(2, config(CONFIG_IDS.removeRule, true, 0));
    expect(rules()).toBe(2);
    send(2, config(CONFIG_IDS.reset, true, 0));
    wait(20);
    expect(rules()).toBe(1);
  });

  it('drop a packet that rules send round in a loop, when its time to live is spent', () => {
    const { twin, send, wait } = bench();
    send(1, cellFreePath([1, 2], 11));
    send(1, rule([packetEquals(2, 2, 9)], { type: 'forward', nextHop: 2 }));
    send(2, rule([packetEquals(2, 2, 9)], { type: 'forward', nextHop: 1 }));
    send(9, data(0));
    wait(10);
    const [reply] = send(2, config(CONFIG_IDS.getRule, false, 0));
    expect(parseWith(reply.body.params.subarray(1), parseFlowEntry).value.counter).toBe(50);
    expect(twin.measure().nodes[1].queued).toBe(0);
  });
});
