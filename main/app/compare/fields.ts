import { z } from 'zod';
import { InputError } from '../../../shared/input-error';
import { stepsOf, type Settings } from '../../../shared/model/comparison';
import { projectSchema, type Project } from '../../../shared/model/project';
import { listed } from '../../../shared/units';
import { quoted } from '../../formats/text';

/** What can be varied is read from the project's schema, so a field that is added there needs nothing here. */

type Schema = z.core.$ZodType;

const DEFAULT_WORD = 'default';
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

function bare(schema: Schema): Schema {
  return schema instanceof z.ZodOptional || schema instanceof z.ZodNullable ? bare(schema.unwrap()) : schema;
}

/** Those of a group, or of each entry of a list. A map, so that `__proto__` and its kin are not found. */
function fieldsOf(schema: Schema): Map<string, Schema> {
  if (schema instanceof z.ZodArray) return fieldsOf(bare(schema.element));
  const shape: Record<string, Schema> = schema instanceof z.ZodObject ? schema.shape : {};
  return new Map(Object.entries(shape).map(([name, field]) => [name, bare(field)]));
}

function pathsIn(schema: Schema): string[] {
  return [...fieldsOf(schema)].flatMap(([name, field]) => {
    const inner = pathsIn(field);
    return inner.length > 0 ? inner.map((path) => `${name}.${path}`) : name;
  });
}

function advice(field: string, parent: Schema): string {
  const plain = (path: string): string => `.${path.replaceAll('_', '').toLowerCase()}`;
  const meant = pathsIn(projectSchema).find((path) => plain(path).endsWith(plain(field)));
  if (meant) return `Did you mean ${meant}?`;
  const names = [...fieldsOf(parent).keys()];
  return names.length > 0
    ? `The fields there are ${listed(names, Infinity)}.`
    : 'What comes before it is a single value.';
}

function schemaOf(field: string): Schema {
  const refusal = (cause: string): InputError =>
    new InputError(`${quoted(field)} cannot be varied: ${cause}`);
  const steps = stepsOf(field);
  if (!steps) throw refusal('a field is written like routeUpdate, tsch.channels or flows[0].periodMs.');
  let schema: Schema = projectSchema;
  for (const step of steps) {
    if (typeof step === 'number') {
      if (!(schema instanceof z.ZodArray)) throw refusal(`[${step}] follows something that is not a list.`);
      schema = bare(schema.element);
      continue;
    }
    const inner = fieldsOf(schema).get(step);
    if (!inner) throw refusal(`there is no field ${quoted(step)}. ${advice(field, schema)}`);
    schema = inner;
  }
  const inside = [...fieldsOf(schema).keys()];
  if (inside.length > 0) {
    throw refusal(`it is not a single value. Its fields are ${listed(inside, Infinity)}.`);
  }
  return schema;
}

/** Throws for a field that projects do not have. Whether a value suits it is for the schema to say. */
export function readValues(field: string, texts: readonly string[]): Settings[string][] {
  const isText = schemaOf(field) instanceof z.ZodString;
  return texts.map((typed) => {
    const text = typed.trim();
    if (text === '') throw new InputError(`${field}: a value is empty. Give values as A,B,C.`);
    if (text === DEFAULT_WORD) return null;
    if (isText) return text;
    if (text === 'true' || text === 'false') return text === 'true';
    return NUMBER.test(text) ? Number(text) : text;
  });
}

export function formatValue(value: Settings[string]): string {
  return String(value ?? DEFAULT_WORD);
}

/** Why this project has no place for a field of one of its lists, if it has none. */
export function missingEntry(project: Project, field: string): string | null {
  const [name = '', place] = stepsOf(field) ?? [];
  if (!(fieldsOf(projectSchema).get(String(name)) instanceof z.ZodArray)) return null;
  const list = project[name];
  const length = Array.isArray(list) ? list.length : 0;
  if (length === 0) return `the project lists no ${name}`;
  return typeof place === 'number' && place >= length ? `${name} are counted from 0 to ${length - 1}` : null;
}
