import { isObject } from './document';

function fieldsOf(object: object, format: (value: unknown) => string): string[] {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${JSON.stringify(name)}: ${format(value)}`);
}

function onOneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(onOneLine).join(', ')}]`;
  if (!isObject(value)) return JSON.stringify(value ?? null);
  const fields = fieldsOf(value, onOneLine);
  return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
}

function topLevel(value: unknown): string {
  if (!Array.isArray(value) || !value.some(isObject)) return onOneLine(value);
  return `[\n    ${value.map(onOneLine).join(',\n    ')}\n  ]`;
}

/** JSON with one field, or one entry of a list, to a line, so that a small edit makes a small diff. */
export function formatJson(document: object): string {
  return `{\n  ${fieldsOf(document, topLevel).join(',\n  ')}\n}\n`;
}
