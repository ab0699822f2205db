import { LIMITS } from '../../../../shared/limits';
import type { ProjectNode } from '../../../../shared/model/project';
import { counted } from '../../../../shared/units';
import { isFormulaError } from '../../table/rows';
import { isBlank, plainText } from './quantity';

/** Tables call nodes by number, by name or by address. A project needs a number for each. */

export function isAddress(label: string): boolean {
  return /^(?:[\da-f]{2}(?:[:-][\da-f]{2}){5,7}|(?:0x)?[\da-f]{16}|[\da-f]{4}(?:[:.][\da-f]{4}){2,3})$/i.test(
    label,
  );
}

export function isMissing(label: string): boolean {
  return isBlank(label) || isFormulaError(label);
}

export function numberIn(label: string): number | null {
  const text = plainText(label).normalize('NFKC');
  const id =
    /^(\d+([.,]00?)?|0x[\da-f]+)$/i.test(text) && !isAddress(text) ? Number(text.replace(',', '.')) : NaN;
  return id <= 65_534 ? id : null;
}

/** The same for all spellings of one node: `7` and `07`, `Pump A` and `pump a`, an address with `:` or `-`. */
export function keyOf(label: string): number | string {
  const text = plainText(label).normalize('NFKC').toLowerCase();
  return numberIn(label) ?? (isAddress(text) ? text.replace(/^0x|[:.-]/g, '') : text.replace(/\s+/g, ' '));
}

export function shortName(text: string): string {
  return plainText(text)
    .normalize('NFC')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .slice(0, LIMITS.nameLength);
}

export interface Roster {
  /** By the key of their label, in the order of the file. */
  nodes: Map<number | string, ProjectNode>;
  notes: string[];
}

/** Numbers are kept. Every other label becomes a name or an address, and gets the lowest number that is free. */
export function rosterOf(labels: readonly string[]): Roster {
  const keyed = [...new Set(labels)].map((label) => ({ label, key: keyOf(label) }));
  const taken = new Set(keyed.map(({ key }) => key));
  const nodes: Roster['nodes'] = new Map();
  let [lastId, numbered] = [0, 0];
  for (const { label, key } of keyed) {
    if (nodes.has(key)) continue;
    if (typeof key === 'number') {
      nodes.set(key, { id: key });
      continue;
    }
    do lastId++;
    while (taken.has(lastId));
    numbered++;
    nodes.set(key, { id: lastId, [isAddress(label) ? 'address' : 'name']: shortName(label) });
  }
  const notes = [
    `Ids: ${counted(numbered, 'node')} with a name or an address, numbered in the order of the file.`,
  ];
  return { nodes, notes: numbered > 0 ? notes : [] };
}

const ROOT_WORDS =
  'root|dodag root|sink|gateway|gw|border ?router|br|6?lbr|(pan )?coordinator|controller|(network )?manager|access ?point|ap|base ?station|wurzel|senke|koordinator|racine|puits|passerelle|ra[ií]z|pasarela|radice|шлюз|网关';
const ROOT = new RegExp(`^(${ROOT_WORDS})( ?\\d+| [a-z])?$`, 'i');

export function namesRoot(text: string): boolean {
  return ROOT.test(text.replace(/[_-]/g, ' '));
}

/** Makes a root of each node that is called one, unless most are. Returns the reason, if any node was. */
export function markRootsByName(nodes: readonly ProjectNode[]): string | undefined {
  const roots = nodes.filter(({ name }) => namesRoot(name ?? ''));
  if (roots.length === 0 || roots.length > nodes.length / 2) return undefined;
  for (const node of roots) node.role = 'root';
  return 'going by the name';
}
