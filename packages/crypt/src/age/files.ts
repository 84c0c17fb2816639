import {
  FileError,
  type FileInfo,
  openFile,
  openFileSync,
  writeFileAtomic,
  writeFileAtomicSync,
} from '@kit/filehdl';
import { aBoolean, aFileMode, runAsync, runSync, type Steps, twin } from '@kit/internal';
import { CryptError, checkOptions } from '../errors.js';
import type { Password } from '../input.js';
import { type MakeConverter, PIECE_SIZE } from './converter.js';
import { decryptor } from './decryptor.js';
import { encryptor } from './encryptor.js';
import {
  DECRYPT_RULES,
  type DecryptOptions,
  ENCRYPT_RULES,
  type EncryptOptions,
  type WorkOptions,
} from './options.js';

interface TargetOptions {
  /** Replace a file that exists, once the new one is whole. Default: `true`. */
  overwrite?: boolean;
  /** The new file's permission bits. Default: `0o600` for plaintext, else as for any file. */
  permissions?: number;
}

/** The options of `encryptFile`. */
export interface EncryptFileOptions extends EncryptOptions, TargetOptions {}
/** The options of `decryptFile`. */
export interface DecryptFileOptions extends DecryptOptions, TargetOptions {}

type FileOptions = WorkOptions & TargetOptions;

const TARGET_RULES = { overwrite: aBoolean, permissions: aFileMode };

/** Converts a file's pieces in turn; an empty piece is its end. */
function feeder(
  { type, size: total }: FileInfo,
  make: MakeConverter,
  { signal, onProgress }: WorkOptions,
): (piece: Buffer) => Steps<Buffer> {
  if (type !== 'file') {
    throw new CryptError('NOT_A_FILE', 'it is a device; use a stream');
  }
  const output: Buffer[] = [];
  const converter = make((bytes) => output.push(bytes));
  let done = 0;
  return function* feed(piece: Buffer): Steps<Buffer> {
    signal?.throwIfAborted();
    if (piece.length === 0) {
      yield* converter.end();
    } else {
      yield* converter.write(piece);
      done += piece.length;
      onProgress?.({ done, total: Math.max(done, total) });
    }
    return Buffer.concat(output.splice(0));
  };
}

function* converted(from: string, make: MakeConverter, options: WorkOptions): Generator<Buffer> {
  const file = openFileSync(from);
  try {
    const feed = feeder(file.info(), make, options);
    const piece = Buffer.allocUnsafe(PIECE_SIZE);
    for (let length = -1; length !== 0; ) {
      length = file.read(piece);
      yield runSync(feed(piece.subarray(0, length)));
    }
  } finally {
    file.close();
  }
}

async function* convertedLater(
  from: string,
  make: MakeConverter,
  options: WorkOptions,
): AsyncGenerator<Buffer> {
  const file = await openFile(from);
  try {
    const feed = feeder(await file.info(), make, options);
    const piece = Buffer.allocUnsafe(PIECE_SIZE);
    for (let length = -1; length !== 0; ) {
      length = await file.read(piece);
      yield await runAsync(feed(piece.subarray(0, length)));
    }
  } finally {
    await file.close();
  }
}

const convertFile = twin<[string, string, MakeConverter, FileOptions], void>(
  (from, to, make, { overwrite, permissions, signal, onProgress }) => {
    const content = converted(from, make, { signal, onProgress });
    writeFileAtomicSync(to, content, { overwrite, permissions, signal });
  },
  (from, to, make, { overwrite, permissions, signal, onProgress }) => {
    const content = convertedLater(from, make, { signal, onProgress });
    return writeFileAtomic(to, content, { overwrite, permissions, signal });
  },
);

/** Gives each failure this package's class, and the name of the file. */
function* naming(action: string, from: string, steps: Steps<void>): Steps<void> {
  try {
    yield* steps;
  } catch (error) {
    if (error instanceof FileError) {
      throw new CryptError(error.code, error.message, { cause: error });
    }
    if (error instanceof CryptError) {
      const message = `cannot ${action} ${from}: ${error.message}`;
      throw new CryptError(error.code, message, { cause: error });
    }
    throw error;
  }
}

function encryptSteps(
  from: string,
  to: string,
  password: Password,
  options: EncryptFileOptions,
): Steps<void> {
  checkOptions('encryptFile', options, { ...ENCRYPT_RULES, ...TARGET_RULES });
  return naming('encrypt', from, convertFile(from, to, encryptor(password, options), options));
}

function decryptSteps(
  from: string,
  to: string,
  password: Password,
  options: DecryptFileOptions,
): Steps<void> {
  checkOptions('decryptFile', options, { ...DECRYPT_RULES, ...TARGET_RULES });
  const privately = { ...options, permissions: options.permissions ?? 0o600 };
  return naming('decrypt', from, convertFile(from, to, decryptor(password, options), privately));
}

/** Encrypts a file in constant memory. `to` appears only once it is whole, and may be `from`. */
export async function encryptFile(
  from: string,
  to: string,
  password: Password,
  options: EncryptFileOptions = {},
): Promise<void> {
  await runAsync(encryptSteps(from, to, password, options));
}

/** The blocking form of {@link encryptFile}. */
export function encryptFileSync(
  from: string,
  to: string,
  password: Password,
  options: EncryptFileOptions = {},
): void {
  runSync(encryptSteps(from, to, password, options));
}

/** Decrypts a file in constant memory. After any failure `to` is as it was. */
export async function decryptFile(
  from: string,
  to: string,
  password: Password,
  options: DecryptFileOptions = {},
): Promise<void> {
  await runAsync(decryptSteps(from, to, password, options));
}

/** The blocking form of {@link decryptFile}. */
export function decryptFileSync(
  from: string,
  to: string,
  password: Password,
  options: DecryptFileOptions = {},
): void {
  runSync(decryptSteps(from, to, password, options));
}
