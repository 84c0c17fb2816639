// What a table definition looks like, and the row and key types that follow from one.

/** What a `json` column holds. A property that is `undefined` is left out. */
export type JsonValue =
  | null
  | boolean
  | number
  | string
  | readonly JsonValue[]
  | { readonly [name: string]: JsonValue | undefined };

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
}

export type ColumnType = keyof ColumnValues;

export interface ColumnOptions {
  readonly type: ColumnType;
  /** Let the value be `null`, which it is when a new row leaves it out. Default: `false`. */
  readonly nullable?: boolean;
  /** The most code points of a `text`, or bytes of a `binary`. Default: no limit of its own. */
  readonly length?: number;
}

export type ColumnDefinition = ColumnType | ColumnOptions;

export interface SegmentOptions<ColumnName extends string = string> {
  readonly column: ColumnName;
  /** Sort this segment from high to low. Default: `false`. */
  readonly descending?: boolean;
}

export interface KeyDefinition<ColumnName extends string = string> {
  /** The columns to sort by, the most significant first. Any type but `json`. */
  readonly segments: readonly (ColumnName | SegmentOptions<ColumnName>)[];
  /** Refuse a second row with the same values, unless one of them is `null`. Default: `false`. */
  readonly unique?: boolean;
}

export type ColumnDefinitions = { readonly [name: string]: ColumnDefinition };
export type KeyDefinitions<ColumnName extends string = string> = {
  readonly [name: string]: KeyDefinition<ColumnName>;
};

/** A table's name, columns and keys. Make one with `defineTable`. */
export interface TableDefinition<
  Columns extends ColumnDefinitions = ColumnDefinitions,
  Keys extends KeyDefinitions = KeyDefinitions,
> {
  readonly name: string;
  readonly columns: Columns;
  readonly keys?: Keys;
}

type Flat<Type> = { [Name in keyof Type]: Type[Name] } & {};

type TypeOf<Column> = Column extends { type: infer Type } ? Type : Column;
type NullOf<Column> = Column extends { nullable: infer Flag }
  ? true extends Flag
    ? null
    : never
  : never;
type ValueOf<Column> = ColumnValues[TypeOf<Column> & ColumnType] | NullOf<Column>;

type ValuesOf<Columns> = { -readonly [Name in keyof Columns]: ValueOf<Columns[Name]> };

type RequiredName<Columns> = {
  [Name in keyof Columns]: Columns[Name] extends { nullable: true } ? never : Name;
}[keyof Columns];

export type KeyableName<Columns> = string &
  { [Name in keyof Columns]: TypeOf<Columns[Name]> extends 'json' ? never : Name }[keyof Columns];

/** A row as it is read: its record number, then every column. */
export type Row<Definition extends TableDefinition> = Flat<
  { id: number } & ValuesOf<Definition['columns']>
>;

/** What `update` takes: any of the columns. */
export type RowChanges<Definition extends TableDefinition> = Partial<Row<Definition>>;

/** What `add` takes: `id` and the nullable columns may be left out. */
export type NewRow<Definition extends TableDefinition> = Flat<
  RowChanges<Definition> &
    Pick<ValuesOf<Definition['columns']>, RequiredName<Definition['columns']>>
>;

/** The names of a table's keys. */
export type KeyName<Definition extends TableDefinition> = string &
  keyof NonNullable<Definition['keys']>;

type ColumnOf<Segment> = Segment extends { column: infer Name } ? Name : Segment;

type SegmentValues<Columns, Segments> = {
  readonly [Index in keyof Segments]?: ValueOf<Columns[ColumnOf<Segments[Index]> & keyof Columns]>;
};

/** The values of a key's segments, in order: all of them, or a leading part. */
export type KeyValues<
  Definition extends TableDefinition,
  Name extends KeyName<Definition>,
> = SegmentValues<Definition['columns'], NonNullable<Definition['keys']>[Name]['segments']>;
