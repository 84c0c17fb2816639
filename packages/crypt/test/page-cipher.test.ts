import { spawnSync } from 'node:child_process';
import { createHmac, hkdfSync, scryptSync, webcrypto } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { coded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import {
  ByteCipher,
  createPageCipher,
  decryptSync,
  unwrapPageCipher,
  unwrapPageCipherSync,
} from '../src/index.js';
import { codeOf, flipped, has, pattern, QUICK } from './support.js';

const CHOICES = [
  { type: 'aes', keySize: 128 },
  { type: 'aes', keySize: 192 },
  { type: 'aes', keySize: 256 },
  { type: 'des3', keySize: 168 },
];
const page = pattern(4048);
const context = Uint8Array.of(0, 0, 0, 7);
const hex = (bytes) => Buffer.from(bytes).toString('hex');

describe.each(CHOICES)('$type with $keySize bits', (choice) => {
  test('a page opens after a change of password, without being rewritten', async () => {
    const cipher = createPageCipher(choice);
    const encrypted = cipher.encrypt(page, context);
    expect(encrypted).toHaveLength(page.length + cipher.overhead);
    const first = await unwrapPageCipher(await cipher.wrap('old', QUICK), 'old');
    const rewrapped = first.wrapSync('new', QUICK);
    const second = unwrapPageCipherSync(rewrapped, 'new');
    expect(second).toMatchObject(choice);
    expect(second.decrypt(encrypted, context)).toEqual(page);
    expect(() => unwrapPageCipherSync(rewrapped, 'old')).toThrow(coded('WRONG_PASSWORD'));
  });

  test('it works in place, at an odd offset', () => {
    const cipher = createPageCipher(choice);
    const block = new Uint8Array(4097).subarray(1);
    block.set(page);
    const encrypted = cipher.encrypt(block.subarray(0, page.length), context, block);
    expect(block.slice(0, 16)).not.toEqual(page.slice(0, 16));
    cipher.decrypt(encrypted, context, block);
    expect(block.slice(0, page.length)).toEqual(page);
  });

  test('any change, a short tag, another context and another key are refused', () => {
    const cipher = createPageCipher(choice);
    const encrypted = cipher.encrypt(pattern(32), context);
    const target = new Uint8Array(32);
    const attempts = [
      ...Array.from(encrypted, (_, at) => [cipher, flipped(encrypted, at), context]),
      ...[1, 4, 8, 12].map((cut) => [cipher, encrypted.subarray(0, -cut), context]),
      [cipher, encrypted, flipped(context, 3)],
      [cipher, encrypted, undefined],
      [createPageCipher(choice), encrypted, context],
    ];
    for (const [reader, bytes, readContext] of attempts) {
      expect(codeOf(() => reader.decrypt(bytes, readContext, target))).toBe('CORRUPT');
    }
    expect(target).toEqual(new Uint8Array(32));
  });

  test('copies restored from one wrapped key never repeat a nonce', () => {
    const wrapped = createPageCipher(choice).wrapSync('pw', QUICK);
    const nonces = new Set();
    for (let restore = 0; restore < 20; restore++) {
      const cipher = unwrapPageCipherSync(wrapped, 'pw');
      for (let write = 0; write < 100; write++) {
        nonces.add(hex(cipher.encrypt(pattern(8), context).subarray(8, 36)));
      }
    }
    expect(nonces.size).toBe(2000);
  });
});

describe('the format is as the README describes it', () => {
  async function gcm(secret, iv, additionalData, sealed) {
    const key = await webcrypto.subtle.importKey('raw', secret, 'AES-GCM', false, ['decrypt']);
    const mode = { name: 'AES-GCM', iv, additionalData };
    return new Uint8Array(await webcrypto.subtle.decrypt(mode, key, sealed));
  }

  async function partsOf(choice, name, size) {
    const cipher = createPageCipher(choice);
    const wrapped = cipher.wrapSync('pw', QUICK);
    const salt = Buffer.concat([Buffer.from('kit/wrapped-key/v1'), wrapped.subarray(8, 24)]);
    const wrapping = scryptSync('pw', salt, 32, { N: 2 ** wrapped[6] });
    const [settings, sealed] = [wrapped.subarray(0, 24), wrapped.subarray(24, 72)];
    const dataKey = await gcm(wrapping, new Uint8Array(12), settings, sealed);
    const encrypted = cipher.encrypt(page, context);
    const pageSalt = encrypted.subarray(-44, -28);
    return {
      subkey: Buffer.from(hkdfSync('sha256', dataKey, pageSalt, `kit/page/v1/${name}`, size)),
      body: encrypted.subarray(0, -44),
      nonce: encrypted.subarray(-28, -16),
      tag: encrypted.subarray(-16),
    };
  }

  test.each([128, 192, 256])('for AES with %i bits', async (keySize) => {
    const { subkey, body, nonce, tag } = await partsOf(
      { keySize },
      `aes-${keySize}-gcm`,
      keySize / 8,
    );
    expect(await gcm(subkey, nonce, context, Buffer.concat([body, tag]))).toEqual(page);
  });

  test.runIf(has('openssl', 'version'))('for triple DES', async () => {
    const { subkey, body, nonce, tag } = await partsOf({ type: 'des3' }, 'des-ede3-cbc', 56);
    const keys = ['-K', hex(subkey.subarray(0, 24)), '-iv', hex(nonce.subarray(0, 8))];
    const args = ['enc', '-d', '-des-ede3-cbc', '-nopad', ...keys];
    expect(new Uint8Array(spawnSync('openssl', args, { input: body }).stdout)).toEqual(page);
    const signed = Buffer.concat([nonce, Buffer.of(4, 0, 0, 0), context, body]);
    const mac = createHmac('sha256', subkey.subarray(24)).update(signed).digest();
    expect(hex(tag)).toBe(hex(mac.subarray(0, 16)));
  });
});

test('triple DES takes a new subkey after each 8 MiB', () => {
  const cipher = createPageCipher({ type: 'des3' });
  const pages = Array.from({ length: 3 }, () => cipher.encrypt(new Uint8Array(4 << 20)));
  const [first, second, third] = pages.map((encrypted) => hex(encrypted.subarray(-44, -28)));
  expect([second === first, third === first]).toEqual([true, false]);
  expect(cipher.decrypt(pages[0])).toHaveLength(4 << 20);
});

test('damage to a wrapped key is never taken for a wrong password', () => {
  const wrapped = createPageCipher().wrapSync('pw', QUICK);
  const outcome = (bytes) => codeOf(() => unwrapPageCipherSync(bytes, 'pw'));
  const outcomes = Array.from(wrapped, (_, at) => outcome(flipped(wrapped, at)));
  expect([...new Set(outcomes)]).toEqual(['NOT_ENCRYPTED', 'UNSUPPORTED_FORMAT', 'CORRUPT']);
  expect(outcome(wrapped.subarray(0, 70))).toBe('TRUNCATED');
  const costly = createPageCipher().wrapSync('pw', { workFactor: 3 });
  expect(() => unwrapPageCipherSync(costly, 'pw', { maxWorkFactor: 2 })).toThrow(
    coded('WORK_FACTOR_TOO_HIGH'),
  );
});

test('a closed cipher does nothing, and never wraps its wiped key', async () => {
  const cipher = createPageCipher();
  const wrapping = cipher.wrap('pw', QUICK);
  cipher.close();
  await expect(wrapping).rejects.toThrow(coded('CLOSED'));
  expect(() => cipher.encrypt(page)).toThrow(coded('CLOSED'));
});

test('bad choices and sizes are refused', () => {
  expect(createPageCipher()).toMatchObject({ type: 'aes', keySize: 256 });
  const invalid = (message) => coded('INVALID_ARGUMENT', message);
  expect(() => createPageCipher({ keySize: 168 })).toThrow(invalid('256 or 192 or 128 for aes'));
  expect(() => createPageCipher({ type: 'des3', keySize: 128 })).toThrow(invalid('168 for des3'));
  expect(() => createPageCipher({ type: 'des3' }).encrypt(pattern(9))).toThrow(invalid('of 8'));
  expect(() => createPageCipher().encrypt(page, context, page)).toThrow(invalid('room for 4092'));
  expect(() => createPageCipher().encrypt(new Uint8Array(9 << 20))).toThrow(coded('TOO_LARGE'));
  expect(() => createPageCipher().decrypt(pattern(43))).toThrow(coded('TRUNCATED'));
});

test('what version 1 of each format stored still opens', () => {
  const stored = JSON.parse(readFileSync(new URL('fixtures/v1.json', import.meta.url), 'utf8'));
  const bytes = (base64) => Buffer.from(base64, 'base64');
  expect(stored.pages).toHaveLength(CHOICES.length);
  for (const [index, { wrapped, encrypted }] of stored.pages.entries()) {
    const cipher = unwrapPageCipherSync(bytes(wrapped), 'pw');
    expect(cipher).toMatchObject(CHOICES[index]);
    expect(cipher.decrypt(bytes(encrypted), context)).toEqual(pattern(32));
  }
  const cipher = new ByteCipher();
  cipher.setKey('pw');
  const { output, nonce } = stored.byteCipher;
  expect(cipher.decrypt({ output: bytes(output), nonce: bytes(nonce) })).toEqual(pattern(32));
  expect(decryptSync(stored.age, 'pw')).toEqual(pattern(32));
});
