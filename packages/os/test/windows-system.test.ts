// What the other tests check against Linux's own tools.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { join, parse } from 'node:path';
import { bothForms, coded, isWindows, tempDir } from '@kit/internal/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as os from '../src/index.js';
import { outputOf, program, resultOf } from './support.js';

describe.runIf(isWindows).each(bothForms(os))('%s', (_form, kit) => {
  test('the volume of a folder agrees with vol and Node', async () => {
    const folder = tempDir();
    const { root } = parse(folder);
    const volume = await kit.volumeInfo(folder);
    const { blocks, bsize } = fs.statfsSync(folder);
    expect(volume).toMatchObject({ mountPoint: root, category: 'fixed', size: blocks * bsize });
    expect(outputOf('cmd', '/c', 'vol', root.slice(0, 2)).toUpperCase()).toContain(
      volume.serialNumber ?? '0000-0000',
    );
    expect((await kit.listVolumes()).map(({ mountPoint }) => mountPoint)).toContain(root);
    expect([await kit.volumeExists(root), await kit.volumeExists(folder)]).toEqual([true, false]);
  });

  test('a program gets each word as it was given', async () => {
    const words = ['a b', '', 'q"uote', 'end\\', 'a\\\\"b', '%PATH% ^&|', 'é東'];
    const command = [process.execPath, '-p', 'JSON.stringify(process.argv.slice(1))', ...words];
    for (const form of [command, os.joinCommandLine(command)]) {
      expect(JSON.parse((await kit.runCommand(form, { check: true })).stdout)).toEqual(words);
    }
  });

  test('a batch file, a missing program and a slow one are each told', async () => {
    const batch = join(tempDir({ 'run.CMD': 'echo %1' }), 'run.CMD');
    await expect(kit.runCommand([batch])).rejects.toThrow(/batch/);
    await expect(kit.runCommand('no-such-program')).rejects.toThrow(coded('NOT_FOUND'));
    const slow = [process.execPath, '-e', 'setInterval(() => {}, 1000)'];
    await expect(kit.runCommand(slow, { timeout: 500 })).rejects.toThrow(coded('TIMED_OUT'));
  });
});

describe.runIf(isWindows)('on Windows', () => {
  test("a user's variable is in the registry, as plain text unless it is raw", () => {
    const name = `KIT_TEST_${randomUUID().slice(0, 8)}`;
    const user = { scope: 'user' };
    const stored = () => outputOf('reg', 'query', 'HKCU\\Environment', '/v', name);
    onTestFinished(() => os.deleteEnv(name, user));
    expect(os.getEnv(name, user)).toBeUndefined();
    os.setEnv(name, '%SystemRoot%;x', user);
    expect(stored()).toMatch(/REG_SZ\s+%SystemRoot%;x/);
    expect(os.getEnv(name, user)).toBe('%SystemRoot%;x');
    os.setEnv(name, '%SystemRoot%;é', { ...user, raw: true });
    expect(stored()).toMatch(/REG_EXPAND_SZ/);
    expect(os.getEnv(name, user)).toBe(`${process.env.SystemRoot};é`);
    os.deleteEnv(name, user);
    expect(os.getEnv(name, user)).toBeUndefined();
  });

  test('the current and the temporary directory are those that are set', () => {
    const folder = tempDir();
    const body = 'os.setCurrentDir(process.env.TEMP); return [os.currentDir(), os.tempDir()]';
    const env = { ...process.env, TEMP: folder, TMP: folder };
    expect(resultOf([process.execPath, ...program(body)], { env })).toEqual([folder, folder]);
  });

  test('a library is loaded, and a missing one named', () => {
    const kernel = os.loadLibrary('kernel32.dll');
    expect(kernel.getFunction('uint32_t __stdcall GetCurrentProcessId()')()).toBe(process.pid);
    expect(kernel.getFunction('int NoSuchFunction()')).toBeUndefined();
    kernel.close();
    expect(() => os.loadLibrary('absent.dll')).toThrow(coded('NOT_FOUND', 'absent.dll'));
  });
});
