import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../shared/limits';
import { formatProject, parseProject } from './project-file';

const BASE = { version: 1, stack: 'rpl', nodes: [{ id: 1 }, { id: 2 }] };
const parseText = (text: string) => parseProject('p.json', Buffer.from(text));
const parse = (fields: object) => parseText(JSON.stringify({ ...BASE, ...fields }));

describe('a project file', () => {
  it('is written with one entry to a line, in the order that it was read', () => {
    const text = `{
  "stack": "rpl",
  "version": 1,
  "tsch": { "channels": 4 },
  "nodes": [
    { "x": 5, "id": 1, "tags": ["a", 2] },
    { "id": 2, "__proto__": {} }
  ],
  "flows": []
}
`;
    expect(formatProject(parseText(text))).toBe(text);
    const fromWindows = Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(formatProject(parseProject('p.json', fromWindows))).toBe(text);
  });

  it('keeps unknown fields at every depth', () => {
    fc.assert(
      fc.property(fc.jsonValue({ maxDepth: 4, stringUnit: 'binary' }), (value) => {
        const extra: unknown = JSON.parse(JSON.stringify(value));
        const fields = { extra, tsch: { extra }, nodes: [{ id: 1, extra, energy: { extra } }] };
        expect(parseText(formatProject(parse(fields)))).toEqual({ ...BASE, ...fields });
      }),
      { seed: 2 },
    );
  });

  it('names flows that have no id', () => {
    const { flows } = parse({ flows: [{ from: 1 }, { id: 'flow-1', from: 1 }, { from: 2 }, { from: 2 }] });
    expect(flows.map(({ id }) => id)).toEqual(['flow-2', 'flow-1', 'flow-3', 'flow-4']);
  });

  it('places a fault by line, column and path', () => {
    expect(() =>
      parseText('{ "version": 1, "stack": "rpl", "nodes": [\n{ "id": 1 },\n{ "id": "2" }] }'),
    ).toThrow('p.json, line 3, column 9 (nodes[1].id): must be a number, not the text "2"');
  });

  it.each([
    [{ version: 2, stack: 'new', nodes: 5 }, 'version 2 project, from a newer Meshwright'],
    [{ stack: undefined }, '(stack): is missing; it must be "sdn-wise-tsch", '],
    [{ nodes: [{ id: 1.5 }] }, 'must be a whole number, not 1.5'],
    [{ nodes: [{ id: 1, battery: 80 }] }, '(nodes[0].battery): must be at most 1, not 80'],
    [{ flows: [{ from: 1, deadlineMs: 0 }] }, 'must be more than 0, not 0'],
    [{ links: [{ a: 1, b: 3 }] }, '(links[0].b): there is no node 3'],
    [{ events: [{ atS: 1, type: 'fail' }] }, '(events[0].node): is missing; it must be a number'],
    [{ nodes: Array(LIMITS.nodes + 1).fill(0) }, 'has 5001 entries; the limit is 5000'],
    [
      { nodes: Array.from({ length: 800 }, (_, id) => ({ id })) },
      '(radio): a radio range of 50 m gives more',
    ],
  ])('refuses bad fields, case %#', (fields, message) => {
    expect(() => parse(fields)).toThrow(message);
  });

  it.each([
    ['{ "version": 1,\n "nodes": [', 'line 2, column 12: the file ends too early'],
    ['{ "version": 1, }', 'is there a comma too many?'],
    ['{ "version": 1 // one\n}', 'comments are not allowed'],
    ['{ "nodes": [], "nodes": [] }', 'the field "nodes" is given twice'],
    ['{ "serial": 12345678901234567891 }', 'too large to keep exactly'],
    ['['.repeat(100_000), 'nested more than 64 levels deep'],
    ['{ "NODE_TYPES": [] }', 'not a Meshwright project'],
  ])('refuses bad JSON, case %#', (text, message) => {
    expect(() => parseText(text)).toThrow(message);
  });

  it('does not guess at a code page', () => {
    const bytes = Buffer.from(JSON.stringify({ name: 'Süd', ...BASE }), 'latin1');
    expect(() => parseProject('p.json', bytes)).toThrow('column 11: this character is not in UTF-8');
  });
});
