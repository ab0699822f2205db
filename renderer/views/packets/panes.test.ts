import { describe, expect, it } from 'vitest';
import { columnsFor, shortened, widened } from './columns';
import { lineAt, linesOf } from './field-lines';
import { hasTerm, narrowed, withoutTerm } from './filter-edits';

describe('a one-click filter', () => {
  it.each([
    ['', '-ack'],
    ['rpl', 'rpl -ack'],
    ['dio or dao', '(dio or dao) -ack'],
    ['not (dio or dao)', 'not (dio or dao) -ack'],
  ])('narrows %j to %j', (filter, expected) => {
    expect(narrowed(filter, '-ack')).toBe(expected);
    expect(hasTerm(expected, '-ack')).toBe(true);
  });

  it('is on only where it must hold, and leaves the rest when taken off', () => {
    const others = ['not repeat', '-repeat', 'dio or repeat', 'not ( dio repeat )'];
    expect(others.filter((filter) => hasTerm(filter, 'repeat'))).toEqual([]);
    expect(withoutTerm('(dio or dao) Repeat -ack', 'repeat')).toBe('(dio or dao) -ack');
  });
});

describe('the columns', () => {
  const row = {
    number: 1,
    timeS: 0,
    channel: null,
    rssi: null,
    source: '0x0004',
    kind: 'dio',
    lengthBytes: 9,
  };
  const ids = (extents: object, widthPx: number) => columnsFor(extents, widthPx).map(({ id }) => id);

  it('appear once the source fills them, and give way in a narrow window', () => {
    const plain = widened({}, [row], shortened);
    expect(ids(plain, 1000)).toEqual(['number', 'time', 'from', 'to', 'kind', 'length']);
    const tuned = widened(plain, [{ ...row, channel: 0 }], shortened);
    expect(ids(tuned, 1000)).toContain('channel');
    expect(widened(tuned, [row], shortened)).toBe(tuned);
    expect(ids(tuned, 400)).toEqual(['number', 'time', 'from', 'to', 'kind']);
  });

  it('shorten long names before any is left out', () => {
    const named = widened({}, [row], () => 'TT-205 Fermenter 5');
    const fromPx = (widthPx: number) => columnsFor(named, widthPx).find(({ id }) => id === 'from')!.widthPx;
    expect(fromPx(650)).toBeLessThan(fromPx(1000));
    expect(ids(named, 650)).toEqual(ids(named, 1000));
  });
});

describe('the decoded tree', () => {
  const field = (name: string, start: number, length: number, children = [], buffer = 0) => {
    return { name, value: '', buffer, start, length, children };
  };
  const lines = linesOf([
    field('MAC', 0, 6, [
      field('Control', 0, 2, [field('Type', 0, 2), field('Version', 0, 2)]),
      field('To', 2, 2),
    ]),
    field('Option', 6, 1, [field('Pad', 6, 1)]),
    field('Option', 0, 8, [], 1),
  ]);

  it('finds the narrowest field of a byte, in its own buffer', () => {
    const paths = [0, 3, 5, 6, 7].map((byte) => lineAt(lines, 0, byte)?.path);
    expect(paths).toEqual(['/MAC/Control', '/MAC/To', '/MAC', '/Option/Pad', undefined]);
    expect(lineAt(lines, 1, 3)?.path).toBe('/Option#1');
  });
});
