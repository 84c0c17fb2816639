// What a search asks for. The command line, the server and the page all speak of it so.

export const MODES = ['part', 'word', 'sound'] as const;
export type Mode = (typeof MODES)[number];

export const SORTS = ['path', 'name', 'type', 'size', 'modified'] as const;
export type Sort = (typeof SORTS)[number];

export interface Filters {
  /** Without their dots, in lower case. '' stands for a name that has none. */
  extensions?: string[];
  minSize?: number;
  maxSize?: number;
  /** Modified at this time or later, in milliseconds since 1970. */
  after?: number;
  /** Modified earlier than this. */
  before?: number;
}

export interface Search extends Filters {
  text: string;
  mode: Mode;
  sort: Sort;
  descending: boolean;
}

/** Far more than a file's name can have. */
export const LONGEST_TEXT = 1000;
