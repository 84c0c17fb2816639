export { openXmlDatabase } from './api/open.js';
export type * from './api/types.js';
export { parseDefinition } from './dictionary/from-xml.js';
export { definitionToXml } from './dictionary/to-xml.js';
export type * from './dictionary/types.js';
export { XmlDbError, type XmlDbErrorCode } from './errors.js';
export type * from './indexes/types.js';
export type * from './query/types.js';
export type { XmlSource } from './xml/decode.js';
