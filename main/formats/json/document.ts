import { printParseErrorCode, visit } from 'jsonc-parser';
import { fileError, type InputError } from '../../../shared/input-error';
import { LIMITS } from '../../../shared/limits';
import { placeAt, quoted, type DecodedText } from '../text';

export type JsonPath = readonly PropertyKey[];

/** A parsed file that can still say where each value stood. */
export interface JsonDocument {
  fileName: string;
  text: string;
  value: unknown;
}

const SYNTAX_FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'text must be in straight double quotes, and a number written like 0.5',
  InvalidNumberFormat: 'a number must be written like 0.5',
  UnexpectedEndOfNumber: 'a number must be written like 0.5',
  PropertyNameExpected: 'a field name in double quotes should be here; is there a comma too many?',
  ValueExpected: 'a value should be here; is there a comma too many?',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing before this',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is more text after the last closing bracket',
  InvalidCommentToken: 'comments are not allowed, as a save would lose them',
  UnexpectedEndOfString: 'a closing quote is missing',
  InvalidEscapeCharacter: 'a backslash in text must be doubled',
  InvalidUnicode: 'a \\u must be followed by four hexadecimal digits',
  InvalidCharacter: 'a tab or other control character in text must be escaped',
};

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** True also for JSON with comments above it, which then gets the right complaint. */
export function looksLikeJson(text: string): boolean {
  const start = text.trimStart().slice(0, 10_000);
  return /^(?:\{|\[\s*[[\]{"\d])/.test(start.replace(/^(?:\s|\/\/.*\n|\/\*[^]*?\*\/)+/, ''));
}

/** Finds what `JSON.parse` would report badly, or would let through and so lose at the next save. */
function checkSyntax(fileName: string, text: string): void {
  const fail = (offset: number, cause: string): never => {
    throw fileError(fileName, placeAt(text, offset), cause);
  };
  const open: (Set<string> | null)[] = [];
  const enter = (offset: number, fields: Set<string> | null): void => {
    if (open.push(fields) > LIMITS.nestingDepth) {
      fail(offset, `is nested more than ${LIMITS.nestingDepth} levels deep`);
    }
  };
  visit(
    text,
    {
      onObjectBegin: (offset) => {
        enter(offset, new Set());
      },
      onArrayBegin: (offset) => {
        enter(offset, null);
      },
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name, offset) => {
        if (open.at(-1)?.has(name)) fail(offset, `the field ${quoted(name)} is given twice`);
        open.at(-1)?.add(name);
      },
      onLiteralValue: (value: unknown, offset, length) => {
        if (typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return;
        const written = text.slice(offset, offset + length);
        if (Number.isFinite(value) && (/[.e]/i.test(written) || written === String(value))) return;
        fail(offset, `the number ${quoted(written)} is too large to keep exactly; put it in quotes`);
      },
      onError: (code, offset) => {
        if (offset >= text.trimEnd().length) {
          fail(offset, 'the file ends too early; it may have been cut off');
        }
        fail(offset, `not valid JSON: ${SYNTAX_FAULTS[printParseErrorCode(code)] ?? 'unexpected text'}`);
      },
    },
    { disallowComments: true },
  );
}

export function parseJson(fileName: string, { text, guessedEncoding }: DecodedText): JsonDocument {
  // A wrong guess would garble names, and the next save would make that permanent.
  if (guessedEncoding !== null) {
    const place = placeAt(text, text.search(guessedEncoding === 'utf-8' ? /\ufffd/ : /\P{ASCII}/u));
    throw fileError(fileName, place, 'this character is not in UTF-8; save the file as UTF-8');
  }
  checkSyntax(fileName, text);
  return { fileName, text, value: JSON.parse(text) };
}

/** Where the value at a path begins or, if it is missing, the nearest value around it. */
function offsetOf(text: string, path: JsonPath): number {
  let found = 0;
  const onValue = (
    offset: number,
    _length: number,
    _line: number,
    _column: number,
    here: () => JsonPath,
  ): void => {
    if (here().every((step, i) => step === path[i])) found = offset;
  };
  visit(text, {
    onObjectBegin: onValue,
    onArrayBegin: onValue,
    onLiteralValue: (_value, ...place) => {
      onValue(...place);
    },
  });
  return found;
}

/** An error placed like `line 9, column 22 (nodes[2].x)`. */
export function errorAt({ fileName, text }: JsonDocument, path: JsonPath, cause: string): InputError {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  const name = path.length > 0 ? ` (${steps.join('').replace(/^\./, '')})` : '';
  return fileError(fileName, placeAt(text, offsetOf(text, path)) + name, cause);
}
