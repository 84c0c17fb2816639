import { createSecretKey, type KeyObject } from 'node:crypto';
import { CryptError } from '../errors.js';
import { AEAD_NONCE_SIZE, aeadOpen, aeadSeal, hkdf, splitTag, TAG_SIZE } from '../primitives.js';
import { Chunker } from './chunker.js';
import type { Sink } from './converter.js';
import { AGE_CIPHER } from './file-key.js';
import { isOneByteOff } from './one-byte-off.js';

export const PAYLOAD_SALT_SIZE = 16;

const CHUNK_SIZE = 65_536;
const SEALED_CHUNK_SIZE = CHUNK_SIZE + TAG_SIZE;

export function sealedSize(plainSize: number): number {
  return plainSize + TAG_SIZE * Math.max(1, Math.ceil(plainSize / CHUNK_SIZE));
}

export function plainSize(sealedSize: number): number {
  const fullChunks = Math.floor(sealedSize / SEALED_CHUNK_SIZE);
  return fullChunks * CHUNK_SIZE + Math.max(0, (sealedSize % SEALED_CHUNK_SIZE) - TAG_SIZE);
}

function payloadKey(fileKey: Buffer, salt: Buffer): KeyObject {
  return createSecretKey(hkdf(fileKey, salt, 'payload'));
}

/** An 11-byte counter, of which a safe integer fills the low bytes, and then the flag. */
function nonceOf(index: number, isLast: boolean): Buffer {
  const nonce = Buffer.alloc(AEAD_NONCE_SIZE);
  nonce.writeUIntBE(index, 5, 6);
  nonce[11] = Number(isLast);
  return nonce;
}

export class PayloadWriter {
  readonly #chunker = new Chunker(CHUNK_SIZE, (chunk) => this.#seal(chunk, false));
  readonly #key: KeyObject;
  readonly #sink: Sink;
  #index = 0;

  constructor(fileKey: Buffer, salt: Buffer, sink: Sink) {
    this.#key = payloadKey(fileKey, salt);
    this.#sink = sink;
  }

  write(bytes: Buffer): void {
    this.#chunker.write(bytes);
  }

  end(): void {
    this.#seal(this.#chunker.last(), true);
  }

  #seal(chunk: Buffer, isLast: boolean): void {
    const { body, tag } = aeadSeal(AGE_CIPHER, this.#key, nonceOf(this.#index++, isLast), chunk);
    this.#sink(body);
    this.#sink(tag);
  }
}

/** Passes on a chunk only once its tag has been checked. */
export class PayloadReader {
  readonly #chunker = new Chunker(SEALED_CHUNK_SIZE, (chunk) => this.#takeInner(chunk));
  readonly #key: KeyObject;
  readonly #sink: Sink;
  #index = 0;

  constructor(fileKey: Buffer, salt: Buffer, sink: Sink) {
    this.#key = payloadKey(fileKey, salt);
    this.#sink = sink;
  }

  write(bytes: Buffer): void {
    this.#chunker.write(bytes);
  }

  end(): void {
    const chunk = this.#chunker.last();
    const plain = chunk.length >= TAG_SIZE && this.#open(chunk, true);
    if (!plain) {
      throw this.#explainLast(chunk);
    }
    if (plain.length === 0 && this.#index > 0) {
      throw new CryptError('CORRUPT', 'the last chunk is empty, which the age format forbids');
    }
    this.#sink(plain);
  }

  #takeInner(chunk: Buffer): void {
    const plain = this.#open(chunk, false);
    if (!plain) {
      const wasLast = this.#open(chunk, true);
      throw wasLast ? new CryptError('CORRUPT', 'bytes follow the last chunk') : this.#changed();
    }
    this.#index++;
    this.#sink(plain);
  }

  #open(chunk: Buffer, isLast: boolean): Buffer | undefined {
    return aeadOpen(AGE_CIPHER, this.#key, nonceOf(this.#index, isLast), splitTag(chunk));
  }

  #explainLast(chunk: Buffer): CryptError {
    if (chunk.length === SEALED_CHUNK_SIZE && !this.#open(chunk, false)) {
      return this.#changed();
    }
    if (chunk.length < TAG_SIZE || chunk.length === SEALED_CHUNK_SIZE) {
      return new CryptError('TRUNCATED', 'the data is cut short: its last chunk is missing');
    }
    if (isOneByteOff(this.#key, nonceOf(this.#index, true), splitTag(chunk))) {
      return this.#changed();
    }
    const message = 'the data is cut short, or else was overwritten or added to';
    return new CryptError('TRUNCATED', message);
  }

  #changed(): CryptError {
    const offset = this.#index * CHUNK_SIZE;
    return new CryptError('CORRUPT', `the chunk for the bytes from ${offset} has been changed`);
  }
}
