import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sixpExchange } from '../../../tests/support/mac-frames';
import { fromHex, toHex } from '../bytes';
import { looksLikeEarlySixp, parseEarlySixp } from './early-draft';
import { emitSixp, parseSixp, sixpFailed, sixpMessage } from './message';

const bytes = (hex) => fromHex(hex.replaceAll(' ', ''));
const cell = (slot, channelOffset) => ({ slot, channelOffset });

describe('6P', () => {
  it('lays out the ADD request of RFC 8480, Figure 4', () => {
    const cells = [cell(1, 2), cell(2, 2), cell(3, 5)];
    const add = sixpMessage({
      type: 'request',
      command: 'add',
      sequence: 123,
      cellOptions: 1,
      cellCount: 2,
      cells,
    });
    expect(toHex(emitSixp(add))).toBe(toHex(bytes('00 01 00 7b 0000 01 02 01000200 02000200 03000500')));
  });

  it('keeps every request, and every answer to it, in a round trip', () => {
    fc.assert(
      fc.property(sixpExchange, ({ request, answer }) => {
        expect(parseSixp(emitSixp(request)).value).toEqual(request);
        expect(parseSixp(emitSixp(answer), { commandOf: () => request.command }).value).toEqual(answer);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('reads an answer by its length when the request was missed', () => {
    expect(parseSixp(bytes('10000001 0700')).value).toMatchObject({ command: null, cellCount: 7, cells: [] });
    expect(parseSixp(bytes('10000001 07000100')).value).toMatchObject({
      cellCount: null,
      cells: [cell(7, 1)],
    });
    expect(parseSixp(bytes('10000001 070001')).value.payload).toEqual(bytes('070001'));
  });

  it('keeps what it does not understand', () => {
    for (const hex of ['00630001 abcd', '02010001 abcd', '10630001']) {
      const { value } = parseSixp(bytes(hex));
      expect([value.command, value.result, emitSixp(value)]).toEqual([null, null, bytes(hex)]);
    }
    expect(sixpFailed(parseSixp(bytes('10630001')).value)).toBe(true);
  });

  it.each([
    ['30000001', 'message type 3 is reserved'],
    ['00010001 0000 01 01 0100', 'ends at byte 10, before the channel offset'],
    ['00030001 0000 01 02 01000200', 'ends at byte 12, before the slot offset'],
  ])('refuses %s: %s', (hex, error) => {
    expect(parseSixp(bytes(hex))).toEqual({ ok: false, error });
  });

  it('tells the end of a list in draft 07 from an error', () => {
    const answer = (hex, command) => parseSixp(bytes(hex), { commandOf: () => command }).value;
    expect(answer('10020001', 'list')).toMatchObject({ edition: 'rfc8480', result: 'error' });
    expect(answer('10020001 01000200', 'add')).toMatchObject({ edition: 'rfc8480', result: 'error' });
    expect(answer('10020001 01000200', 'list')).toMatchObject({ edition: 'late-draft', result: 'eol' });
    expect(parseSixp(bytes('00060001 0000'), { lateDraft: true }).value.command).toBe('clear');
  });

  it('reads the early draft, and does not take MPX for it', () => {
    expect(parseEarlySixp(bytes('00 21 00 01 01 03000400')).value).toMatchObject({
      type: 'request',
      command: 'delete',
      cellCount: 1,
      cells: [cell(3, 4)],
    });
    expect(parseEarlySixp(bytes('00 91 00')).value).toMatchObject({ type: 'response', result: 'busy' });
    const contents = ['00 21 00 01 01 03000400', '00 91 00', '00 eda0 7b', '09 01 0203'];
    expect(contents.map((hex) => looksLikeEarlySixp(bytes(hex)))).toEqual([true, true, false, false]);
  });
});
