export { type PackOptions, packBundle } from './node/pack.js';
export { readBundle, readBundleSync } from './node/read.js';
export { unpackBundle, unpackBundleSync } from './node/unpack.js';
