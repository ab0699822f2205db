/** Changes that a click makes to the text of a filter. */

const ALTERNATIVE = /\bor\b|\|/i;

/** Outside brackets. */
function hasAlternative(filter: string): boolean {
  const flatter = filter.replace(/\([^()]*\)/g, ' ');
  return flatter === filter ? ALTERNATIVE.test(filter) : hasAlternative(flatter);
}

/** The frames that match both. */
export function narrowed(filter: string, term: string): string {
  const text = filter.trim();
  return `${hasAlternative(text) ? `(${text})` : text} ${term}`.trim();
}

/** Where the term stands by itself among the words, and so must hold for every frame; -1 if it does not. */
function placeOf(filter: string, term: string): number {
  if (hasAlternative(filter)) return -1;
  const words = filter.trim().toLowerCase().split(/\s+/);
  return words.findIndex((word, i) => {
    const before = words.slice(0, i).join(' ');
    const bracketed = before.split('(').length > before.split(')').length;
    const joined = /(\bnot|\band|[&!-])$/.test(before) || /^(and$|&)/.test(words[i + 1] ?? '');
    return word === term && !bracketed && !joined;
  });
}

export function hasTerm(filter: string, term: string): boolean {
  return placeOf(filter, term) >= 0;
}

export function withoutTerm(filter: string, term: string): string {
  const place = placeOf(filter, term);
  return place < 0 ? filter : filter.trim().split(/\s+/).toSpliced(place, 1).join(' ');
}
