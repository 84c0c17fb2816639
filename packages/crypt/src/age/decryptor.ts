import type { Steps } from '@kit/internal';
import { CryptError } from '../errors.js';
import { type Password, passwordBytes } from '../input.js';
import type { UnlockOptions } from '../password.js';
import { requireCipher } from '../primitives.js';
import { ArmorReader } from './armor.js';
import type { Converter, MakeConverter, Sink } from './converter.js';
import { AGE_CIPHER, unlockFileKey } from './file-key.js';
import { HeaderReader, MAGIC } from './header-reader.js';
import { PAYLOAD_SALT_SIZE, PayloadReader, plainSize } from './payload.js';

export function decryptor(password: Password, options: UnlockOptions): MakeConverter {
  const secret = passwordBytes(password);
  requireCipher(AGE_CIPHER);
  return (sink) => new Decryptor(new BinaryDecryptor(secret, options, sink));
}

/** Tells armor from binary by the first bytes, and takes the armor off. */
class Decryptor implements Converter {
  readonly #binary: BinaryDecryptor;
  /** The input so far, until there is enough to tell. */
  #start: Buffer | undefined = Buffer.alloc(0);
  #armor: ArmorReader | undefined;

  constructor(binary: BinaryDecryptor) {
    this.#binary = binary;
  }

  *write(piece: Buffer): Steps<void> {
    let bytes = piece;
    if (this.#start) {
      bytes = Buffer.concat([this.#start, piece]);
      this.#start = bytes.length < MAGIC.length ? bytes : undefined;
      if (this.#start) {
        return;
      }
      this.#armor = startsAsBinary(bytes) ? undefined : new ArmorReader(bytes);
    }
    yield* this.#binary.write(this.#armor ? this.#armor.write(bytes) : bytes);
  }

  *end(): Steps<void> {
    if (this.#start?.length === 0) {
      throw new CryptError('TRUNCATED', 'it is empty');
    }
    if (this.#start && !startsAsBinary(this.#start)) {
      this.#armor = new ArmorReader(this.#start);
      this.#armor.write(this.#start);
    }
    this.#armor?.end();
    yield* this.#binary.end();
  }

  outputSize(inputSize: number): number {
    return this.#binary.outputSize(this.#armor ? Math.ceil(inputSize * 0.75) : inputSize);
  }
}

function startsAsBinary(bytes: Buffer): boolean {
  return MAGIC.startsWith(bytes.toString('latin1', 0, MAGIC.length));
}

class BinaryDecryptor implements Converter {
  readonly #headerReader = new HeaderReader();
  readonly #salt = Buffer.alloc(PAYLOAD_SALT_SIZE);
  readonly #password: Buffer;
  readonly #options: UnlockOptions;
  readonly #sink: Sink;
  #saltLength = 0;
  #fileKey: Buffer | undefined;
  #payload: PayloadReader | undefined;

  constructor(password: Buffer, options: UnlockOptions, sink: Sink) {
    this.#password = password;
    this.#options = options;
    this.#sink = sink;
  }

  *write(bytes: Buffer): Steps<void> {
    if (this.#payload) {
      this.#payload.write(bytes);
      return;
    }
    const rest = this.#headerReader.write(bytes);
    const { header } = this.#headerReader;
    if (!header) {
      return;
    }
    this.#fileKey ??= yield* unlockFileKey(header, this.#password, this.#options);
    this.#password.fill(0);
    const taken = rest.copy(this.#salt, this.#saltLength);
    this.#saltLength += taken;
    if (this.#saltLength === PAYLOAD_SALT_SIZE) {
      this.#payload = new PayloadReader(this.#fileKey, this.#salt, this.#sink);
      this.#payload.write(rest.subarray(taken));
    }
  }

  // biome-ignore lint/correctness/useYield: a converter may wait here, and this one need not
  *end(): Steps<void> {
    if (!this.#payload) {
      throw new CryptError('TRUNCATED', 'the data is cut short before its first chunk');
    }
    this.#payload.end();
  }

  outputSize(inputSize: number): number {
    return plainSize(inputSize - (this.#headerReader.header?.size ?? 0) - PAYLOAD_SALT_SIZE);
  }
}
