import type { z } from 'zod';
import { quoted } from '../text';
import { isObject, type JsonPath } from './document';

/** What a schema finds wrong with a value, in plain words. */

export interface SchemaFault {
  path: JsonPath;
  cause: string;
}

const KINDS: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text in quotes',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'a set of fields in { }',
};

function shown(value: unknown): string {
  if (typeof value === 'string') return `the text ${quoted(value)}`;
  if (Array.isArray(value)) return 'a list';
  return isObject(value) ? 'a set of fields' : String(value);
}

function oneOf(values: readonly unknown[]): string {
  const words = values.map((value) => JSON.stringify(value));
  return [words.slice(0, -1).join(', '), ...words.slice(-1)].filter((part) => part !== '').join(' or ');
}

function causeOf(issue: z.core.$ZodIssue): string {
  const expecting = (wanted: string): string =>
    issue.input === undefined
      ? `is missing; it must be ${wanted}`
      : `must be ${wanted}, not ${shown(issue.input)}`;
  switch (issue.code) {
    case 'invalid_type':
      return expecting(KINDS[issue.expected] ?? issue.expected);
    case 'invalid_value':
      return expecting(oneOf(issue.values));
    case 'too_big':
      if (issue.origin === 'string') return `is longer than ${issue.maximum} characters`;
      if (issue.origin === 'array') return `has more than ${issue.maximum} entries`;
      return expecting(`${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}`);
    case 'too_small':
      if (issue.origin === 'string' || issue.origin === 'array') return 'must not be empty';
      return expecting(`${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`);
    default:
      return issue.message;
  }
}

/** The first fault, or null if the value passes. */
export function schemaFault(schema: z.ZodType, value: unknown): SchemaFault | null {
  const issue = schema.safeParse(value, { reportInput: true }).error?.issues[0];
  return issue ? { path: issue.path, cause: causeOf(issue) } : null;
}

/** Checked before the schema, which would judge every entry of an overlong list first. */
export function lengthFault(
  fields: Record<string, unknown>,
  limits: Record<string, number>,
): SchemaFault | null {
  for (const [field, limit] of Object.entries(limits)) {
    const list = fields[field];
    if (Array.isArray(list) && list.length > limit) {
      return { path: [field], cause: `has ${list.length} entries; the limit is ${limit}` };
    }
  }
  return null;
}
