/** A spreadsheet runs a cell that begins like a formula, and a reader trims spaces. An apostrophe stops both. */
const NEEDS_GUARD = /^'*[\s=+\-@]/;

export function csvText(text: string): string {
  const guarded = NEEDS_GUARD.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export function unguarded(text: string): string {
  return NEEDS_GUARD.test(text) ? text.replace(/^'/, '') : text;
}
