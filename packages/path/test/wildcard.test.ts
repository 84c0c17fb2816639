import { coded, corpusCases, hasCorpus } from '@kit/internal/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchesWildcard } from '../src/index.js';

test.each([
  ['a😀b', 'a?b', false, true],
  ['ÉTÉ.TXT', 'été.*', true, true],
  ['ÉTÉ.TXT', 'été.*', false, false],
  ['straße', 'STRA?E', true, true],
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
  const patterns = fc.string({ unit: fc.constantFrom('a', 'b', '*', '?'), maxLength: 7 });
  const property = fc.property(names, patterns, (name, pattern) => {
    const expression = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`);
    expect(matchesWildcard(name, pattern)).toBe(expression.test(name));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.skipIf(!hasCorpus)("agrees with .NET's simple matcher", () => {
  const cases = corpusCases('path/wildcard-dotnet.json').filter((row) =>
    row.modes.includes('simple'),
  );
  const ours = cases.map(({ name, expression, ignoreCase }) =>
    matchesWildcard(name, expression ?? '', { ignoreCase }),
  );
  expect(ours).toEqual(cases.map((row) => row.expected));
});

test('a misspelt option is refused', () => {
  const match = () => matchesWildcard('a', 'A', { ignorecase: true });
  expect(match).toThrow(coded('INVALID_ARGUMENT', 'unknown option "ignorecase"'));
});
