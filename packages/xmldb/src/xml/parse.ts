// saxes checks the syntax. Entities, default attributes and namespaces are worked out here.
import { SaxesParser, type SaxesTagPlain } from 'saxes';
import { errorAt, type Place } from '../errors.js';
import { formatLimit, LIMITS } from '../limits.js';
import { decodeXml, type XmlSource } from './decode.js';
import { Dtd } from './dtd.js';
import { Expansion, type Fault, PREDEFINED } from './expansion.js';
import { isLocalName } from './names.js';
import { Scope } from './namespaces.js';
import {
  type Attribute,
  appendText,
  type Child,
  type Declaration,
  type Document,
  type Element,
  NONE,
  type Parent,
} from './tree.js';

/** No XML can hold a NUL, so a pair of them can stand around the name of an entity to expand. */
const MARK = '\0';

/** Has saxes leave every entity that is not predefined to us. */
const ENTITIES: Record<string, string> = new Proxy(
  {},
  {
    get: (_none, name: string) =>
      PREDEFINED.get(name) ?? (isLocalName(name) ? MARK + name + MARK : undefined),
  },
);

/** As the standard says to, a later version is read as 1.0. */
const OPTIONS = { defaultXMLVersion: '1.0', forceXMLVersion: true } as const;

class TreeBuilder {
  readonly #document: Document = { kind: 'document', children: [] };
  readonly #open: Parent[] = [this.#document];
  readonly #parser = new SaxesParser(OPTIONS);
  readonly #fault: Fault = (code, problem) => errorAt(code, this.#place(), problem);
  readonly #scope = new Scope(this.#fault);
  readonly #expansion: Expansion;
  readonly #dtd: Dtd;
  readonly #text: string;
  #nodes = 0;

  constructor(text: string) {
    this.#text = text;
    this.#expansion = new Expansion(text.length, this.#fault);
    this.#dtd = new Dtd(this.#expansion, this.#fault);
  }

  build(): Document {
    this.#read(this.#parser, this.#text, '');
    return this.#document;
  }

  #place(): Place {
    return { line: this.#parser.line, column: Math.max(this.#parser.column, 1) };
  }

  #read(parser: SaxesParser, text: string, context: string): void {
    parser.ENTITIES = ENTITIES;
    parser.on('error', ({ message }) => {
      const problem = message.replace(/^\d+:\d+: /, '').replace(/\.$/, '');
      throw this.#fault('MALFORMED_XML', context + this.#reworded(problem));
    });
    parser.on('opentag', (tag) => this.#openElement(tag));
    parser.on('closetag', () => this.#closeElement());
    parser.on('text', (value) => this.#addText(value));
    parser.on('cdata', (value) => this.#add({ kind: 'cdata', value }));
    parser.on('comment', (value) => this.#add({ kind: 'comment', value }));
    parser.on('processinginstruction', ({ target, body }) =>
      this.#add({ kind: 'instruction', value: body === '' ? target : `${target} ${body}` }),
    );
    parser.on('doctype', (value) => {
      this.#dtd.read(value);
      this.#add({ kind: 'doctype', value });
    });
    parser.write(text).close();
  }

  #reworded(problem: string): string {
    const closed = this.#open.at(-1)?.children.at(-1);
    return problem === 'unexpected close tag' && closed?.kind === 'element'
      ? `this end tag does not match <${closed.name}>, which is open from line ${closed.line}`
      : problem;
  }

  #count(nodes: number): void {
    this.#nodes += nodes;
    if (this.#nodes > LIMITS.nodes) {
      const most = formatLimit(LIMITS.nodes);
      throw this.#fault('LIMIT_REACHED', `a document can have at most ${most} nodes`);
    }
  }

  #add(child: Child): void {
    this.#count(1);
    (this.#open.at(-1) as Parent).children.push(child);
  }

  #addText(text: string): void {
    const parent = this.#open.at(-1) as Parent;
    // Outside the root there is only white space, which is not content.
    if (parent.kind === 'document') {
      return;
    }
    this.#count(1);
    if (!text.includes(MARK)) {
      appendText(parent.children, text);
      return;
    }
    for (const [index, part] of text.split(MARK).entries()) {
      if (index % 2 === 0) {
        appendText(parent.children, part);
      } else {
        this.#dtd.expand(part, (content) => this.#addEntity(part, content, parent));
      }
    }
  }

  #addEntity(name: string, content: string, parent: Element): void {
    if (/[<&]/.test(content)) {
      const parser = new SaxesParser({ ...OPTIONS, fragment: true });
      this.#read(parser as SaxesParser, content, `in the entity &${name};, `);
    } else {
      appendText(parent.children, content);
    }
  }

  #valueOf(text: string): string {
    const expand = (_marked: string, name: string): string =>
      this.#dtd.expand(name, (content) => this.#dtd.attributeText(content));
    return text.includes(MARK) ? text.replace(/\0([^\0]+)\0/g, expand) : text;
  }

  /** The attributes as written, and those that the DTD adds. */
  #attributesOf({ name, attributes }: SaxesTagPlain): [string, string][] {
    const pairs: [string, string][] = [];
    const rules = this.#dtd.attributes.get(name);
    for (const attribute in attributes) {
      pairs.push([attribute, this.#valueOf(attributes[attribute])]);
    }
    if (!rules) {
      return pairs;
    }
    this.#expansion.charge(rules.size);
    for (const [attribute, { fallback }] of rules) {
      if (fallback !== undefined && !(attribute in attributes)) {
        this.#expansion.charge(attribute.length + fallback.length);
        pairs.push([attribute, fallback]);
      }
    }
    return pairs.map(([attribute, value]) => [
      attribute,
      rules.get(attribute)?.isTokens ? value.split(' ').filter(Boolean).join(' ') : value,
    ]);
  }

  #resolveAttributes(pairs: [string, string][]): Attribute[] {
    const attributes = pairs.map(([qualified, value]): Attribute => {
      const { prefix, name, namespace } = this.#scope.resolve(qualified, false);
      return { kind: 'attribute', prefix, name, namespace, number: 0, value };
    });
    const prefixed = attributes.filter(({ prefix }) => prefix !== '');
    const names = prefixed.map(({ name, namespace }) => `${name} ${namespace}`);
    if (names.length > 1 && new Set(names).size < names.length) {
      throw this.#fault('MALFORMED_XML', 'two attributes have one name and namespace');
    }
    return attributes;
  }

  #openElement(tag: SaxesTagPlain): void {
    if (this.#open.length > LIMITS.depth) {
      const most = formatLimit(LIMITS.depth);
      throw this.#fault('LIMIT_REACHED', `elements can nest at most ${most} deep`);
    }
    const declarations: Declaration[] = [];
    const pairs = this.#attributesOf(tag).filter(([attribute, value]) => {
      const declaration = this.#scope.declare(attribute, value);
      return !declaration || !declarations.push(declaration);
    });
    this.#count(pairs.length + declarations.length);
    const { prefix, name, namespace } = this.#scope.resolve(tag.name, true);
    const element: Element = {
      kind: 'element',
      prefix,
      name,
      namespace,
      number: 0,
      line: this.#parser.line,
      column: this.#parser.column,
      declarations: declarations.length > 0 ? declarations : NONE,
      attributes: pairs.length > 0 ? this.#resolveAttributes(pairs) : NONE,
      children: [],
    };
    this.#add(element);
    this.#open.push(element);
  }

  #closeElement(): void {
    this.#scope.leave((this.#open.pop() as Element).declarations);
  }
}

export function parseXml(source: XmlSource, encoding?: string): Document {
  return new TreeBuilder(decodeXml(source, encoding)).build();
}
