import { coded } from '@kit/internal/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchesWildcard } from '../src/index.js';

test.each([
  ['a😀b', 'a?b', false, true],
  ['ÉTÉ.TXT', 'été.*', true, true],
  ['ÉTÉ.TXT', 'été.*', false, false],
  ['straße', 'STRA?E', true, true],
  ['ı', 'I', true, false],
  ['a*', 'a\\*', false, true],
  ['ab', 'a\\*', false, false],
  ['ab', 'a\\', false, false],
  ['', '*', false, false],
  ['a', '', false, false],
  ['a'.repeat(250), `${'*a'.repeat(60)}b`, false, false],
])('row %#', (name, pattern, ignoreCase, expected) => {
  expect(matchesWildcard(name, pattern, { ignoreCase })).toBe(expected);
});

test('agrees with a regular expression', () => {
  const names = fc.string({ unit: fc.constantFrom('a', 'b'), minLength: 1 });
  const patterns = fc.string({ unit: fc.constantFrom('a', 'b', '*', '?'), maxLength: 9 });
  const property = fc.property(names, patterns, (name, pattern) => {
    const expression = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`);
    expect(matchesWildcard(name, pattern)).toBe(expression.test(name));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('a misspelt option is refused', () => {
  const match = () => matchesWildcard('a', 'A', { ignorecase: true });
  expect(match).toThrow(coded('INVALID_ARGUMENT', 'unknown option "ignorecase"'));
});

// Each kernel wildcard's definition, as a regular expression.
const WIN32_MEANINGS = {
  '*': '.*',
  '?': '.',
  '.': '\\.',
  '<': '(?:(?!\\.[^.]*$).)*(?:\\.)?',
  '>': '(?:[^.]|(?=\\.|$))',
  '"': '(?:\\.|$)',
};

test('the win32 syntax agrees with a regular expression', () => {
  const names = fc.string({ unit: fc.constantFrom('a', 'b', '.'), minLength: 1, maxLength: 6 });
  const patterns = fc.string({ unit: fc.constantFrom(...'ab.*?<>"'), maxLength: 6 });
  const property = fc.property(names, patterns, (name, pattern) => {
    const source = Array.from(pattern, (token) => WIN32_MEANINGS[token] ?? token).join('');
    const expected = new RegExp(`^${source}$`).test(name);
    return matchesWildcard(name, pattern, { syntax: 'win32' }) === expected;
  });
  fc.assert(property, { seed: 1, numRuns: 30_000 });
});

test.each([
  ['README', '*.*', true],
  ['README', 'READ*.*', true],
  ['README', '*.', true],
  ['a.txt', '*.', false],
  ['a.c', '???.???', true],
  ['abcd.c', '???.???', false],
  ['a', '', true],
])('as typed at a prompt, %j against %j', (name, pattern, expected) => {
  expect(matchesWildcard(name, pattern, { syntax: 'dos' })).toBe(expected);
});

// A matcher that steps back would take from 10^9 to 10^11 steps on these.
test.each([
  ['a literal', `*${'a'.repeat(200_000)}b*`, 'simple'],
  ['an ending', `*${'a?'.repeat(100_000)}b`, 'simple'],
  ['question marks', `*${'a?'.repeat(1000)}b*`, 'simple'],
  ['many stars', `${'*a'.repeat(100_000)}*b*`, 'simple'],
  ['kernel stars', `${'<a'.repeat(1000)}b`, 'win32'],
])('a huge name is matched against %s', (_what, pattern, syntax) => {
  const name = 'a'.repeat(500_000);
  expect(matchesWildcard(name, pattern, { syntax })).toBe(false);
  expect(matchesWildcard(`${name}b`, pattern, { syntax })).toBe(true);
});

test('a stretch past the limit is refused', () => {
  const match = () => matchesWildcard('a', `*${'?'.repeat(32_768)}*`);
  expect(match).toThrow(coded('INVALID_ARGUMENT', 'at most 32767'));
});
