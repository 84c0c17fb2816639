export { type PackOptions, packBundle } from './node/pack.js';
export { readBundle } from './node/read.js';
export { unpackBundle } from './node/unpack.js';
