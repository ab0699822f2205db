import fc from 'fast-check';
import { expect, it } from 'vitest';
import { table } from './table';
import { printable, printableJson } from './terminal';

it('lets no escape sequence, line break or reordering mark through', () => {
  expect(printable('a\x1b[2Jb\x9b1m\r\nc\u202ed\x07 Kühler 温度')).toBe('a�[2Jb�1m c�d� Kühler 温度');
});

it('escapes them in JSON without changing its meaning', () => {
  const awkward = fc.string({
    unit: fc.constantFrom('\x1b', '\x7f', '\x9b', '\u2028', '\u202e', '\\', '"', '\n', 'é'),
  });
  fc.assert(
    fc.property(awkward, (name) => {
      const json = printableJson(JSON.stringify({ name }, null, 2));
      expect(JSON.parse(json)).toEqual({ name });
      expect(json).toMatch(/^[\n -~é]*$/);
    }),
  );
});

it('lines up a table whatever its text holds', () => {
  const rows: [string, string][] = [
    ['温度', '5 ms'],
    ['a\nbe\u0301', '120 ms'],
  ];
  const lines = table(
    [
      { title: 'Id', cell: ([id]) => id },
      { title: 'Gap', figure: true, cell: ([, gap]) => gap },
    ],
    rows,
  );
  expect(lines).toEqual(['Id       Gap', '温度    5 ms', 'a be\u0301  120 ms']);
});
