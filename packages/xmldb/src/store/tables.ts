import { defineTable } from '@kit/isam';

export const FORMAT_VERSION = 1;

/** One row. Its definition never changes, so that any release can read the version. */
export const aboutTable = defineTable({ name: 'xmldb', columns: { version: 'integer' } });

/** `fields` is the rest of an entry of `dictionary/entries.ts`. */
export const dictionaryTable = defineTable({
  name: 'dictionary',
  columns: { kind: 'text', number: 'integer', fields: 'json' },
  keys: { byNumber: { segments: ['kind', 'number'], unique: true } },
});

/** Each index adds computed keys to this. See `codec.ts` for the content. */
export const documentsTable = defineTable({
  name: 'documents',
  columns: { collection: 'integer', content: 'binary' },
  keys: { byCollection: { segments: ['collection'] } },
});

export interface DocumentRow {
  id: number;
  collection: number;
  content: Uint8Array;
}
