import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { fileError, type InputError } from '../../../../shared/input-error';
import { LIMITS } from '../../../../shared/limits';
import { isObject } from '../../json/document';
import { placeAt, quoted } from '../../text';

const NAMED_ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Only the entities built into XML are expanded, each to one character. */
function unescaped(text: string): string {
  return text.replace(
    /&(?:(amp|lt|gt|quot|apos)|#(\d{1,7}|x[\da-fA-F]{1,6}));/g,
    (whole, name?: string, code?: string) => {
      if (name !== undefined) return NAMED_ENTITIES[name] ?? whole;
      const codePoint = Number(`0${code ?? ''}`);
      return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : whole;
    },
  );
}

interface Source {
  fileName: string;
  text: string;
}

type ParsedNode = Record<string | symbol, unknown>;

function nodesIn(value: unknown): ParsedNode[] {
  return Array.isArray(value) ? value.filter(isObject) : [];
}

/** An element that can say where it stands in its file. */
export class XmlElement {
  readonly name: string;
  private readonly content: ParsedNode[];

  constructor(
    private readonly source: Source,
    private readonly node: ParsedNode,
  ) {
    this.name = Object.keys(node).find((key) => key !== ':@') ?? '';
    this.content = nodesIn(node[this.name]);
  }

  /** Its own text, without that of its children. */
  get text(): string {
    const parts = this.content.map((part) => part['#text']).filter((part) => typeof part === 'string');
    return unescaped(parts.join('')).trim();
  }

  children(name: string): XmlElement[] {
    return this.content
      .filter((part) => Object.hasOwn(part, name))
      .map((part) => new XmlElement(this.source, part));
  }

  child(name: string): XmlElement | undefined {
    return this.children(name)[0];
  }

  attribute(name: string): string | undefined {
    const attributes = this.node[':@'];
    const value = isObject(attributes) ? attributes[`@_${name}`] : undefined;
    return typeof value === 'string' ? unescaped(value).trim() : undefined;
  }

  error(cause: string): InputError {
    const place = this.node[XMLParser.getMetaDataSymbol().valueOf()];
    const offset = isObject(place) && typeof place.startIndex === 'number' ? place.startIndex : 0;
    return fileError(this.source.fileName, placeAt(this.source.text, offset), cause);
  }

  /** A number held in the attribute or the child of this name; undefined if there is neither. */
  number(name: string, least: number, most: number): number | undefined {
    const child = this.child(name);
    const text = this.attribute(name) ?? child?.attribute('value') ?? child?.text;
    if (text === undefined) return undefined;
    const value = text === '' ? NaN : Number(text);
    if (value >= least && value <= most) return value;
    const cause = /^([A-Z]+_\w+|[$@%{].*)$/.test(text)
      ? `is the placeholder ${quoted(text)}. This is a template: fill it in, then import the result`
      : `must be a number from ${least} to ${most}, not ${quoted(text)}`;
    throw (child ?? this).error(`${name} ${cause}`);
  }
}

/** The document, as an element whose one child is the root. */
export function parseXml(fileName: string, text: string): XmlElement {
  const declaration = text.search(/<!ENTITY/i);
  if (declaration !== -1) {
    throw fileError(fileName, placeAt(text, declaration), 'declares XML entities, which are not read');
  }
  // Blank lines above the declaration are against the rules, but do no harm.
  const start = text.search(/\S/);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- the parser alone accepts a file that is cut off
  const verdict = XMLValidator.validate(text.slice(start));
  if (verdict !== true) {
    if (!/<\/simconf\s*>/.test(text)) {
      throw fileError(fileName, null, 'ends too early; it may have been cut off');
    }
    const line = verdict.err.line + text.slice(0, start).split('\n').length - 1;
    throw fileError(fileName, `line ${line}`, `not valid XML: ${verdict.err.msg.slice(0, 200)}`);
  }
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    parseTagValue: false,
    processEntities: false,
    trimValues: false,
    maxNestedTags: LIMITS.nestingDepth,
  });
  try {
    return new XmlElement({ fileName, text }, { document: parser.parse(text) });
  } catch (error) {
    throw fileError(
      fileName,
      null,
      `is not valid XML: ${error instanceof Error ? error.message.slice(0, 200) : ''}`,
    );
  }
}
