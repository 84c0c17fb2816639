// FLAIM's storage forms of numbers and text, for programs that read or write its records.

export { StorageFormatError, type StorageFormatErrorCode } from './flaim/errors.js';
export type { IntegerType, StorageType } from './flaim/numbers.js';
export { numberStorageLength, numberToStorage, storageToNumber } from './flaim/numbers.js';
export type { CharacterMap, ReadOptions, TextOptions } from './flaim/text.js';
export {
  nativeLength,
  nativeStorageLength,
  nativeToStorage,
  storageToNative,
  storageToUnicode,
  unicodeLength,
  unicodeStorageLength,
  unicodeToStorage,
} from './flaim/text.js';
