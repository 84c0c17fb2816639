import { cpSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { coded, isLinux, script, tempDir } from '@kit/internal/testing';
import koffi from 'koffi';
import { describe, expect, test } from 'vitest';
import { loadLibrary } from '../src/index.js';
import { resultOf } from './support.js';

describe.runIf(isLinux)('loadLibrary', () => {
  test('calls functions of libm', () => {
    using libm = loadLibrary('libm.so.6');
    expect(libm.getFunction('double pow(double, double)')(2, 10)).toBe(1024);
    const exponent = new Int32Array(1);
    expect(libm.getFunction('double frexp(double, int *)')(48, exponent)).toBe(0.75);
    expect(exponent[0]).toBe(6);
  });

  test('a missing function is undefined, and a bad prototype an error', () => {
    using libm = loadLibrary('libm.so.6');
    expect(libm.getFunction('int no_such_function(void)')).toBeUndefined();
    expect(() => libm.getFunction('cos')).toThrow(coded('INVALID_ARGUMENT', 'C prototype'));
    expect(() => libm.getFunction('double cos(double)')('text')).toThrow(TypeError);
  });

  test('closing unloads it, and its functions then throw rather than crash', () => {
    const isMapped = () => readFileSync('/proc/self/maps', 'utf8').includes('libBrokenLocale');
    const library = loadLibrary('libBrokenLocale.so.1');
    const call = library.getFunction('size_t __ctype_get_mb_cur_max(void)');
    expect([call() > 0, isMapped()]).toEqual([true, true]);
    library.close();
    library.close();
    expect(isMapped()).toBe(false);
    expect(call).toThrow(coded('CLOSED', 'libBrokenLocale'));
    expect(() => library.getFunction('int f(void)')).toThrow(coded('CLOSED'));
  });

  test('a callback may close the library that is calling it', () => {
    koffi.proto('int Compare(void *, void *)');
    const libc = loadLibrary('libc.so.6');
    const numbers = Int32Array.of(3, 1, 2);
    libc.getFunction('void qsort(void *, size_t, size_t, Compare *)')(numbers, 3, 4, (a, b) => {
      libc.close();
      return koffi.decode(a, 'int') - koffi.decode(b, 'int');
    });
    expect([...numbers]).toEqual([1, 2, 3]);
  });

  test('tells a missing file from one that is no library', () => {
    const root = tempDir({ 'text.so': 'x'.repeat(1000) });
    expect(() => loadLibrary('libnothing.so')).toThrow(coded('NOT_FOUND', 'libnothing.so'));
    expect(() => loadLibrary(`${root}/text.so`)).toThrow(coded('BAD_LIBRARY', 'ELF'));
    expect(() => loadLibrary('libm.so.6\0x')).toThrow(coded('INVALID_ARGUMENT', 'NUL'));
  });

  test('without koffi it says what to install, and the rest works', () => {
    const here = (path) => fileURLToPath(new URL(path, import.meta.url));
    const root = tempDir({
      'package.json': '{ "type": "module" }',
      'node_modules/@kit': `-> ${here('../..')}`,
    });
    cpSync(here('../dist'), `${root}/dist`, { recursive: true });
    const source = `const os = await import('${root}/dist/index.js');
      try { os.loadLibrary('libm.so.6'); } catch ({ code, message }) {
        console.log(JSON.stringify([{ code, message }, (await os.volumeInfo('/')).mountPoint]));
      }`;
    const seen = resultOf([process.execPath, ...script(source)], { env: { PATH: '/usr/bin' } });
    expect(seen).toEqual([coded('MISSING_DEPENDENCY', 'npm install koffi'), '/']);
  });
});
