// The core library of XPath 1.0, apart from id(). Lengths and places count code points.
import { qualifiedName, XML_NAMESPACE } from '../xml/tree.js';
import { type QueryNode, stringValue } from './nodes.js';
import { asBoolean, asNumber, asString, type Scalar, type XPathValue } from './values.js';

export interface Context {
  node: QueryNode;
  /** From 1. */
  position: number;
  size: number;
}

export interface XPathFunction {
  arity: [fewest: number, most?: number];
  /** With no argument, it takes the context node. */
  defaultsToContext?: boolean;
  takesNodes?: boolean;
  run(args: XPathValue[], context: Context): Scalar;
}

function ofContext(run: (context: Context) => Scalar): XPathFunction {
  return { arity: [0], run: (_none, context) => run(context) };
}

function ofOne(run: (value: XPathValue) => Scalar, defaultsToContext = false): XPathFunction {
  return { arity: [1], defaultsToContext, run: ([value]) => run(value) };
}

function ofNodes(run: (nodes: QueryNode[]) => Scalar, defaultsToContext = false): XPathFunction {
  return { ...ofOne((nodes) => run(nodes as QueryNode[]), defaultsToContext), takesNodes: true };
}

function ofFirstNode(run: (node: QueryNode) => string): XPathFunction {
  return ofNodes(([node]) => (node ? run(node) : ''), true);
}

function ofStrings(count: number, run: (...texts: string[]) => Scalar): XPathFunction {
  return { arity: [count], run: (args) => run(...args.map(asString)) };
}

function substring([text, start, length]: XPathValue[]): string {
  const first = Math.round(asNumber(start));
  const end =
    length === undefined ? Number.POSITIVE_INFINITY : first + Math.round(asNumber(length));
  return [...asString(text)].filter((_one, at) => at + 1 >= first && at + 1 < end).join('');
}

function translate(text: string, from: string, to: string): string {
  const targets = [...to];
  // Backwards, so that the first of two equal characters counts.
  const pairs = new Map([...from].map((one, at) => [one, targets[at] ?? ''] as const).reverse());
  return Array.from(text, (one) => pairs.get(one) ?? one).join('');
}

function languageOf(node: QueryNode | undefined): string | undefined {
  const own = node?.attributes.find(
    (one) => one.name === 'lang' && one.namespace === XML_NAMESPACE,
  );
  return own ? stringValue(own) : node && languageOf(node.parent);
}

function isInLanguage([wanted]: XPathValue[], { node }: Context): boolean {
  const language = languageOf(node)?.toLowerCase();
  return language !== undefined && `${language}-`.startsWith(`${asString(wanted).toLowerCase()}-`);
}

function normaliseSpace(value: XPathValue): string {
  const words = asString(value).split(/[ \t\r\n]+/);
  return words.filter(Boolean).join(' ');
}

export const FUNCTIONS = new Map<string, XPathFunction>(
  Object.entries({
    last: ofContext(({ size }) => size),
    position: ofContext(({ position }) => position),
    count: ofNodes((nodes) => nodes.length),
    'local-name': ofFirstNode(({ name }) => name),
    'namespace-uri': ofFirstNode(({ namespace }) => namespace),
    name: ofFirstNode(({ name, source }) => ('prefix' in source ? qualifiedName(source) : name)),

    string: ofOne(asString, true),
    concat: { arity: [2, Number.POSITIVE_INFINITY], run: (args) => args.map(asString).join('') },
    'starts-with': ofStrings(2, (text, part) => text.startsWith(part)),
    contains: ofStrings(2, (text, part) => text.includes(part)),
    'substring-before': ofStrings(2, (text, part) =>
      text.slice(0, Math.max(text.indexOf(part), 0)),
    ),
    'substring-after': ofStrings(2, (text, part) =>
      text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
    ),
    substring: { arity: [2, 3], run: substring },
    'string-length': ofOne((value) => [...asString(value)].length, true),
    'normalize-space': ofOne(normaliseSpace, true),
    translate: ofStrings(3, translate),

    boolean: ofOne(asBoolean),
    not: ofOne((value) => !asBoolean(value)),
    true: ofContext(() => true),
    false: ofContext(() => false),
    lang: { arity: [1], run: isInLanguage },

    number: ofOne(asNumber, true),
    sum: ofNodes((nodes) => nodes.reduce((sum, node) => sum + asNumber([node]), 0)),
    floor: ofOne((value) => Math.floor(asNumber(value))),
    ceiling: ofOne((value) => Math.ceil(asNumber(value))),
    round: ofOne((value) => Math.round(asNumber(value))),
  } satisfies Record<string, XPathFunction>),
);
