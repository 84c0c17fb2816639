// What a table definition looks like, and the row and key types that follow from one.
import type { StoredBlob } from '../codec/blob.js';
import type { IndexOn } from '../codec/segment.js';
import type { CompareRule } from '../text/rules.js';

/** What a `json` column holds. A property that is `undefined` is left out. */
export type JsonValue =
  | null
  | boolean
  | number
  | string
  | readonly JsonValue[]
  | { readonly [name: string]: JsonValue | undefined };

/** What a `blob` column takes: bytes, or pieces of them, which a stored or staged blob gives. */
export type BlobContent = Uint8Array | Iterable<Uint8Array>;

/** The JavaScript type of each column type. */
export interface ColumnValues {
  integer: number;
  bigint: bigint;
  float: number;
  boolean: boolean;
  text: string;
  binary: Uint8Array;
  date: Date;
  json: JsonValue;
  blob: StoredBlob;
}

type ColumnInputs = Omit<ColumnValues, 'blob'> & { blob: BlobContent };

/** The name of a column's type. */
export type ColumnType = keyof ColumnValues;

/** A column's type, and what else its values must keep to. */
export interface ColumnOptions {
  readonly type: ColumnType;
  /** Let the value be `null`, which it is when a new row leaves it out. Default: `false`. */
  readonly nullable?: boolean;
  /** The most code points of a `text`, or bytes of a `binary`. Default: no limit of its own. */
  readonly length?: number;
}

/** A column: its type's name, or that with options. */
export type ColumnDefinition = ColumnType | ColumnOptions;

/** How texts compare. The default is exactly, by code point. */
export interface TextComparison {
  /** Differences to ignore. */
  readonly rules?: readonly CompareRule[];
  /** Sort as `Intl.Collator` does for this language tag, such as `'sv'`. */
  readonly language?: string;
}

/** One part of a key: its column, and how that is split and compared. */
export interface SegmentOptions<ColumnName extends string = string> extends TextComparison {
  readonly column: ColumnName;
  /** What to take from the column. Default: its `'value'`. */
  readonly on?: IndexOn;
  /** Sort this segment from high to low. Default: `false`. */
  readonly descending?: boolean;
  /** Count `null` as above every value, not below. Default: `false`. */
  readonly missingHigh?: boolean;
  /** Leave a row out of the key if it has nothing for this segment. Default: `false`. */
  readonly required?: boolean;
  /**
   * Store only this many characters or bytes; the row settles the rest. Default: 48 for
   * `substring`, 128 for `eachword`, and otherwise all.
   */
  readonly limit?: number;
}

/** An order of a table's rows, by one or more segments. */
export interface KeyDefinition<
  ColumnName extends string = string,
  AnyName extends string = ColumnName,
> {
  /** What to sort by, the most significant first. `json` and `blob` have only a presence. */
  readonly segments: readonly (
    | ColumnName
    | SegmentOptions<ColumnName>
    | (SegmentOptions<AnyName> & { readonly on: 'presence' })
  )[];
  /** Refuse a second row with the same values, unless one of them is `null`. Default: `false`. */
  readonly unique?: boolean;
  /** Columns to carry in each entry, so that they can be had without reading the row. */
  readonly data?: readonly AnyName[];
}

/** A key whose values the application works out. */
export interface ComputedKeyDefinition<TableRow = Record<string, unknown>> extends KeyDefinition {
  /** What `compute` gives. The key's `segments` and `data` name these, not the table's columns. */
  readonly columns: ColumnDefinitions;
  /** Gives any number of records for a row. It must depend on the row alone. */
  compute?(row: TableRow): Iterable<object>;
  /** Change this whenever `compute` changes, so that a migration builds the key again. */
  readonly version?: number;
  /** Call `compute` to remove a row's entries, and keep no list of them. It halves the size. */
  readonly recompute?: boolean;
}

export type ColumnDefinitions = { readonly [name: string]: ColumnDefinition };
export type KeyDefinitions = { readonly [name: string]: KeyDefinition | ComputedKeyDefinition };

/** A key that suits these columns. */
export type KeyFor<Columns, Id extends string> =
  | (KeyDefinition<KeyableName<Columns>, string & keyof Columns> & { readonly columns?: undefined })
  | ComputedKeyDefinition<Flat<Record<Id, number> & ValuesOf<Columns>>>;

/** A table's name, columns and keys. Make one with `defineTable`. */
export interface TableDefinition<
  Columns extends ColumnDefinitions = ColumnDefinitions,
  Keys = KeyDefinitions,
  Id extends string = 'id',
> {
  readonly name: string;
  readonly columns: Columns;
  readonly keys?: Keys;
  /** The name of the record number in each row. Default: `'id'`. */
  readonly idColumn?: Id;
}

/** The definition of any table at all. */
export type AnyDefinition = TableDefinition<ColumnDefinitions, KeyDefinitions, string>;

export type Flat<Type> = { [Name in keyof Type]: Type[Name] } & {};

export type TypeOf<Column> = Column extends { type: infer Type } ? Type : Column;
type NullOf<Column> = Column extends { nullable: infer Flag }
  ? true extends Flag
    ? null
    : never
  : never;
type ValueOf<Column> = ColumnValues[TypeOf<Column> & ColumnType] | NullOf<Column>;
export type InputOf<Column> = ColumnInputs[TypeOf<Column> & ColumnType] | NullOf<Column>;

type ValuesOf<Columns> = { -readonly [Name in keyof Columns]: ValueOf<Columns[Name]> };
type InputsOf<Columns> = { -readonly [Name in keyof Columns]: InputOf<Columns[Name]> };

type RequiredName<Columns> = {
  [Name in keyof Columns]: Columns[Name] extends { nullable: true } ? never : Name;
}[keyof Columns];

/** The names of the columns that have one of these types, or may have. */
export type NameOfType<Columns, Type extends ColumnType> = string &
  {
    [Name in keyof Columns]: [TypeOf<Columns[Name]> & Type] extends [never] ? never : Name;
  }[keyof Columns];

export type KeyableName<Columns> = NameOfType<Columns, Exclude<ColumnType, 'json' | 'blob'>>;

/** The name of a table's record number. */
export type IdName<Definition extends AnyDefinition> = unknown extends Definition['idColumn']
  ? 'id'
  : NonNullable<Definition['idColumn']>;

type IdOf<Definition extends AnyDefinition> =
  string extends IdName<Definition> ? unknown : Record<IdName<Definition>, number>;

/** A row as it is read: its record number, then every column. */
export type Row<Definition extends AnyDefinition> = Flat<
  IdOf<Definition> & ValuesOf<Definition['columns']>
>;

/** What `update` takes: any of the columns. */
export type RowChanges<Definition extends AnyDefinition> = Partial<
  Flat<IdOf<Definition> & InputsOf<Definition['columns']>>
>;

/** What `add` takes: the record number and the nullable columns may be left out. */
export type NewRow<Definition extends AnyDefinition> = Flat<
  RowChanges<Definition> &
    Pick<InputsOf<Definition['columns']>, RequiredName<Definition['columns']>>
>;

type KeysOf<Definition extends AnyDefinition> = NonNullable<Definition['keys']>;

/** The names of a table's keys. */
export type KeyName<Definition extends AnyDefinition> = string & keyof KeysOf<Definition>;

/** The columns that a key's segments and data name. */
type SourceOf<Definition extends AnyDefinition, Key> = Key extends { columns: infer Columns }
  ? Columns
  : Definition['columns'];

type ColumnOf<Segment> = Segment extends { column: infer Name } ? Name : Segment;

type TermOf<Columns, Segment> = Segment extends { on: 'presence' }
  ? boolean
  : Segment extends { on: 'eachword' | 'metaphone' }
    ? string | null
    : ValueOf<Columns[ColumnOf<Segment> & keyof Columns]>;

type SegmentValues<Columns, Segments> = {
  readonly [Index in keyof Segments]?: TermOf<Columns, Segments[Index]>;
};

/** The values of a key's segments, in order: all of them, or a leading part. */
export type KeyValues<
  Definition extends AnyDefinition,
  Name extends KeyName<Definition>,
> = SegmentValues<
  SourceOf<Definition, KeysOf<Definition>[Name]>,
  KeysOf<Definition>[Name]['segments']
>;

/** The columns that each entry of a key carries. */
export type KeyData<
  Definition extends AnyDefinition,
  Name extends KeyName<Definition>,
> = KeysOf<Definition>[Name] extends infer Key
  ? Key extends { data: readonly (infer Carried)[] }
    ? Flat<Pick<ValuesOf<SourceOf<Definition, Key>>, Carried & keyof SourceOf<Definition, Key>>>
    : Record<never, never>
  : never;

/** A definition with other columns or keys. */
export type Redefined<Definition extends AnyDefinition, Columns, Keys> = TableDefinition<
  Extract<Flat<Definition['columns'] & Columns>, ColumnDefinitions>,
  Extract<Flat<Keys>, KeyDefinitions>,
  IdName<Definition>
>;

export type OwnKeys<Definition extends AnyDefinition> = unknown extends Definition['keys']
  ? Record<never, never>
  : KeysOf<Definition>;
