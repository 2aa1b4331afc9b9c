/** Parses XML as it arrives. It forgives what real writers get wrong, unless that could hide a result. */
import { SAXParser, type SAXError } from 'sax';
import { MAX_JSON_DEPTH } from '../../../../shared/bryton/limits.js';
import { MAX_HELD_BYTES, Unreadable } from '../../../../shared/subunit/limits.js';
import type { Damage } from '../damage.js';

export type Attributes = Readonly<Partial<Record<string, string>>>;

export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  text(text: string): void;
  comment(text: string): void;
  close(): void;
}

/** The parser objects to each character of stray text, which is slow. */
const MAX_FAULTS = 10_000;
const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const HARMLESS = /^(Invalid XML declaration|XML declaration not at|Malformed comment)/;
const CONTROL = /[\p{Cc}\ufeff]/u;

/** XML forbids a reference to a control character or to half a pair. Any other entity stays text. */
function otherEntity(name: string): string {
  const code = /^#(\d+|x[\da-f]+)$/i.test(name) ? Number(name.replace('#', '0')) : Infinity;
  return code <= 0xffff ? String.fromCharCode(code) : `&${name};`;
}

function isHarmless({ message, cause }: SAXError): boolean {
  const char = cause?.char ?? '';
  // After a bare `&` the parser takes one character for text, so that must not be markup.
  if (message.startsWith('Invalid character in entity name')) return !/[<"']/.test(char);
  return (
    HARMLESS.test(message) || (/^(Text data|Non-whitespace)/.test(message) && CONTROL.test(char))
  );
}

export class XmlParser {
  /** Whether there is a DTD, which may define entities. */
  hasDoctype = false;

  readonly #parser = new SAXParser(true, {
    multipleDocuments: true,
    maxBufferLength: MAX_HELD_BYTES,
  });
  readonly #damage: Damage;
  readonly #firstLine: number;
  #faults = 0;
  #inDamage = false;

  /** `firstLine` is the line of the input on which the XML starts. */
  constructor(handler: XmlHandler, damage: Damage, firstLine: number) {
    this.#damage = damage;
    this.#firstLine = firstLine;
    const parser = this.#parser;
    const others = new Proxy({}, { get: (_, name) => otherEntity(String(name)) });
    parser.ENTITIES = Object.setPrototypeOf({ ...ENTITIES }, others) as Record<string, string>;
    parser.onopentag = ({ name, attributes }) => {
      if (parser.tags.length > MAX_JSON_DEPTH) {
        throw new Unreadable(`its XML is nested deeper than the limit of ${MAX_JSON_DEPTH} levels`);
      }
      this.#inDamage = false;
      handler.open(name.slice(name.indexOf(':') + 1), attributes);
    };
    parser.onclosetag = () => handler.close();
    parser.ontext = parser.oncdata = (text) => handler.text(text);
    parser.ondoctype = () => (this.hasDoctype = true);
    parser.oncomment = (text) => handler.comment(text);
    parser.onerror = (error) => {
      parser.resume();
      if (error.message.startsWith('Max buffer')) {
        throw new Unreadable(
          `a part of its XML is over the limit of ${MAX_HELD_BYTES / 2 ** 20} MiB`,
        );
      }
      if (isHarmless(error)) return;
      this.#faults++;
      const [fault = ''] = error.message.split('\n');
      this.report(`the XML is not well-formed (${fault.replace(/\.$/, '')})`);
    };
  }

  write(text: string): void {
    if (this.#faults > MAX_FAULTS) return;
    this.#parser.write(text).flush();
  }

  end(): void {
    if (!this.#parser.closedRoot) this.report('the XML ends before its root element does');
    this.#parser.close();
  }

  /** One fault brings others in its train, and only the first is named. */
  report(reason: string): void {
    if (!this.#inDamage) this.#damage.addAtLine(this.#firstLine + this.#parser.line, reason);
    this.#inDamage = true;
  }
}
