export { decrypt, decryptSync, encrypt, encryptSync } from './age/bytes.js';
export {
  type DecryptFileOptions,
  decryptFile,
  decryptFileSync,
  type EncryptFileOptions,
  encryptFile,
  encryptFileSync,
} from './age/files.js';
export type { DecryptOptions, EncryptOptions, Progress } from './age/options.js';
export { decryptStream, encryptStream } from './age/streams.js';
export { ByteCipher, type ByteCipherOptions, type ByteCipherText } from './byte-cipher.js';
export { CryptError, type CryptErrorCode } from './errors.js';
export type { Bytes, Password } from './input.js';
export type { CipherChoice } from './page/algorithms.js';
export {
  createPageCipher,
  type PageCipher,
  unwrapPageCipher,
  unwrapPageCipherSync,
} from './page/page-cipher.js';
export type { LockOptions, UnlockOptions } from './password.js';
