import { randomBytes } from 'node:crypto';
import type { Steps } from '@kit/internal';
import { type Password, passwordBytes } from '../input.js';
import { DEFAULT_WORK_FACTOR } from '../password.js';
import { requireCipher } from '../primitives.js';
import { ArmorWriter, armoredSize } from './armor.js';
import type { Converter, MakeConverter, Sink } from './converter.js';
import { AGE_CIPHER, lockFileKey } from './file-key.js';
import type { EncryptOptions } from './options.js';
import { PAYLOAD_SALT_SIZE, PayloadWriter, sealedSize } from './payload.js';

export function encryptor(password: Password, options: EncryptOptions): MakeConverter {
  const secret = passwordBytes(password);
  requireCipher(AGE_CIPHER);
  return (sink) => new Encryptor(secret, options, sink);
}

class Encryptor implements Converter {
  readonly #password: Buffer;
  readonly #workFactor: number;
  readonly #armor: ArmorWriter | undefined;
  readonly #sink: Sink;
  #payload: PayloadWriter | undefined;
  #preambleSize = 0;

  constructor(password: Buffer, options: EncryptOptions, sink: Sink) {
    const armor = options.armor ? new ArmorWriter(sink) : undefined;
    this.#password = password;
    this.#workFactor = options.workFactor ?? DEFAULT_WORK_FACTOR;
    this.#armor = armor;
    this.#sink = armor ? (bytes) => armor.write(bytes) : sink;
  }

  *write(bytes: Buffer): Steps<void> {
    this.#payload ??= yield* this.#start();
    this.#payload.write(bytes);
  }

  *end(): Steps<void> {
    this.#payload ??= yield* this.#start();
    this.#payload.end();
    this.#armor?.end();
  }

  outputSize(inputSize: number): number {
    const size = this.#preambleSize + sealedSize(inputSize);
    return this.#armor ? armoredSize(size) : size;
  }

  *#start(): Steps<PayloadWriter> {
    const { fileKey, header } = yield* lockFileKey(this.#password, this.#workFactor);
    this.#password.fill(0);
    const salt = randomBytes(PAYLOAD_SALT_SIZE);
    this.#preambleSize = header.length + salt.length;
    this.#sink(Buffer.concat([header, salt]));
    return new PayloadWriter(fileKey, salt, this.#sink);
  }
}
