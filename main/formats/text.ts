import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import { fileError, InputError } from '../../shared/input-error';

/** The one place where bytes become text. */

export interface DecodedText {
  /** With no byte-order mark, and every line ending in a plain line feed. */
  text: string;
  /** The code page, if nothing marked it and it had to be guessed. */
  guessedEncoding: string | null;
}

const SAMPLE_BYTES = 4096;
const LATIN_CODE_PAGES = /^(ISO-8859-[129]|windows-125[02478])$/;

const BYTE_ORDER_MARKS = [
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
] as const;

/** Without a mark, UTF-16 shows in digits and punctuation: every other byte is zero. */
function wideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => start.startsWith(mark));
  if (marked) return marked[0];
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) <= sample.length / 5) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const name = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  return name !== undefined && !/^utf/i.test(name) && iconv.encodingExists(name) ? name : undefined;
}

/** One byte pasted in from elsewhere must not garble every other accent in the file. */
function isMostlyUtf8(words: Buffer): boolean {
  const characters = words.toString('utf8').match(/\P{ASCII}/gu) ?? [];
  return characters.filter((character) => character === '\ufffd').length <= characters.length / 2;
}

/** A wrong code page gives invalid characters, a scatter of symbols, or half-width kana, which almost any bytes are. */
function readsAsWords(text: string): boolean {
  const symbols = text.match(/[^\p{L}\p{ASCII}]/gu)?.length ?? 0;
  return !/[\ufffd\uff61-\uff9f]/.test(text) && symbols <= text.length / 5;
}

/** A table is mostly digits, which drown the evidence; only the words with other than ASCII are weighed. */
function guessEncoding(bytes: Buffer): string {
  const text = bytes
    .toString('latin1', 0, 2 ** 20)
    .split(/[^@-~\x80-\xff]+/)
    .filter((word) => /[\x80-\xff]/.test(word))
    .join(' ');
  const words = Buffer.from(text, 'latin1');
  if (text !== '' && isMostlyUtf8(words)) return 'utf-8';
  // Accents stand alone or in pairs among Latin letters; other scripts come in runs.
  const latin = !/[\x80-\xff]{4}/.test(text);
  const best = analyse(words).find(({ name, confidence }) => {
    if (name.startsWith('UTF') || !iconv.encodingExists(name)) return false;
    return latin ? confidence > 50 : !LATIN_CODE_PAGES.test(name) && readsAsWords(iconv.decode(words, name));
  });
  return !best || best.name === 'ISO-8859-1' ? 'windows-1252' : best.name;
}

function refuseControlCharacters(fileName: string, text: string): void {
  const sample = text.slice(0, SAMPLE_BYTES);
  const found = [...sample.matchAll(/(?![\t\n\f\v\x80-\x9f])\p{Cc}/gu)];
  if (!found[0]) return;
  if (found.length > sample.length / 50) throw fileError(fileName, null, 'holds binary data, not text');
  const cause = `there is an invisible control character here (code ${found[0][0].charCodeAt(0)}); remove it`;
  throw fileError(fileName, placeAt(text, found[0].index), cause);
}

/** `encoding` is the user's choice, and is taken over anything that the file shows. */
export function decodeText(fileName: string, bytes: Uint8Array, encoding?: string): DecodedText {
  if (encoding !== undefined && !iconv.encodingExists(encoding)) {
    throw new InputError(
      `"${String(encoding)}" is not a known encoding; try utf-8, windows-1252 or shift_jis`,
    );
  }
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const known = encoding ?? wideEncoding(buffer) ?? (isUtf8(buffer) ? 'utf-8' : declaredEncoding(buffer));
  const used = known ?? guessEncoding(buffer);
  let text = iconv
    .decode(buffer, used)
    .replace(/^\ufeff+/, '')
    .replace(/\r\r?\n|\r/g, '\n');
  // DOS programs end a file with Ctrl-Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  refuseControlCharacters(fileName, text);
  if (text.trim() === '') throw fileError(fileName, null, 'is empty');
  return { text, guessedEncoding: known === undefined ? used : null };
}

/** `line 3, column 14`, counted from 1 as editors do. */
export function placeAt(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}

/** The user's own text, short and safe enough to show in a message. */
export function quoted(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 39)}…` : text;
  return `"${shown.replace(/\p{Cc}/gu, ' ')}"`;
}
