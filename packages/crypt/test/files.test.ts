import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import {
  bothForms,
  canMount,
  coded,
  isLinux,
  otherDisk,
  runNode,
  script,
  seeded,
  tempDir,
} from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import * as crypt from '../src/index.js';
import { CHUNK, ENTRY, flipped, pattern, QUICK, same } from './support.js';

const plain = pattern(40 * CHUNK + 9);
const sealed = crypt.encryptSync(plain, 'pw', QUICK);

describe.each(bothForms(crypt))('%s', (_, { encryptFile, decryptFile }) => {
  test('a file can be encrypted and decrypted in place', async () => {
    const path = join(tempDir({ file: plain }), 'file');
    const seen = [];
    await encryptFile(path, path, 'pw', { ...QUICK, onProgress: (step) => seen.push(step) });
    expect(statSync(path).size).toBe(sealed.length);
    expect(seen.at(-1)).toEqual({ done: plain.length, total: plain.length });
    await decryptFile(path, path, 'pw');
    expect(same(readFileSync(path), plain)).toBe(true);
  });

  test.runIf(isLinux)('plaintext is private unless the caller says otherwise', async () => {
    const root = tempDir({ sealed });
    await decryptFile(join(root, 'sealed'), join(root, 'a'), 'pw');
    await decryptFile(join(root, 'sealed'), join(root, 'b'), 'pw', { permissions: 0o644 });
    expect(['a', 'b'].map((name) => statSync(join(root, name)).mode & 0o777)).toEqual([
      0o600, 0o644,
    ]);
  });

  test.each([
    ['WRONG_PASSWORD', sealed, 'other'],
    ['CORRUPT', flipped(sealed, sealed.length - 20), 'pw'],
    ['TRUNCATED', sealed.subarray(0, -20), 'pw'],
  ])('%s leaves no output, and an old file whole', async (code, input, password) => {
    const root = tempDir({ input, old: 'kept' });
    for (const target of ['new', 'old']) {
      const decrypting = decryptFile(join(root, 'input'), join(root, target), password);
      await expect(decrypting).rejects.toThrow(
        coded(code, `cannot decrypt ${join(root, 'input')}`),
      );
    }
    expect(readdirSync(root)).toEqual(['input', 'old']);
    expect(readFileSync(join(root, 'old'), 'utf8')).toBe('kept');
  });

  test("file errors have this package's class, and leave nothing", async () => {
    const root = tempDir({ a: 'a', b: 'b' });
    const attempt = (from, to, options) =>
      encryptFile(join(root, from), join(root, to), 'pw', { ...QUICK, ...options });
    await expect(attempt('none', 'c')).rejects.toBeInstanceOf(crypt.CryptError);
    await expect(attempt('none', 'c')).rejects.toThrow(coded('NOT_FOUND', 'none'));
    await expect(attempt('.', 'c')).rejects.toThrow(coded('NOT_A_FILE'));
    await expect(attempt('a', 'b', { overwrite: false })).rejects.toThrow(coded('ALREADY_EXISTS'));
    await expect(attempt('a', 'c', { signal: AbortSignal.abort('no') })).rejects.toBe('no');
    expect(readdirSync(root)).toEqual(['a', 'b']);
  });

  test.runIf(isLinux)('a device, which may never end, is refused', async () => {
    const signal = AbortSignal.timeout(5000);
    const encrypting = encryptFile('/dev/null', join(tempDir(), 'out'), 'pw', { ...QUICK, signal });
    await expect(encrypting).rejects.toThrow(coded('NOT_A_FILE', 'device'));
  });

  test.runIf(canMount())('a full disk keeps the old file', async () => {
    const target = join(await otherDisk(), 'out');
    writeFileSync(target, 'kept');
    const decrypting = decryptFile(join(tempDir({ sealed }), 'sealed'), target, 'pw');
    await expect(decrypting).rejects.toThrow(coded('DISK_FULL'));
    expect(readFileSync(target, 'utf8')).toBe('kept');
  });
});

describe('streams', () => {
  function inPieces(bytes, seed) {
    const random = seeded(seed);
    const pieces = [];
    for (let at = 0; at < bytes.length; at += pieces.at(-1).length) {
      pieces.push(bytes.subarray(at, at + random.pick([1, 7, 100, CHUNK, CHUNK + 16, 200_000])));
    }
    return Readable.from(pieces);
  }

  test.each([1, 2, 3, 4])('pieces of any size give the same data (seed %i)', async (seed) => {
    const encrypting = crypt.encryptStream('pw', { ...QUICK, armor: seed % 2 === 0 });
    const encrypted = await buffer(inPieces(plain, seed).pipe(encrypting));
    expect(same(crypt.decryptSync(encrypted, 'pw'), plain)).toBe(true);
    const decrypted = await buffer(inPieces(encrypted, seed).pipe(crypt.decryptStream('pw')));
    expect(same(decrypted, plain)).toBe(true);
  });

  test('an empty stream makes a whole file', async () => {
    const encrypted = await buffer(crypt.encryptStream('pw', QUICK).end());
    expect(await buffer(crypt.decryptStream('pw').end(encrypted))).toHaveLength(0);
  });

  test('no byte of a changed chunk comes out', async () => {
    const stream = inPieces(flipped(sealed, 3 * CHUNK + 1000), 5).pipe(crypt.decryptStream('pw'));
    const given = [];
    stream.on('data', (piece) => given.push(piece));
    await expect(buffer(stream)).rejects.toThrow(coded('CORRUPT', `from ${3 * CHUNK}`));
    const output = Buffer.concat(given);
    expect(output.length).toBeLessThanOrEqual(3 * CHUNK);
    expect(same(output, plain.subarray(0, output.length))).toBe(true);
  });
});

test('files and streams of 600 MB pass through less than 250 MB', () => {
  const root = tempDir({ big: '' });
  truncateSync(join(root, 'big'), 600e6);
  const program = `
    import { createReadStream } from 'node:fs';
    import { decryptStream, encryptFile } from '${ENTRY}';
    await encryptFile('big', 'sealed', 'pw', { workFactor: 1 });
    let length = 0;
    for await (const piece of createReadStream('sealed').pipe(decryptStream('pw'))) {
      length += piece.length;
    }
    console.log(JSON.stringify({ length, kilobytes: process.resourceUsage().maxRSS }));`;
  const { length, kilobytes } = JSON.parse(runNode(script(program), { cwd: root }).stdout);
  expect(length).toBe(600e6);
  expect(kilobytes).toBeLessThan(250_000);
});
