import { scryptSync, webcrypto } from 'node:crypto';
import { coded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { ByteCipher } from '../src/index.js';
import { flipped, pattern, QUICK, same } from './support.js';

function keyed(password) {
  const cipher = new ByteCipher(QUICK);
  cipher.setKey(password);
  return cipher;
}

test.each([0, 1, 15, 17, 2 ** 24 + 3])('%i bytes keep their length and come back', (length) => {
  const encrypted = keyed('pw').encrypt(pattern(length));
  expect(encrypted.output).toHaveLength(length);
  expect(same(keyed('pw').decrypt(encrypted), pattern(length))).toBe(true);
});

test('the output is AES-256-CTR as the README describes it', async () => {
  const { output, nonce } = keyed('pw').encrypt(pattern(100));
  const salt = Buffer.concat([Buffer.from('kit/byte-cipher/v1'), nonce.subarray(2, 18)]);
  const secret = scryptSync('pw', salt, 32, { N: 2 ** nonce[1] });
  const key = await webcrypto.subtle.importKey('raw', secret, 'AES-CTR', false, ['decrypt']);
  const mode = { name: 'AES-CTR', counter: nonce.subarray(18), length: 128 };
  expect(new Uint8Array(await webcrypto.subtle.decrypt(mode, key, output))).toEqual(pattern(100));
});

test('a cipher and its clones never repeat a key stream', () => {
  const cipher = keyed('pw');
  const outputs = [cipher, cipher, cipher.clone(), cipher.clone()].map((each) =>
    each.encrypt(new Uint8Array(16)).output.join(),
  );
  expect(new Set(outputs).size).toBe(4);
});

test('a password has 1 to 4095 bytes, and a bad one changes nothing', () => {
  const cipher = keyed('x'.repeat(4095));
  const encrypted = cipher.encrypt('a');
  expect(() => cipher.setKey('')).toThrow(coded('INVALID_ARGUMENT', 'empty'));
  expect(() => cipher.setKey('é'.repeat(2048))).toThrow(coded('INVALID_ARGUMENT', 'got 4096'));
  expect(cipher.decrypt(encrypted)).toEqual(Uint8Array.of(97));
  expect([cipher.inputChunkSize, cipher.outputChunkSize]).toEqual([1, 1]);
});

test.each(['reset', 'close'])('a clone outlives a %s, after which there is no key', (wipe) => {
  const cipher = keyed('pw');
  const encrypted = cipher.encrypt(pattern(20));
  const copy = cipher.clone();
  cipher[wipe]();
  expect(copy.decrypt(encrypted)).toEqual(pattern(20));
  for (const empty of [cipher, cipher.clone(), new ByteCipher()]) {
    expect(empty.hasKey).toBe(false);
    expect(() => empty.encrypt('a')).toThrow(coded('NO_KEY'));
    expect(() => empty.decrypt(encrypted)).toThrow(coded('NO_KEY'));
  }
});

test('a new password replaces the old keys, and nothing is authenticated', () => {
  const cipher = keyed('pw');
  const encrypted = cipher.encrypt(pattern(20));
  const changed = { ...encrypted, output: flipped(encrypted.output, 4) };
  expect(cipher.decrypt(changed)).toEqual(flipped(pattern(20), 4));
  cipher.setKey('other');
  expect(cipher.decrypt(encrypted)).not.toEqual(pattern(20));
});

test('messages from more ciphers than it keeps keys for all open', () => {
  const messages = Array.from({ length: 40 }, () => keyed('pw').encrypt(pattern(8)));
  const reader = keyed('pw');
  for (const message of [...messages, ...messages.toReversed()]) {
    expect(reader.decrypt(message)).toEqual(pattern(8));
  }
});

test('a bad nonce is refused', () => {
  const { output, nonce } = keyed('pw').encrypt('a');
  const open = (bad) => () => keyed('pw').decrypt({ output, nonce: bad });
  expect(open(nonce.subarray(1))).toThrow(coded('UNSUPPORTED_FORMAT'));
  expect(open(nonce.with(0, 2))).toThrow(coded('UNSUPPORTED_FORMAT'));
  expect(open(nonce.with(1, 40))).toThrow(coded('WORK_FACTOR_TOO_HIGH'));
  expect(open(undefined)).toThrow(coded('INVALID_ARGUMENT', 'nonce'));
});
