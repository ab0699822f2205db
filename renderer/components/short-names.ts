import type { NodeId } from '../../shared/model/fields';
import type { ProjectNode } from '../../shared/model/project';

/** A first word of letters and digits, such as the `TT-201` of `TT-201 Fermenter 1`. */
const INSTRUMENT_TAG = /^(?=\S*\d)\p{L}\S*(?=\s)/u;

/** For tight places: a node's instrument tag if no other node has it, or else its name, or else its number. */
export function shortNames(nodes: ProjectNode[]): Map<NodeId, string> {
  const tagged = nodes.map(({ id, name = '' }) => ({
    id,
    name,
    tag: INSTRUMENT_TAG.exec(name)?.[0] ?? name,
  }));
  const uses = new Map<string, number>();
  for (const { tag } of tagged) uses.set(tag, (uses.get(tag) ?? 0) + 1);
  return new Map(tagged.map(({ id, name, tag }) => [id, (uses.get(tag) === 1 ? tag : name) || String(id)]));
}
