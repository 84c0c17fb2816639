export interface Person {
  id: number;
  last: string;
  first: string;
  city: string;
  age: number;
}

/** One store, set up as its expert would. What it cannot do, it leaves out. */
export interface Contender {
  /** Adds the rows in one transaction, which is on disk on return. */
  add(rows: Person[]): void;
  /** Runs reads inside one transaction, where that is faster. */
  reading(work: () => number): number;
  get(id: number): Person;
  scan(visit: (row: Person) => void): void;
  /** Visits `limit` rows in order of name, from `last` on. */
  range(last: string, limit: number, visit: (row: Person) => void): void;
  countBetween?(low: string, high: string): number;
  at?(position: number): Person;
  /** Fills an empty store, in the quickest way that it has. */
  load?(rows: Person[]): void;
  /** The first `limit` people of at least this age whose city contains `part`, by first name. */
  search?(age: number, part: string, limit: number): Iterable<Person>;
  close(): void;
}

export type OpenContender = (path: string, cacheSize: number) => Contender;
