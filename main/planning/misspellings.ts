import type { Finding } from '../../shared/model/finding';
import { KNOWN_FIELDS, type Project } from '../../shared/model/project';
import { counted, listed } from '../../shared/units';

/** A project may hold fields of its user's own, so a misspelt one cannot be refused. It can be pointed out. */

/** Levenshtein's. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min((row[j] ?? 0) + (a[i] === b[j] ? 0 : 1), (row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1));
    }
    row = next;
  }
  return row.at(-1) ?? 0;
}

/** The same but for case, underscores, the unit at the end or a slip of the finger. */
function resembles(written: string, known: string): boolean {
  const [plain, wanted] = [written.replace(/[_\- ]/g, '').toLowerCase(), known.toLowerCase()];
  const stem = known.replace(/(Ms|S|M|Bytes|Mah|Ma|Ua)$/, '').toLowerCase();
  if (plain === wanted || plain === stem) return true;
  return wanted.length > 4 && plain.length < 40 && editDistance(plain, wanted) <= (wanted.length > 7 ? 2 : 1);
}

export function misspellings(project: Project): Finding[] {
  const guesses = new Map<string, string | undefined>();
  const slips: string[] = [];
  const look = (place: string, object: object | undefined, kind: keyof typeof KNOWN_FIELDS): void => {
    const known = KNOWN_FIELDS[kind];
    for (const field of Object.keys(object ?? {}).filter((key) => !known.includes(key))) {
      const key = `${kind} ${field}`;
      if (!guesses.has(key)) {
        guesses.set(
          key,
          known.find((name) => resembles(field, name)),
        );
      }
      const meant = guesses.get(key);
      if (meant !== undefined && object && !(meant in object)) slips.push(`${place}${field} (${meant}?)`);
    }
  };
  look('', project, 'project');
  for (const kind of ['tsch', 'sdnWise', 'radio', 'energy'] as const) look(`${kind}.`, project[kind], kind);
  for (const kind of ['nodes', 'links', 'flows'] as const) {
    for (const [i, item] of (project[kind] ?? []).entries()) look(`${kind}[${i}].`, item, kind);
  }
  if (slips.length === 0) return [];
  return [
    {
      rule: 'misspelt-field',
      severity: 'warning',
      message: `${counted(slips.length, 'field')} may be misspelt.`,
      evidence: `Kept but not used: ${listed(slips)}.`,
      advice: 'Correct the name in the project file. Until then the default applies.',
      nodes: [],
      flows: [],
    },
  ];
}
