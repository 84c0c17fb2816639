// A document is stored as JSON in UTF-8, with dictionary numbers for its names.
import type { Dictionary } from '../dictionary/dictionary.js';
import { XmlDbError } from '../errors.js';
import { type Attribute, type Child, type Document, type Element, NONE } from '../xml/tree.js';
import { stringifyDeep } from './deep-json.js';

const NO_PREFIX = 0;
const XML_PREFIX = -1;

const LEAF_TAGS = { cdata: 'c', comment: '!', instruction: '?', doctype: 'd' } as const;
const LEAF_KINDS = { c: 'cdata', '!': 'comment', '?': 'instruction', d: 'doctype' } as const;

type StoredAttribute = [number: number, prefix: number, value: string];
type StoredDeclaration = [prefix: number, namespace: string];

/** The lists that are empty are left off the end. */
type StoredElement = [
  number: number,
  prefix: number,
  children?: StoredChild[],
  attributes?: StoredAttribute[],
  declarations?: StoredDeclaration[],
];

type StoredChild = string | [tag: keyof typeof LEAF_KINDS, value: string] | StoredElement;

export class DocumentCodec {
  readonly #dictionary: Dictionary;

  constructor(dictionary: Dictionary) {
    this.#dictionary = dictionary;
  }

  /** For a document that has been admitted, so that all its names are defined. */
  encode({ children }: Document): Uint8Array {
    return Buffer.from(stringifyDeep(children.map(this.#pack)));
  }

  decode(bytes: Uint8Array): Document {
    try {
      const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
      return { kind: 'document', children: (JSON.parse(text) as StoredChild[]).map(this.#unpack) };
    } catch (cause) {
      throw cause instanceof XmlDbError
        ? cause
        : new XmlDbError('CORRUPT', 'a stored document cannot be read', { cause });
    }
  }

  #prefixNumber(prefix: string): number {
    if (prefix === '' || prefix === 'xml') {
      return prefix === '' ? NO_PREFIX : XML_PREFIX;
    }
    return this.#dictionary.get('prefix', prefix).number;
  }

  #prefix(number: number): string {
    if (number === NO_PREFIX || number === XML_PREFIX) {
      return number === NO_PREFIX ? '' : 'xml';
    }
    return this.#dictionary.stored('prefix', number).name;
  }

  readonly #pack = (child: Child): StoredChild => {
    if (child.kind !== 'element') {
      return child.kind === 'text' ? child.value : [LEAF_TAGS[child.kind], child.value];
    }
    const stored: StoredElement = [
      child.number,
      this.#prefixNumber(child.prefix),
      child.children.map(this.#pack),
      child.attributes.map(({ number, prefix, value }) => [
        number,
        this.#prefixNumber(prefix),
        value,
      ]),
      child.declarations.map(([prefix, namespace]) => [this.#prefixNumber(prefix), namespace]),
    ];
    while ((stored.at(-1) as unknown[]).length === 0) {
      stored.pop();
    }
    return stored;
  };

  readonly #unpackAttribute = ([number, prefix, value]: StoredAttribute): Attribute => {
    const { name, namespace } = this.#dictionary.stored('attribute', number);
    return { kind: 'attribute', prefix: this.#prefix(prefix), name, namespace, number, value };
  };

  readonly #unpack = (stored: StoredChild): Child => {
    if (typeof stored === 'string') {
      return { kind: 'text', value: stored };
    }
    if (typeof stored[0] === 'string') {
      return { kind: LEAF_KINDS[stored[0]], value: stored[1] as string };
    }
    const [number, prefix, children = [], attributes, declarations] = stored as StoredElement;
    const { name, namespace } = this.#dictionary.stored('element', number);
    const element: Element = {
      kind: 'element',
      prefix: this.#prefix(prefix),
      name,
      namespace,
      number,
      line: 0,
      column: 0,
      declarations: declarations?.map(([one, uri]) => [this.#prefix(one), uri]) ?? NONE,
      attributes: attributes?.map(this.#unpackAttribute) ?? NONE,
      children: children.map(this.#unpack),
    };
    return element;
  };
}
