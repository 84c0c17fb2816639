import { isUtf8 } from 'node:buffer';
import { coded } from '@kit/internal/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pathFromBytes, pathToBytes } from '../src/index.js';

test.each([
  ['Latin-1', '636166e9', 'caf\udce9'],
  ['UTF-8', '636166c3a9', 'café'],
  ['a byte-order mark', 'efbbbf61', '\ufeffa'],
  ['an overlong slash', 'c0af', '\udcc0\udcaf'],
  ['an encoded surrogate', 'edb2a9', '\udced\udcb2\udca9'],
  ['a cut sequence', '61f09f98', 'a\udcf0\udc9f\udc98'],
  ['a pair whose low half looks like an escape', 'f09f92a9ff', '💩\udcff'],
])('%s', (_title, hex, path) => {
  expect(pathFromBytes(Buffer.from(hex, 'hex'))).toBe(path);
  expect(Buffer.from(pathToBytes(path)).toString('hex')).toBe(hex);
});

test('any bytes survive the round trip, and only invalid UTF-8 is escaped', () => {
  const edges = [
    0x41, 0x80, 0x8f, 0x90, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xf5, 0xff,
  ];
  const property = fc.property(fc.array(fc.constantFrom(...edges), { maxLength: 6 }), (list) => {
    const bytes = Uint8Array.from(list);
    const path = pathFromBytes(bytes);
    expect(pathToBytes(path)).toEqual(bytes);
    expect(path.isWellFormed()).toBe(isUtf8(bytes));
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test.each(['a\ud800', '\udc2f'])('a surrogate that stands for no byte is refused: %j', (path) => {
  expect(() => pathToBytes(path)).toThrow(coded('INVALID_ARGUMENT', 'lone surrogate'));
});
