// Every limit that the README states.

export const LIMITS = {
  /** Of one document, in bytes or characters as it is given. */
  documentSize: 64 * 2 ** 20,
  nodes: 3_000_000,
  depth: 1000,
  nameLength: 1000,
  namespaceLength: 4000,
  /** Entities and default attributes may add this many characters, or ten times the document. */
  leastExpansion: 1_000_000,
  expansionFactor: 10,
  entityDepth: 30,
  definitionsOfAKind: 1_000_000,
  number: 2 ** 32 - 1,
  indexes: 120,
  components: 100,
  keyComponents: 16,
  /** Of one document in one index. */
  keys: 500_000,
  keyCharacters: 30_000_000,
  queryLength: 100_000,
  queryDepth: 100,
} as const;

export function formatLimit(limit: number): string {
  return limit.toLocaleString('en');
}
