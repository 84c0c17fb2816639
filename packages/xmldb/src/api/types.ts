import type { Password } from '@kit/crypt';
import type { BackupOptions, CheckResult, DatabaseOptions } from '@kit/isam';
import type {
  Defined,
  Definition,
  DefinitionKind,
  ItemState,
  Reference,
} from '../dictionary/types.js';
import type { IndexBuild, XmlIndex } from '../indexes/types.js';
import type { QueryOptions, XmlQuery } from '../query/types.js';
import type { XmlSource } from '../xml/decode.js';

/** The options of `openXmlDatabase`. */
export interface XmlDatabaseOptions extends DatabaseOptions {
  /** Define the names that a document or an index brings, as strings. Default: `true`. */
  defineNames?: boolean;
}

/** How XML is read, wherever a call takes some. */
export interface ReadXmlOptions {
  /** Of bytes, in place of what they declare. A byte order mark still counts first. */
  encoding?: string;
  /** Default: as the database was opened. */
  defineNames?: boolean;
}

/** The options of `define`. */
export interface DefineOptions extends ReadXmlOptions {
  /** Change a definition that is there, and has this number or else this name. Default: `false`. */
  replace?: boolean;
  /** When a new or changed index gets its keys. Default: by its `state`, and so `now`. */
  build?: IndexBuild;
}

/** The options of `add`. */
export interface AddOptions extends ReadXmlOptions {
  /** A collection's name or number. Default: `Data`. */
  collection?: string | number;
}

/** A document, as `documents` gives it. */
export interface StoredDocument {
  id: number;
  /** The collection's name. */
  collection: string;
  xml: string;
}

/** The options of `sweep`. */
export interface SweepOptions {
  /** Counts documents. */
  onProgress?: (progress: { done: number; total: number }) => void;
  signal?: AbortSignal;
}

/** What a sweep did. */
export interface SweepReport {
  /** Those that were `checking`, by the state that they now have. */
  active: Defined<'element' | 'attribute'>[];
  unused: Defined<'element' | 'attribute'>[];
  /** Those that are gone, with all their instances. */
  purged: Defined<'element' | 'attribute'>[];
  /** How many documents lost nodes, and how many lost their root and so were deleted. */
  changed: number;
  deleted: number;
}

/** An open database. Every call is synchronous, and one that is refused changes nothing. */
export interface XmlDatabase extends Disposable {
  /**
   * Stores a definition, and gives it with its number. An index is built before this returns.
   * The same definition again changes nothing.
   *
   * @throws {XmlDbError} `INVALID_DEFINITION`, `ALREADY_EXISTS`, `IN_USE`
   */
  define<Given extends Definition>(
    definition: Given,
    options?: DefineOptions,
  ): Defined<Given['kind']>;
  define(definition: XmlSource | Definition, options?: DefineOptions): Defined;
  definition<Kind extends DefinitionKind>(
    kind: Kind,
    reference: Reference,
  ): Defined<Kind> | undefined;
  /** Of one kind by number, or all, in an order in which another database can take them. */
  definitions<Kind extends DefinitionKind = DefinitionKind>(kind?: Kind): Defined<Kind>[];
  /**
   * Gives `false` if there was no such definition.
   *
   * @throws {XmlDbError} `IN_USE`
   */
  undefine(kind: DefinitionKind, reference: Reference): boolean;
  /** @throws {XmlDbError} `INVALID_STATE`, `IN_USE` */
  changeState(kind: 'element' | 'attribute', reference: Reference, state: ItemState): void;
  /** Settles every name that is `checking` or `purge`, in small commits. It can be run again. */
  sweep(options?: SweepOptions): SweepReport;

  /**
   * Stores a document, and gives its id. Ids rise, and no two collections share one.
   *
   * @throws {XmlDbError} `MALFORMED_XML`, `BAD_ENCODING`, `INVALID_DOCUMENT`, `LIMIT_REACHED`
   */
  add(xml: XmlSource, options?: AddOptions): number;
  /** A document's XML, with no XML declaration. */
  get(id: number): string | undefined;
  /** @throws {XmlDbError} `DOCUMENT_NOT_FOUND`, and those of `add` */
  replace(id: number, xml: XmlSource, options?: ReadXmlOptions): void;
  /** Gives `false` if there was no such document. */
  delete(id: number): boolean;
  /** By id, of one collection or of all. The loop may change the database. */
  documents(options?: { collection?: string | number }): IterableIterator<StoredDocument>;
  count(options?: { collection?: string | number }): number;

  /** @throws {XmlDbError} `DEFINITION_NOT_FOUND` */
  index(reference: string | number): XmlIndex;
  /** @throws {XmlDbError} `INVALID_QUERY` */
  query(xpath: string, options?: QueryOptions): XmlQuery;

  /**
   * Runs `work` so that all of its changes happen or none do, definitions too. Transactions nest.
   *
   * @throws {XmlDbError} `ASYNC_TRANSACTION` if `work` is async or returns a promise.
   */
  transaction<Result>(work: () => Result): Result;
  /** Starts a transaction, or a nested one. Every change from now on is part of it. */
  begin(): void;
  commit(): void;
  rollback(): void;
  readonly inTransaction: boolean;
  /** With relaxed durability, puts every commit so far on disk. */
  flush(): void;

  /** Writes the last commit to a new, compact file, which has the same password. */
  backup(path: string, options?: Pick<BackupOptions, 'overwrite' | 'onProgress' | 'signal'>): void;
  /** Shrinks the file to what it holds. */
  compact(): void;
  /** Verifies every page, and every index against the documents. */
  check(): CheckResult;
  /** Locks the file's key and those of the encryption definitions under another password. */
  changePassword(password: Password, options?: { workFactor?: number }): void;
  /** @throws {XmlDbError} `TRANSACTION_OPEN`. Leaving a `using` block rolls back instead. */
  close(): void;
}
