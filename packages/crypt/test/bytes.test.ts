import { bothForms, coded, seeded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import * as crypt from '../src/index.js';
import { CHUNK, codeOf, flipped, PREAMBLE, pattern, QUICK, SEALED_CHUNK, same } from './support.js';

const { decryptSync, encryptSync } = crypt;
const text = (bytes) => Buffer.from(bytes).toString();

describe.each(bothForms(crypt))('%s', (_, { encrypt, decrypt }) => {
  const LENGTHS = [0, 1, 10, 11, CHUNK - 1, CHUNK, CHUNK + 1, 16 * CHUNK, 33 * CHUNK + 3];

  test.each([false, true])('each length comes back (armor: %s)', async (armor) => {
    for (const length of LENGTHS) {
      const sealed = await encrypt(pattern(length), 'pw', { ...QUICK, armor });
      const plain = await decrypt(sealed, 'pw');
      expect(same(plain, pattern(length)), `${length} bytes`).toBe(true);
      // No spare memory hides behind a result.
      expect([sealed.buffer.byteLength, plain.buffer.byteLength]).toEqual([sealed.length, length]);
    }
  });

  test('any view is taken, at any offset', async () => {
    const { buffer } = pattern(64);
    const views = [new DataView(buffer, 3, 8), new Uint16Array(buffer, 2, 4), buffer.slice(1, 9)];
    for (const [index, view] of views.entries()) {
      const sealed = Buffer.concat([Buffer.of(0), await encrypt(view, 'pw', QUICK)]).subarray(1);
      expect(await decrypt(sealed, 'pw')).toEqual(pattern(64).slice(3 - index, 11 - index));
    }
  });

  test('every byte of a password counts', async () => {
    const long = 'x'.repeat(5000);
    for (const [right, wrong] of [
      ['a\0b', 'a\0c'],
      ['a\0b', 'a'],
      [`${long}1`, `${long}2`],
    ]) {
      const sealed = await encrypt('é', right, QUICK);
      expect(text(await decrypt(sealed, Buffer.from(right)))).toBe('é');
      await expect(decrypt(sealed, wrong)).rejects.toThrow(coded('WRONG_PASSWORD'));
    }
  });

  test("the default work factor is 18, past scrypt's default memory", async () => {
    expect(text(await encrypt('a', 'pw'))).toMatch(/^age-encryption.org\/v1\n-> scrypt \S+ 18\n/);
  });

  test('progress is reported, and a signal ends the work', async () => {
    const controller = new AbortController();
    const seen = [];
    function onProgress(progress) {
      seen.push(progress);
      controller.abort(new Error('enough'));
    }
    const options = { ...QUICK, onProgress, signal: controller.signal };
    await expect(encrypt(pattern(3 << 20), 'pw', options)).rejects.toThrow('enough');
    expect(seen).toEqual([{ done: 1 << 20, total: 3 << 20 }]);
  });

  test.each([
    [[5, 'pw'], 'data must be bytes or a string, got 5'],
    [['\ud800', 'pw'], 'data has half of a surrogate pair'],
    [['a', ''], 'password must not be empty'],
    [['a', 'p\udc00'], 'password has half of a surrogate pair'],
    [['a', 1234], 'got a value of type number'],
    [['a', 'pw', { workFactor: 23 }], 'workFactor must be an integer from 1 to 22, got 23'],
    [['a', 'pw', { workFactor: 0 }], 'workFactor must be'],
    [['a', 'pw', { armour: true }], 'unknown option "armour"'],
  ])('%j is refused', async (args, message) => {
    await expect(encrypt(...args)).rejects.toThrow(coded('INVALID_ARGUMENT', message));
  });
});

test('the same input never gives the same output, and the password is left alone', () => {
  const password = Uint8Array.of(1, 2, 3);
  const [first, second] = [1, 2].map(() => encryptSync(pattern(32), password, QUICK));
  expect(first.slice(-48, -16)).not.toEqual(second.slice(-48, -16));
  expect(password).toEqual(Uint8Array.of(1, 2, 3));
});

test('a long call lets other work run', async () => {
  let turns = 0;
  const onProgress = () => setImmediate(() => turns++);
  await crypt.encrypt(new Uint8Array(5 << 20), 'pw', { ...QUICK, onProgress });
  expect(turns).toBe(4);
});

test('a work factor above the cap is refused', () => {
  const sealed = Buffer.from(encryptSync('a', 'pw', { workFactor: 5 }));
  const costly = Buffer.from(sealed.toString('latin1').replace(' 5\n', ' 21\n'), 'latin1');
  expect(() => decryptSync(costly, 'pw')).toThrow(coded('WORK_FACTOR_TOO_HIGH', 'is 21'));
  expect(codeOf(() => decryptSync(sealed, 'pw', { maxWorkFactor: 4 }))).toBe(
    'WORK_FACTOR_TOO_HIGH',
  );
  expect(text(decryptSync(sealed, 'pw', { maxWorkFactor: 5 }))).toBe('a');
});

describe('damage', () => {
  const small = encryptSync(pattern(100), 'pw', QUICK);
  const large = encryptSync(pattern(2 * CHUNK + 5000), 'pw', QUICK);
  const outcome = (bytes) => codeOf(() => decryptSync(bytes, 'pw'));
  const offsets = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);

  test('a cut at any byte is TRUNCATED', () => {
    const outcomes = offsets(0, small.length).map((length) => outcome(small.slice(0, length)));
    expect(new Set(outcomes)).toEqual(new Set(['TRUNCATED']));
    for (const boundary of [SEALED_CHUNK, 2 * SEALED_CHUNK]) {
      for (const beyond of [-1, 0, 1, 15, 16, 17, 3000]) {
        expect(outcome(large.slice(0, PREAMBLE + boundary + beyond))).toBe('TRUNCATED');
      }
    }
  });

  test('any one changed byte of the chunks is CORRUPT, in the last chunk too', () => {
    const random = seeded(1);
    const changes = [
      ...offsets(PREAMBLE, small.length).map((at) => [small, at]),
      ...offsets(0, 40).map(() => [large, PREAMBLE + random.below(large.length - PREAMBLE)]),
      ...offsets(0, 40).map(() => [large, large.length - 1 - random.below(5016)]),
    ];
    for (const [sealed, at] of changes) {
      expect(outcome(flipped(sealed, at, 1 + random.below(255))), `at ${at}`).toBe('CORRUPT');
    }
  });

  test("a change to the payload's nonce is CORRUPT, or like a cut if there is one chunk", () => {
    expect(outcome(flipped(large, PREAMBLE - 3))).toBe('CORRUPT');
    expect(() => decryptSync(flipped(small, PREAMBLE - 3), 'pw')).toThrow(
      coded('TRUNCATED', 'or else was overwritten'),
    );
  });

  test('no changed bit of the header is accepted', () => {
    const outcomes = offsets(0, 149 * 8).map((bit) =>
      outcome(flipped(small, bit >> 3, 1 << (bit & 7))),
    );
    expect(new Set(outcomes)).toEqual(
      new Set(['NOT_ENCRYPTED', 'UNSUPPORTED_FORMAT', 'BAD_HEADER', 'WRONG_PASSWORD', 'CORRUPT']),
    );
  });

  test('chunks that are swapped or followed by more are refused', () => {
    const chunk = (index) =>
      large.subarray(PREAMBLE + index * SEALED_CHUNK).subarray(0, SEALED_CHUNK);
    const swapped = Buffer.concat([large.subarray(0, PREAMBLE), chunk(1), chunk(0), chunk(2)]);
    expect(outcome(swapped)).toBe('CORRUPT');
    const longer = Buffer.concat([encryptSync(pattern(CHUNK), 'pw', QUICK), Buffer.of(0)]);
    expect(() => decryptSync(longer, 'pw')).toThrow(coded('CORRUPT', 'bytes follow'));
  });

  test.each([
    ['CRLF', (latin) => Buffer.from(latin.replaceAll('\n', '\r\n'), 'latin1')],
    ['UTF-16', (latin) => Buffer.from(`\ufeff${latin}`, 'utf16le')],
    ['a mark', (latin) => Buffer.from(`\ufeff${latin}`)],
  ])('a binary file saved as text with %s says so', (_, save) => {
    const saved = save(Buffer.from(small).toString('latin1'));
    expect(() => decryptSync(saved, 'pw')).toThrow(coded('CORRUPT', 'as text'));
  });

  test.each([
    ['NOT_ENCRYPTED', 'hi'],
    ['NOT_ENCRYPTED', 'x'.repeat(5_000_000)],
    ['NOT_ENCRYPTED', ' '.repeat(5_000_000)],
    ['BAD_HEADER', `age-encryption.org/v1\n-> ${'x'.repeat(9000)}`],
    ['BAD_HEADER', `age-encryption.org/v1\n${'-> a\n\n'.repeat(200_000)}`],
    ['UNSUPPORTED_FORMAT', 'age-encryption.org/v2\n'],
  ])('other input is %s (%#)', (code, input) => {
    expect(outcome(input)).toBe(code);
  });
});
