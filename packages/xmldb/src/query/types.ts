/** The options of `query`. */
export interface QueryOptions {
  /** The values of `$name`. Each stays a value, and is never read as part of the query. */
  parameters?: Readonly<Record<string, string | number | boolean>>;
  /** What the query's prefixes stand for. The prefix `''` is that of elements with none. */
  namespaces?: Readonly<Record<string, string>>;
  /** A collection's name or number. Default: all of them. */
  collection?: string | number;
}

/** A node that a query selected. Text and CDATA that touch are one node. */
export interface QueryMatch {
  /** The document's id. */
  readonly id: number;
  readonly kind: 'document' | 'element' | 'attribute' | 'text' | 'comment' | 'instruction';
  /** Without a prefix. It is `''` for a node with no name, like `namespace`. */
  readonly name: string;
  readonly namespace: string;
  /** Of an element, all the text within it. */
  readonly text: string;
  /** An element declares the namespaces that it inherits, so it can stand alone. */
  readonly xml: string;
}

/** How a query would run, as `explain` gives it. */
export interface QueryPlan {
  /** The names of the indexes that narrow the search. */
  indexes: string[];
  /** The names of the collections that are read whole. */
  scanned: string[];
  /** How many documents would be read. */
  candidates: number;
}

/**
 * A query, which runs each time that it is read: on each document by id, from its root. One that
 * gives no nodes but a true value, such as `count(//track) > 20`, selects the document itself.
 */
export interface XmlQuery extends Iterable<QueryMatch> {
  /** The ids of the documents with a match, ascending. */
  ids(): number[];
  /** The number of matches. */
  count(): number;
  first(): QueryMatch | undefined;
  /** The query's value in one document, or `undefined` if there is no such document. */
  evaluate(id: number): QueryMatch[] | string | number | boolean | undefined;
  explain(): QueryPlan;
}
