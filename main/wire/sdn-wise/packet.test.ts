import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeWithReference, reference } from '../../../tests/support/needs';
import { ByteWriter, fromHex, parseWith, toHex } from '../bytes';
import { OPERATORS } from './action';
import { CONFIG_IDS } from './config';
import { emitFlowEntry, parseFlowEntry } from './flow-entry';
import { emitPacket, parsePacket, typeCodeOf } from './packet';
import { requestsFor } from './request';
import { frameForHost, PacketCutter } from './serial';
import { COMPARISONS, LOCATIONS } from './window';

const JAVA = { headerOrder: 'firmware', tsch: false };

describe('Figure 7 of the slicing paper', () => {
  const figure = [
    45, 1, 1, 1, 2, 2, 5, 100, 0, 1, 1, 114, 0, 0, 0, 40, 2, 5, 11, 1, 1, 2, 2, 5, 5, 8, 8, 10, 10, 1, 2, 3,
    7, 3, 3, 2, 8, 2, 4, 4, 9, 4, 5, 1, 10,
  ];
  const cells = (...pairs) => pairs.map(([channel, slot]) => ({ channel, slot }));
  const packet = {
    net: 1,
    src: 0x0101,
    dst: 0x0202,
    ttl: 100,
    nextHop: 1,
    body: {
      type: 'openpathtsch',
      windows: [
        {
          left: { location: 'packet', value: 0 },
          comparison: '<',
          right: { location: 'constant', value: 40 },
          sizeBytes: 1,
        },
      ],
      uplink: false,
      slotframe: 11,
      path: [0x0101, 0x0202, 0x0505, 0x0808, 0x0a0a],
      cells: [cells([1, 2], [3, 7]), cells([3, 3], [2, 8]), cells([2, 4], [4, 9]), cells([4, 5], [1, 10])],
    },
  };

  it('is reproduced byte for byte', () => {
    expect([...emitPacket(packet, 'paper')]).toEqual(figure);
  });

  it('is read back', () => {
    expect(parsePacket(new Uint8Array(figure), { headerOrder: 'paper', tsch: true }).value).toEqual(packet);
  });

  it('differs in the first six bytes alone in the firmware order', () => {
    expect([...emitPacket(packet, 'firmware')]).toEqual([1, 45, 2, 2, 1, 1, ...figure.slice(6)]);
  });
});

describeWithReference('vectors from the Java implementation', () => {
  const { vectors } = JSON.parse(readFileSync(reference('wire/sdn-wise-vectors.json'), 'utf8'));
  const operand = (location, value) => ({ location: LOCATIONS[location], value });
  const window = (w) => ({
    left: operand(w.lhsLocation, w.lhs),
    comparison: COMPARISONS[w.operator],
    right: operand(w.rhsLocation, w.rhs),
    sizeBytes: w.sizeBytes,
  });
  const actions = {
    FORWARD_U: (a) => ({ type: 'forward', nextHop: a.nextHop }),
    FORWARD_B: () => ({ type: 'broadcast' }),
    DROP: () => ({ type: 'drop' }),
    ASK: () => ({ type: 'ask' }),
    MATCH: () => ({ type: 'match' }),
    FUNCTION: (a) => ({ type: 'function', id: a.id, args: fromHex(a.args) }),
    SET: (a) => ({
      type: 'set',
      result: operand(a.resultLocation, a.result),
      left: operand(a.lhsLocation, a.lhs),
      operator: OPERATORS[a.operator],
      right: operand(a.rhsLocation, a.rhs),
    }),
  };
  const entry = (e) => ({
    ...e,
    windows: e.windows.map(window),
    actions: e.actions.map((action) => actions[action.type](action)),
  });
  const bodies = [
    ({ body }) => ({ type: 'data', payload: fromHex(body.data) }),
    ({ body }) => ({ type: 'beacon', hops: body.distance, battery: body.battery }),
    ({ body }) => ({
      type: 'report',
      hops: body.distance,
      battery: body.battery,
      neighbours: body.neighbors,
    }),
    ({ body }) => ({ ...body, type: 'request', data: fromHex(body.data) }),
    ({ entryAsEncoded }) => ({ type: 'response', entry: entry(entryAsEncoded) }),
    ({ body }) => ({ type: 'openpath', windows: body.windows.map(window), path: body.path }),
    ({ body }) => ({ type: 'config', write: body.write, id: body.id, params: fromHex(body.params) }),
    ({ body }) => ({
      ...body,
      type: 'regproxy',
      mac: fromHex(body.mac.replaceAll(':', '')),
      port: BigInt(body.port),
      ip: new Uint8Array(body.ip.split('.').map(Number)),
    }),
  ];
  const named = (name) => vectors.find((vector) => vector.name === name);

  it('cover all eight packet types', () => {
    expect(new Set(vectors.map((vector) => vector.header.typ)).size).toBe(8);
  });

  it.each(vectors)('$name', (vector) => {
    const { net, dst, src, ttl, nxh, typ, len } = vector.header;
    const packet = { net, dst, src, ttl, nextHop: nxh, body: bodies[typ](vector) };
    expect(parsePacket(fromHex(vector.hex), JAVA)).toEqual({ ok: true, value: packet });
    expect(typeCodeOf(packet.body)).toBe(typ);

    // We send the use counter that the Java encoder forgets, so a Response is one byte longer.
    const response = `${toHex([net, len + 1])}${vector.hex.slice(4, 20)}${vector.entryFullHex}`;
    expect(toHex(emitPacket(packet, 'firmware'))).toBe(typ === 4 ? response : vector.hex);
  });

  it('reads the rule in a reply', () => {
    const vector = named('config-reply-get-rule-1');
    const { body } = parsePacket(fromHex(vector.hex), JAVA).value;
    expect(body.id).toBe(CONFIG_IDS.getRule);
    expect(parseWith(body.params.subarray(1), parseFlowEntry).value).toEqual(entry(vector.entryAsDecoded));
  });

  it('splits a long packet into the same Requests', () => {
    const parts = [named('request-part-0-of-2'), named('request-part-1-of-2')];
    const whole = fromHex(parts.map((part) => part.body.data).join(''));
    expect(requestsFor(200, whole)).toEqual(parts.map(bodies[3]));
  });

  it('does not imitate the losses of the Java encoder', () => {
    expect(requestsFor(8, new Uint8Array(103)).map((request) => request.data.length)).toEqual([103]);
    const rule = entry(named('response-set-constant-300-high-byte-lost').entryAsEncoded);
    rule.actions[0].left.value = 300;
    const writer = new ByteWriter();
    emitFlowEntry(writer, rule);
    expect(toHex(writer.finish())).toContain('06030001012c0000');
  });
});

describe('bad bytes', () => {
  it.each([
    ['0105ffff00', 'the header needs 10 bytes, but 5 are left'],
    ['010dffff00010164000100ff', 'the header gives 13 bytes, not 12'],
    ['010e000100030264000202c80100', 'ends at byte 14, before the neighbour address'],
    ['010dffff00010164000100ff00', '1 bytes follow the last field'],
  ])('%s is refused with the cause', (hex, error) => {
    expect(parsePacket(fromHex(hex), JAVA)).toEqual({ ok: false, error });
  });

  it('never raise, and whatever is accepted survives a round trip', () => {
    const payloads = fc.oneof(fc.uint8Array({ maxLength: 105 }), fc.uint8Array({ max: 3, maxLength: 14 }));
    let accepted = 0;
    fc.assert(
      fc.property(fc.nat(9), payloads, fc.boolean(), (type, payload, tsch) => {
        const dialect = { headerOrder: 'firmware', tsch };
        const parsed = parsePacket(
          new Uint8Array([1, 10 + payload.length, 0, 1, 0, 2, type, 100, 0, 1, ...payload]),
          dialect,
        );
        if (!parsed.ok) return;
        accepted++;
        expect(parsePacket(emitPacket(parsed.value, 'firmware'), dialect)).toEqual(parsed);
      }),
      { seed: 1, numRuns: 3000 },
    );
    expect(accepted).toBeGreaterThan(1000);
  });

  it('are never made: an oversized packet is an error', () => {
    const body = { type: 'data', payload: new Uint8Array(107) };
    expect(() => emitPacket({ net: 1, dst: 1, src: 2, ttl: 1, nextHop: 1, body }, 'firmware')).toThrow(
      'over 116',
    );
  });
});

describe('the serial line', () => {
  const report = '0113000100030264000202c8020002d70004d2';

  it('wraps a packet as the firmware does', () => {
    expect(toHex(frameForHost(fromHex(report)))).toBe(`7a${report}7e0a`);
  });

  it('finds packets among debug text, in chunks of any size', () => {
    const withMarkers = '010e00017a7e000700017a7e0a7e';
    const text = toHex(Buffer.from('size 12\nz\x01\x0c oops\n'));
    const stream = fromHex(`${text}7a${report}7e0a${text}7a${withMarkers}7e0a${'20'.repeat(120)}`);
    for (let size = 1; size <= stream.length; size++) {
      const cutter = new PacketCutter('firmware', 'wrapped');
      const packets = [];
      for (let at = 0; at < stream.length; at += size) {
        packets.push(...cutter.push(stream.slice(at, at + size)));
      }
      expect(packets.map(toHex)).toEqual([report, withMarkers]);
    }
  });

  it('cuts bare packets by their length', () => {
    const cutter = new PacketCutter('firmware', 'bare');
    expect(cutter.push(fromHex(report + report.slice(0, 8))).map(toHex)).toEqual([report]);
    expect(cutter.push(fromHex(report.slice(8))).map(toHex)).toEqual([report]);
  });
});
