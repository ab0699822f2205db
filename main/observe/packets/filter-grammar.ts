import { InputError } from '../../../shared/input-error';
import { LIMITS } from '../../../shared/limits';
import type { Test } from './columns';
import { quoted, refuseWireshark } from './filter-advice';
import { fieldTest, not, wordTest } from './filter-terms';

/**
 * filter = all { "or" all }
 * all    = one { ["and"] one }
 * one    = "not" one | "(" filter ")" | term
 */

/** Spaces may stand around a comparison, after a colon and after a comma. */
const FIELD = /([a-z][\w.-]*)(?:\s*([<>!=]=|[<>=])|(:))\s*((?:,\s*|[^\s()&|,])*)/;
const SIGN_OR_WORD = /&&?|\|\|?|[()!-]|[^\s()&|]+/;
const TOKEN = new RegExp(`${FIELD.source}|${SIGN_OR_WORD.source}`, 'g');
/** The end of an address, such as `ab:cd`, looks like a field and its value. */
const BYTE = /^[\da-f]{2}$/;

const SIGNS = new Map(
  Object.entries({ '&': 'and', '&&': 'and', '|': 'or', '||': 'or', '!': 'not', '-': 'not' }),
);

function termTest([text, field, comparison, colon, value = '']: RegExpExecArray): Test {
  if (field === undefined || BYTE.test(field)) return wordTest(text);
  return fieldTest(field, comparison ?? colon ?? '', value.replace(/\s/g, ''));
}

class Parser {
  private at = 0;

  constructor(private readonly tokens: RegExpExecArray[]) {}

  whole(): Test {
    const test = this.any();
    if (this.next !== undefined) throw new InputError('A “)” in the filter has no “(” before it.');
    return test;
  }

  private get next(): string | undefined {
    const text = this.tokens[this.at]?.[0];
    return SIGNS.get(text ?? '') ?? text;
  }

  private take(word: string): boolean {
    if (this.next !== word) return false;
    this.at++;
    return true;
  }

  private any(): Test {
    const left = this.all();
    if (!this.take('or')) return left;
    const right = this.any();
    return (columns, at) => left(columns, at) || right(columns, at);
  }

  private all(): Test {
    const left = this.one();
    if (this.next === undefined || this.next === 'or' || this.next === ')') return left;
    this.take('and');
    const right = this.all();
    return (columns, at) => left(columns, at) && right(columns, at);
  }

  private one(): Test {
    if (this.take('not')) return not(this.one());
    if (this.take('(')) {
      const inner = this.any();
      if (!this.take(')')) throw new InputError('A “(” in the filter is not closed. Add a “)”.');
      return inner;
    }
    const token = this.tokens[this.at];
    if (!token || ['and', 'or', ')'].includes(this.next ?? '')) {
      const before = this.tokens[this.at - 1];
      const place = before ? `after ${quoted(before[0])}` : `before ${quoted(token?.[0] ?? '')}`;
      throw new InputError(`The filter needs something to look for ${place}.`);
    }
    this.at++;
    return termTest(token);
  }
}

/** An empty filter passes every frame. A bad one throws an InputError. */
export function parseFilter(text: string): Test {
  if (text.length > LIMITS.filterLength) {
    throw new InputError(`The filter is longer than the limit of ${LIMITS.filterLength} characters.`);
  }
  const tokens = [...text.toLowerCase().replaceAll('−', '-').matchAll(TOKEN)];
  for (const [word, field, comparison, , value] of tokens) refuseWireshark(field ?? word, comparison, value);
  return tokens.length === 0 ? () => true : new Parser(tokens).whole();
}
