import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { coded, hasCorpus, isLinux, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { decrypt, decryptFile, encryptFile } from '../src/index.js';
import { CHUNK, has, pattern, same } from './support.js';

describe.skipIf(!hasCorpus)('published vectors', () => {
  const corpus = (...names) => join(process.env.KIT_CORPUS ?? '', 'crypt', ...names);
  const OUTCOMES = {
    BAD_HEADER: 'header failure',
    WORK_FACTOR_TOO_HIGH: 'header failure',
    WRONG_PASSWORD: 'no match',
  };

  test("all 26 of the age authors' give their outcome", async () => {
    const names = readdirSync(corpus('testdata'));
    expect(names).toHaveLength(26);
    for (const name of names) {
      const file = readFileSync(corpus('testdata', name));
      const split = file.indexOf('\n\n');
      const field = (key) => file.toString('utf8', 0, split).match(`(?:^|\n)${key}: (.*)`)?.[1];
      const outcome = await decrypt(file.subarray(split + 2), field('passphrase')).then(
        (plain) => createHash('sha256').update(plain).digest('hex'),
        (error) => OUTCOMES[error.code] ?? error,
      );
      const expected = field('expect') === 'success' ? field('payload') : field('expect');
      expect(outcome, name).toBe(expected);
    }
  });

  test.each([0, CHUNK, CHUNK + 1])('a file of %i bytes from age opens', async (length) => {
    const plain = await decrypt(readFileSync(corpus('age-made', `len-${length}.age`)), 'password');
    expect(same(plain, pattern(length))).toBe(true);
  });
});

describe.skipIf(!isLinux || !has('age', '--version'))('the age command', () => {
  const PASSWORD = 'pässword 日本';

  // It reads a passphrase only from a terminal, which `script` supplies.
  function age(cwd, args, answers) {
    const input = `${PASSWORD}\n`.repeat(answers);
    const result = spawnSync('script', ['-qec', `age ${args}`, '/dev/null'], { cwd, input });
    expect(result.status, String(result.stdout)).toBe(0);
  }

  test.each([
    [0, false],
    [CHUNK, false],
    [3 * CHUNK + 5, false],
    [0, true],
    [10, true],
    [2 * CHUNK, true],
  ])('reads %i bytes from kit (armor: %s)', async (length, armor) => {
    const root = tempDir({ plain: pattern(length) });
    await encryptFile(join(root, 'plain'), join(root, 'kit'), PASSWORD, { workFactor: 10, armor });
    age(root, '-d kit > out', 1);
    expect(same(readFileSync(join(root, 'out')), pattern(length))).toBe(true);
  });

  test('writes armor that kit reads', async () => {
    const root = tempDir({ plain: pattern(CHUNK + 7) });
    age(root, '-p -a -o made plain', 2);
    await decryptFile(join(root, 'made'), join(root, 'out'), PASSWORD);
    expect(same(readFileSync(join(root, 'out')), pattern(CHUNK + 7))).toBe(true);
  });

  test('a file for a public key is named as one', async () => {
    const key = spawnSync('age-keygen', { encoding: 'utf8' }).stdout.match(/age1\w+/)[0];
    const { stdout } = spawnSync('age', ['-r', key], { input: 'text' });
    await expect(decrypt(stdout, 'pw')).rejects.toThrow(coded('WRONG_PASSWORD', 'X25519'));
  });
});
