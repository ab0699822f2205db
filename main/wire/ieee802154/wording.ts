/** How codes and flags read in the decoded tree. */

/** The names of the bits that are set, lowest first. */
export function flagNames(value: number, names: readonly string[]): string {
  return names.filter((name, bit) => name !== '' && value & (1 << bit)).join(', ') || 'none';
}
