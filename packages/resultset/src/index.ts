export type { FinalizeOptions, OpenOptions, ResultSet, ResultSetOptions } from './api.js';
export { createResultSet, openResultSet } from './create.js';
export { type Codec, jsonCodec, numberCodec, textCodec } from './entries/codecs.js';
export { ResultSetError, type ResultSetErrorCode } from './errors.js';
