/** All that the command line prints goes through here, so that no file can send the terminal a command. */

export interface OutputOptions {
  json?: boolean;
}

/** Control characters, line separators, and the marks that reorder text. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const PROGRESS_INTERVAL_MS = 100;

export function printable(text: string): string {
  return text.replace(/[\t\r\n]+/g, ' ').replace(UNSAFE, '\ufffd');
}

/** JSON text with the same meaning, and with the unsafe characters that JSON allows escaped. */
export function printableJson(json: string): string {
  return json.replace(UNSAFE, (character) =>
    character < ' ' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function joined(lines: string[]): string {
  return lines.map((line) => `${printable(line)}\n`).join('');
}

/** Prints blocks of lines with a blank line between them. Empty blocks leave no trace. */
export function print(...blocks: string[][]): void {
  const filled = blocks.filter((lines) => lines.length > 0);
  process.stdout.write(filled.map(joined).join('\n'));
}

export function printJsonText(json: string): void {
  process.stdout.write(`${printableJson(json.trimEnd())}\n`);
}

export function printJson(value: unknown): void {
  printJsonText(JSON.stringify(value, null, 2));
}

/** For the person and not the script: standard error. */
export function tell(...lines: string[]): void {
  process.stderr.write(joined(lines));
}

/** One line that the next replaces, on a terminal only. */
export function showStatus(text: string): void {
  if (process.stderr.isTTY && process.env.TERM !== 'dumb') process.stderr.write(`\r\x1b[K${printable(text)}`);
}

/** Shows the label at once, and returns the way to add a percentage to it. */
export function progressLine(label: string): (fraction: number) => void {
  let shownAtMs = performance.now();
  showStatus(`${label}…`);
  return (fraction) => {
    if (performance.now() - shownAtMs < PROGRESS_INTERVAL_MS) return;
    shownAtMs = performance.now();
    showStatus(`${label}… ${Math.floor(fraction * 100)} %`);
  };
}

export function withProgress<Result>(
  label: string,
  work: (onProgress: (fraction: number) => void) => Result,
): Result {
  try {
    return work(progressLine(label));
  } finally {
    showStatus('');
  }
}
