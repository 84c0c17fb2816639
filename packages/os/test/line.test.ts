import { spawnSync } from 'node:child_process';
import { coded, isLinux, seeded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { joinCommandLine, splitCommandLine } from '../src/index.js';

const POSIX = { syntax: 'posix' };
const WINDOWS = { syntax: 'win32' };

function randomText(random, alphabet, longest) {
  return Array.from({ length: random.below(longest) }, () => random.pick(alphabet)).join('');
}

function randomCommands(seed) {
  const random = seeded(seed);
  const word = () => randomText(random, [...'ab \t\n"\'\\\\$*;=é'], 7);
  return Array.from({ length: 500 }, () => ['a b\\', word(), word(), word()]);
}

/** The words that a real shell makes of each line. */
function splitByShell(lines) {
  const input = lines.map((line) => `for w in ${line}\ndo printf '%s\\0' "$w"; done; printf '\\1'`);
  const { stdout } = spawnSync('sh', { input: input.join('\n'), encoding: 'utf8' });
  const answers = stdout.split('\x01').slice(0, -1);
  return answers.map((answer) => answer.split('\0').slice(0, -1));
}

describe('POSIX rules', () => {
  test('only quotes and backslashes mean anything', () => {
    const words = splitCommandLine(`"my tool" -x 'a b' "" $HOME * > f|g #h a\\ b`, POSIX);
    expect(words).toEqual(['my tool', '-x', 'a b', '', '$HOME', '*', '>', 'f|g', '#h', 'a b']);
  });

  test.runIf(isLinux)('split as sh does', () => {
    const random = seeded(1);
    const piece = () =>
      random.pick([
        () => `'${randomText(random, [...'a "\\\n'], 4)}'`,
        () => `"${randomText(random, ['a', ' ', "'", '\\"', '\\\\', '\\a', '\\$', '\\\n'], 4)}"`,
        () => random.pick(['a', ' ', '\t', '\\ ', '\\"', "\\'", '\\\\', '\\a', '\\\n']),
      ])();
    const lines = Array.from({ length: 1000 }, () => Array.from({ length: 6 }, piece).join(''));
    expect(lines.map((line) => splitCommandLine(line, POSIX))).toEqual(splitByShell(lines));
  });

  test.runIf(isLinux)('a joined line gives sh the same words', () => {
    const commands = randomCommands(2);
    expect(splitByShell(commands.map((words) => joinCommandLine(words, POSIX)))).toEqual(commands);
  });
});

describe('Windows rules', () => {
  test.each([
    [`p "a b c" d e`, ['p', 'a b c', 'd', 'e']],
    [String.raw`p "ab\"c" "\\" d`, ['p', 'ab"c', '\\', 'd']],
    [String.raw`p a\\\b d"e f"g h`, ['p', 'a\\\\\\b', 'de fg', 'h']],
    [String.raw`p a\\\"b c`, ['p', 'a\\"b', 'c']],
    [String.raw`p a\\\\"b c" d`, ['p', 'a\\\\b c', 'd']],
    [`p "say ""hi""" 'x y'`, ['p', 'say "hi"', "'x", "y'"]],
    [String.raw`"C:\My Tools\" \\srv\s ""`, ['C:\\My Tools\\', '\\\\srv\\s', '']],
  ])('%s', (line, words) => {
    expect(splitCommandLine(line, WINDOWS)).toEqual(words);
  });

  test('backslashes are doubled only before a quote', () => {
    const line = joinCommandLine(['C:\\a b\\p.exe', 'c:\\x y\\', 'a\\"b', 'c:\\z\\'], WINDOWS);
    expect(line).toBe('"C:\\a b\\p.exe" "c:\\x y\\\\" "a\\\\\\"b" c:\\z\\');
  });
});

describe.each([POSIX, WINDOWS])('$syntax', (options) => {
  test('splitting undoes joining', () => {
    for (const words of randomCommands(3)) {
      expect(splitCommandLine(joinCommandLine(words, options), options)).toEqual(words);
    }
  });

  test('an open quote and a NUL are errors', () => {
    expect(() => splitCommandLine('a "b', options)).toThrow(coded('INVALID_ARGUMENT', 'closes'));
    expect(() => splitCommandLine('a\0', options)).toThrow(coded('INVALID_ARGUMENT', 'NUL'));
    expect(() => joinCommandLine(['a', 1], options)).toThrow(coded('INVALID_ARGUMENT'));
  });
});
