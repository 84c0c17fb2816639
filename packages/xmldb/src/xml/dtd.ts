// Reads what a DOCTYPE declares inside the document. Nothing outside it is ever opened.
import { characterOf, type Expansion, type Fault, PREDEFINED } from './expansion.js';
import { isLocalName } from './names.js';

export interface AttributeRule {
  /** Any type but CDATA has its spaces collapsed. */
  isTokens: boolean;
  fallback: string | undefined;
}

/** `null` stands for an external entity. */
type Entities = Map<string, string | null>;

const QUOTED = `(?:"[^"]*"|'[^']*')`;
const NAME = `[^\\s"'<>%&;()[\\]|]+`;
const EXTERNAL = `(?:SYSTEM|PUBLIC\\s+${QUOTED})\\s+${QUOTED}`;
const HEAD = new RegExp(`^\\s+${NAME}(\\s+${EXTERNAL})?\\s*(?:\\[([^]*)\\]\\s*)?$`);
const ENTITY = new RegExp(
  `<!ENTITY\\s+(%\\s+)?(${NAME})\\s+(?:(${QUOTED})|${EXTERNAL}(?:\\s+NDATA\\s+${NAME})?)\\s*>`,
  'y',
);
const ATTLIST = new RegExp(`<!ATTLIST\\s+(${NAME})`, 'y');
const ATTRIBUTE = new RegExp(
  `\\s+(${NAME})\\s+((?:NOTATION\\s+)?\\([^()<>]*\\)|[A-Z]+)\\s+` +
    `(?:#REQUIRED|#IMPLIED|(?:#FIXED\\s+)?(${QUOTED}))`,
  'y',
);
const END = /\s*>/y;
const PARAMETER = new RegExp(`%(${NAME});`, 'y');
const IGNORED = new RegExp(
  `\\s+|<!--[^]*?-->|<\\?[^]*?\\?>|<!ELEMENT\\s[^<>]*>|<!NOTATION\\s[^<>"']*(?:${QUOTED}\\s*){1,2}>`,
  'y',
);
const REFERENCE = /&([^\s&;]+);|[&<\t\n\r]/g;

class Cursor {
  readonly text: string;
  at = 0;

  constructor(text: string) {
    this.text = text;
  }

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    this.at += match?.[0].length ?? 0;
    return match;
  }
}

export class Dtd {
  /** By element, and then by attribute. */
  readonly attributes = new Map<string, Map<string, AttributeRule>>();
  readonly #entities: Entities = new Map();
  readonly #parameters: Entities = new Map();
  readonly #expansion: Expansion;
  readonly #fault: Fault;
  #hasExternalPart = false;

  constructor(expansion: Expansion, fault: Fault) {
    this.#expansion = expansion;
    this.#fault = fault;
  }

  /** `doctype` is what follows `<!DOCTYPE`. */
  read(doctype: string): void {
    const head = HEAD.exec(doctype);
    if (!head) {
      throw this.#fault('MALFORMED_XML', 'the DOCTYPE that ends here is malformed');
    }
    this.#hasExternalPart = head[1] !== undefined;
    this.#readDeclarations(head[2] ?? '');
  }

  /** Runs `use` on the text of a general entity. */
  expand<Result>(name: string, use: (text: string) => Result): Result {
    const text = this.#entities.get(name);
    if (text === null || (text === undefined && this.#hasExternalPart)) {
      const problem = `the entity &${name}; is outside the document, and is never fetched`;
      throw this.#fault('EXTERNAL_ENTITY', problem);
    }
    if (text === undefined) {
      throw this.#fault('MALFORMED_XML', `the entity &${name}; is not declared`);
    }
    return this.#expansion.within(`&${name};`, text, () => use(text));
  }

  /** Text from the DTD as part of an attribute's value: section 3.3.3 of the standard. */
  attributeText(text: string): string {
    return text.replace(REFERENCE, (found, name: string | undefined) => {
      if (name === undefined) {
        if (found === '<' || found === '&') {
          throw this.#fault('MALFORMED_XML', `the DTD puts a bare ${found} in an attribute`);
        }
        return ' ';
      }
      if (name.startsWith('#')) {
        return characterOf(name, this.#fault);
      }
      return PREDEFINED.get(name) ?? this.expand(name, (inner) => this.attributeText(inner));
    });
  }

  #readDeclarations(text: string): void {
    const cursor = new Cursor(text);
    while (cursor.at < text.length) {
      const start = cursor.at;
      const isRead =
        cursor.take(IGNORED) ||
        this.#readEntity(cursor) ||
        this.#readParameter(cursor) ||
        this.#readAttributes(cursor);
      if (!isRead) {
        const excerpt = JSON.stringify(text.slice(start, start + 40));
        throw this.#fault('MALFORMED_XML', `the DTD that ends here is malformed at ${excerpt}`);
      }
    }
  }

  #readEntity(cursor: Cursor): boolean {
    const [found, percent, name, quoted] = cursor.take(ENTITY) ?? [];
    const entities = percent ? this.#parameters : this.#entities;
    if (found && !entities.has(name)) {
      entities.set(name, quoted === undefined ? null : this.#replacementText(quoted.slice(1, -1)));
    }
    return found !== undefined;
  }

  #replacementText(literal: string): string {
    if (literal.includes('%')) {
      throw this.#fault('MALFORMED_XML', "an entity's text in the document cannot have a bare %");
    }
    return literal.replace(/&(#\w*);/g, (_found, code) => characterOf(code, this.#fault));
  }

  #readParameter(cursor: Cursor): boolean {
    const [found, name] = cursor.take(PARAMETER) ?? [];
    const text = found && this.#parameters.get(name);
    if (found && typeof text === 'string') {
      this.#expansion.within(found, text, () => this.#readDeclarations(text));
    } else if (found) {
      this.#hasExternalPart = true;
    }
    return found !== undefined;
  }

  #readAttributes(cursor: Cursor): boolean {
    const element = cursor.take(ATTLIST)?.[1];
    if (element === undefined) {
      return false;
    }
    const rules = this.attributes.get(element) ?? new Map<string, AttributeRule>();
    this.attributes.set(element, rules);
    for (let match = cursor.take(ATTRIBUTE); match; match = cursor.take(ATTRIBUTE)) {
      const [, name, type, quoted] = match;
      if (!name.split(':').every(isLocalName)) {
        return false;
      }
      if (!rules.has(name)) {
        const fallback = quoted && this.attributeText(quoted.slice(1, -1));
        rules.set(name, { isTokens: type !== 'CDATA', fallback });
      }
    }
    return cursor.take(END) !== null;
  }
}
