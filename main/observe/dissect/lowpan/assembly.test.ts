import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  link,
  udp,
  between,
  read,
  flat,
  splitTightly,
  knowingLayer,
} from '../../../../tests/support/ip-layer';
import { dataFrame, runs, sendable } from '../../../../tests/support/ip-packets';
import { fromHex } from '../../../wire/bytes';
import { emitDatagram } from '../../../wire/lowpan/datagram';
import { emitEnvelope } from '../../../wire/lowpan/envelope';
import { splitDatagram, splitRecoverably } from '../../../wire/lowpan/split';
import { Trace } from '../../../wire/trace';
import { REASSEMBLY_TIMEOUT_US, REMEMBERED_US } from './reassembler';
import { summariseFragment } from './summary';

describe('fragments', () => {
  const whole = between(udp(200));
  const pieces = splitDatagram(emitDatagram(whole, link), 100, 7);
  const [a, b, c] = pieces;
  const kinds = (...frames) => {
    const layer = knowingLayer();
    return frames
      .map((frame) => read(layer, ...(Array.isArray(frame) ? frame : [frame])).kind)
      .join(' ')
      .replaceAll('fragment', '-');
  };

  it('complete their packet once, as soon as all are there, in any order and with copies', () => {
    fc.assert(
      fc.property(
        sendable,
        fc.boolean(),
        fc.integer({ min: 0, max: 40 }),
        fc.array(fc.nat(), { maxLength: 12 }),
        (sent, recoverable, extra, picks) => {
          const datagram = emitDatagram(sent.packet, sent.link, sent.form);
          const payloads = recoverable
            ? splitRecoverably(datagram, 40 + extra, 1)
            : splitTightly(datagram, extra);
          if (payloads.length === 1) return;
          const layer = knowingLayer();
          const missing = new Set(payloads);
          for (const [i, pick] of [...picks, ...payloads.keys(), ...picks].entries()) {
            const payload = payloads[pick % payloads.length];
            const completes = missing.delete(payload) && missing.size === 0;
            const result = layer.read(dataFrame(payload, sent.link), i % 2 ? 1e6 : -1e6);
            if (completes) {
              expect(result).toMatchObject({ ip: sent.packet, reassembled: datagram, fault: null });
            } else expect(result).toEqual({ kind: 'fragment', ip: null, reassembled: null, fault: null });
          }
        },
      ),
      { seed: 4944, numRuns: runs(300) },
    );
  });

  it('time out, whichever way time runs', () => {
    expect(kinds(a, b, [c, REASSEMBLY_TIMEOUT_US])).toBe('- - udp');
    expect(kinds(a, b, [c, REASSEMBLY_TIMEOUT_US + 1])).toBe('- - -');
    expect(kinds(a, b, [c, -REASSEMBLY_TIMEOUT_US - 1])).toBe('- - -');
  });

  it('complete again much later, or when the capture is played again', () => {
    const later = (payloads) => payloads.map((payload) => [payload, REMEMBERED_US + 1]);
    expect(kinds(...pieces, ...later(pieces))).toBe('- - udp - - udp');
    expect(kinds(...pieces, ...later(splitDatagram(emitDatagram(whole, link), 100, 8)), ...pieces)).toBe(
      '- - udp - - udp - - udp',
    );
  });

  it('are not mixed with those of an earlier packet with the same tag', () => {
    const next = between(udp(200, 1));
    for (const earlier of [
      [a, b],
      [a, b, c, c],
    ]) {
      const layer = knowingLayer();
      const results = [...earlier, ...splitDatagram(emitDatagram(next, link), 100, 7)].map((payload) =>
        read(layer, payload),
      );
      expect(results.at(-1).ip).toEqual(next);
    }
  });

  it('are kept apart by sender', () => {
    const layer = knowingLayer();
    for (const payload of [a, b]) read(layer, payload);
    expect(layer.read(dataFrame(c, { ...link, source: '0x0009' }), 0).kind).toBe('fragment');
  });

  it('may overlap where they agree, but not where they differ', () => {
    const smaller = splitDatagram(emitDatagram(whole, link), 60, 7);
    expect(kinds(b, ...smaller.slice(1, 2), ...smaller.slice(3), smaller[0])).toMatch(/^(- )+udp$/);
    expect(kinds(a, b, b.with(20, 0xff), c)).toBe('- - - -');
  });

  it('are dropped when their sender gives up', () => {
    const [first, ...rest] = splitRecoverably(emitDatagram(whole, link), 100, 7);
    expect(kinds(first, ...rest)).toBe('- - udp');
    expect(kinds(first, fromHex('e80700000000'), ...rest)).toBe('- - - -');
  });

  it('may count the first one compressed, as early senders did', () => {
    const datagram = emitDatagram(whole, link, 'hc1');
    const layer = knowingLayer();
    const results = [0, 96, 192].map((offsetBytes) => {
      const fragment = {
        type: offsetBytes ? 'next' : 'first',
        tag: 1,
        datagramBytes: datagram.length,
        offsetBytes,
      };
      return read(layer, emitEnvelope({ fragment, body: datagram.subarray(offsetBytes, offsetBytes + 96) }));
    });
    expect(results.map((result) => result.ip)).toEqual([null, null, whole]);
  });

  it.each([
    ['e010000102aa', 'Fragment: it runs to byte 17 of a datagram of 16'],
    ['e010000100aa', 'Fragment: only the first fragment can start at byte 0'],
    ['c0100001', 'Fragment: it holds no data'],
    ['c01000017e', 'IPHC: ends at byte 1, before the encoding'],
    ['e80100050010aa', 'Fragment: its size is given as 5 bytes, but there are 1'],
  ])('%s is malformed', (hex, detail) => {
    expect(read(knowingLayer(), fromHex(hex)).fault).toEqual({ cause: 'malformed-payload', detail });
  });

  it('are not collected by rereading, which shows the reassembled bytes', () => {
    const layer = knowingLayer();
    for (const payload of pieces) layer.reread(dataFrame(payload), null);
    const results = [c, b, a].map((payload) => read(layer, payload));
    expect(results.map(({ kind }) => kind)).toEqual(['fragment', 'fragment', 'udp']);

    const trace = new Trace(a);
    expect(layer.reread(dataFrame(a), results[2].reassembled, trace)).toEqual(results[2]);
    expect(trace.buffers.map(({ name }) => name)).toEqual(['Frame', 'Reassembled']);
    expect(flat(trace.fields).find(({ name }) => name === 'Data')).toMatchObject({ buffer: 1, length: 200 });
  });

  it('are summarised', () => {
    expect([a, b, fromHex('ea07a0000000'), fromHex('e80700000000')].map(summariseFragment)).toEqual([
      'Start of datagram 7 (248 bytes)',
      'Bytes 112 to 199 of datagram 7 (248 bytes)',
      'Fragments received of datagram 7: 0, 2',
      'Gives up datagram 7',
    ]);
  });
});
