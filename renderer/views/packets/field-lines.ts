import type { PacketField } from '../../../shared/model/packets';

/** The decoded tree as a list of lines. */

export interface FieldLine {
  field: PacketField;
  /** The names that lead here. It is the same for the same field of another frame. */
  path: string;
  parent: FieldLine | null;
  depth: number;
}

/** Every line, folded or not, from top to bottom. */
export function linesOf(fields: PacketField[], parent: FieldLine | null = null): FieldLine[] {
  const seen = new Map<string, number>();
  return fields.flatMap((field) => {
    const earlier = seen.get(field.name) ?? 0;
    seen.set(field.name, earlier + 1);
    const path = `${parent?.path ?? ''}/${field.name}${earlier > 0 ? `#${earlier}` : ''}`;
    const line = { field, path, parent, depth: parent ? parent.depth + 1 : 0 };
    return [line, ...linesOf(field.children, line)];
  });
}

export function ancestorsOf({ parent }: FieldLine): FieldLine[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

/** The narrowest field that was read from a byte. The bits of a value yield to the value. */
export function lineAt(lines: FieldLine[], buffer: number, byte: number): FieldLine | null {
  let best: FieldLine | null = null;
  for (const line of lines) {
    const { start, length } = line.field;
    if (line.field.buffer !== buffer || byte < start || byte >= start + length) continue;
    const fillsGroup =
      length === best?.field.length && best.field.children.length === 1 && line.parent === best;
    if (!best || length < best.field.length || fillsGroup) best = line;
  }
  return best;
}
