import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { decryptSync, encryptSync } from '@kit/crypt';
import { type Benchmark, type Measurement, medianOf, timed } from './benchmark.js';

const SIZE = 256e6;
const CHUNK = 2 ** 16;
const TAG = 16;
const CIPHER = 'chacha20-poly1305';
const key = randomBytes(32);

function nonceOf(number: number): Buffer {
  const nonce = Buffer.alloc(12);
  nonce.writeUInt32BE(number, 7);
  return nonce;
}

function bareEncrypt(plain: Uint8Array): Uint8Array {
  const count = Math.ceil(plain.length / CHUNK);
  const sealed = Buffer.allocUnsafe(plain.length + count * TAG);
  for (let number = 0; number < count; number++) {
    const cipher = createCipheriv(CIPHER, key, nonceOf(number), { authTagLength: TAG });
    const output = cipher.update(plain.subarray(number * CHUNK, (number + 1) * CHUNK));
    cipher.final();
    sealed.set(output, number * (CHUNK + TAG));
    sealed.set(cipher.getAuthTag(), number * (CHUNK + TAG) + output.length);
  }
  return sealed;
}

function bareDecrypt(sealed: Uint8Array): Uint8Array {
  const count = Math.ceil(sealed.length / (CHUNK + TAG));
  const plain = Buffer.allocUnsafe(sealed.length - count * TAG);
  for (let number = 0; number < count; number++) {
    const chunk = sealed.subarray(number * (CHUNK + TAG), (number + 1) * (CHUNK + TAG));
    const decipher = createDecipheriv(CIPHER, key, nonceOf(number), { authTagLength: TAG });
    decipher.setAuthTag(chunk.subarray(-TAG));
    plain.set(decipher.update(chunk.subarray(0, -TAG)), number * CHUNK);
    decipher.final();
  }
  return plain;
}

async function measure(roundTrip: (plain: Uint8Array) => Uint8Array): Promise<Measurement[]> {
  const plain = Buffer.alloc(SIZE, 'Any text will do. ');
  const time = await medianOf(3, () =>
    timed('Encrypt and decrypt 256 MB', 's', () => roundTrip(plain).length),
  );
  return [{ ...time, answer: crc32(roundTrip(plain)) }];
}

export const crypt: Benchmark = {
  contenders: {
    // The lowest work factor, since the bare loop derives no key.
    kit: () =>
      measure((plain) =>
        decryptSync(encryptSync(plain, 'password', { workFactor: 1 }), 'password'),
      ),
    'node:crypto': () => measure((plain) => bareDecrypt(bareEncrypt(plain))),
  },
};
