import { aBoolean, aFunction, aSignal } from '@kit/internal';
import { LOCK_RULES, type LockOptions, UNLOCK_RULES, type UnlockOptions } from '../password.js';

/** Bytes of input: those converted so far, and all of them. */
export interface Progress {
  done: number;
  total: number;
}

export interface WorkOptions {
  /** Ends the work with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The options of `encrypt`. */
export interface EncryptOptions extends LockOptions, WorkOptions {
  /** Write text that survives mail and the clipboard, a third larger. Default: `false`. */
  armor?: boolean;
}

/** The options of `decrypt`. */
export interface DecryptOptions extends UnlockOptions, WorkOptions {}

export const ENCRYPT_STREAM_RULES = { ...LOCK_RULES, armor: aBoolean, signal: aSignal };
export const DECRYPT_STREAM_RULES = { ...UNLOCK_RULES, signal: aSignal };
export const ENCRYPT_RULES = { ...ENCRYPT_STREAM_RULES, onProgress: aFunction };
export const DECRYPT_RULES = { ...DECRYPT_STREAM_RULES, onProgress: aFunction };
