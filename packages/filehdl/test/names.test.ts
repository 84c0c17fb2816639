import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { bothForms, coded, isLinux, runNode, script, tempDir, treeOf } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import * as filehdl from '../src/index.js';

describe.runIf(isLinux).each(bothForms(filehdl))('%s', (_form, kit) => {
  test('fileInfo describes a file, and a link or its target', async () => {
    const root = tempDir({ f: 'abc', g: 'abc' });
    fs.chmodSync(join(root, 'f'), 0o640);
    fs.utimesSync(join(root, 'f'), new Date(1000), new Date('2001-02-03T04:05:06Z'));
    fs.symlinkSync('f', join(root, 'link'));
    const info = await kit.fileInfo(join(root, 'f'));
    expect(info).toMatchObject({
      type: 'file',
      size: 3,
      mode: 0o640,
      accessed: new Date(1000),
      modified: new Date('2001-02-03T04:05:06Z'),
    });
    expect(await kit.fileInfo(join(root, 'link'))).toEqual(info);
    expect((await kit.fileInfo(join(root, 'g'))).identity).not.toBe(info.identity);
    expect(info.device).toBe(fs.statSync(root).dev);
    const link = await kit.fileInfo(join(root, 'link'), { followLinks: false });
    expect(link.type).toBe('symlink');
    await expect(kit.fileInfo(join(root, 'no'))).rejects.toThrow(coded('NOT_FOUND'));
  });

  test('readFileInto reads as much as fits, and only from a file', async () => {
    const root = tempDir({ f: 'abc' });
    execFileSync('mkfifo', [join(root, 'pipe')]);
    const target = Buffer.from('....');
    const read = (name, bytes = target) => kit.readFileInto(join(root, name), bytes);
    expect([await read('f', target.subarray(2)), `${target}`]).toEqual([2, '..ab']);
    expect([await read('f'), `${target}`]).toEqual([3, 'abcb']);
    await expect(read('pipe')).rejects.toThrow(coded('NOT_A_FILE', 'pipe'));
    await expect(read('.')).rejects.toThrow(coded('NOT_A_FILE', 'directory'));
    await expect(read('no')).rejects.toThrow(coded('NOT_FOUND'));
    await expect(read('f', 'text')).rejects.toThrow(coded('INVALID_ARGUMENT'));
  });

  test('realPath and deleteFile keep names that are not UTF-8', async () => {
    const root = tempDir();
    const raw = Buffer.from(`${root}/\xff`, 'latin1');
    fs.writeFileSync(raw, '');
    fs.symlinkSync(raw, join(root, 'link'));
    expect(await kit.realPath(`${root}/./link`)).toBe(`${root}/\udcff`);
    expect(await kit.deleteFile(`${root}/\udcff`)).toBe(true);
    expect(await kit.deleteFile(`${root}/\udcff`)).toBe(false);
    expect(fs.readdirSync(root)).toEqual(['link']);
  });

  test('flushDir takes a directory and nothing else', async () => {
    const root = tempDir({ f: '' });
    await expect(kit.flushDir(root)).resolves.toBeUndefined();
    await expect(kit.flushDir(join(root, 'f'))).rejects.toThrow(coded('NOT_A_DIRECTORY'));
  });

  test.each([0o644, 0o444, 0o4751, 0o3640])(
    'protection of mode %i agrees with stat(1)',
    async (mode) => {
      const path = join(tempDir({ f: '' }), 'f');
      fs.linkSync(path, `${path}2`);
      await kit.setFileAttributes(path, { mode });
      const { protection, owner, group, hardLinks, readOnly } = await kit.fileInfo(path);
      const expected = execFileSync('stat', ['--printf', '%a %A %u %g %h', path]).toString();
      expect(`${mode.toString(8)} -${protection} ${owner} ${group} ${hardLinks}`).toBe(expected);
      expect(readOnly).toBe(mode === 0o444);
    },
  );

  test('readOnly is set and cleared', async () => {
    const path = join(tempDir({ f: '' }), 'f');
    await kit.setFileAttributes(path, { mode: 0o775, readOnly: true });
    expect(fs.statSync(path).mode & 0o777).toBe(0o555);
    await kit.setFileAttributes(path, { readOnly: false });
    expect(fs.statSync(path).mode & 0o777).toBe(0o755);
  });

  test('times are set to the millisecond, also before 1970, and one at a time', async () => {
    const root = tempDir({ f: '', link: '-> f' });
    const path = join(root, 'f');
    execFileSync('touch', ['-a', '-d', '@1000000000.123456', path]);
    // Node 20 stores whole microseconds. A later one keeps the rest of the float that it is given.
    const microseconds = (time) => fs.statSync(path, { bigint: true })[`${time}Ns`] / 1000n;
    for (const start of [-1_000_000_200, -100, 1_700_000_000_000]) {
      for (let time = start; time < start + 200; time++) {
        await kit.setFileTimes(path, { modified: new Date(time) });
        expect(microseconds('mtime')).toBe(BigInt(time) * 1000n);
        expect(filehdl.fileInfoSync(path).modified.getTime()).toBe(time);
      }
    }
    await kit.setFileTimes(join(root, 'link'), { accessed: new Date(5) }, { followLinks: false });
    expect(fs.lstatSync(join(root, 'link')).atimeMs).toBeCloseTo(5, 2);
    expect(microseconds('atime')).toBe(1000000000123456n);
    const invalid = kit.setFileTimes(path, { modified: new Date(Number.NaN) });
    await expect(invalid).rejects.toThrow(coded('INVALID_ARGUMENT', 'Invalid Date'));
  });

  test.each([
    ['f', 'file', 'file', true],
    ['d', 'directory', 'directory', false],
    ['link', 'file', 'symlink', true],
    ['broken', undefined, 'symlink', false],
    ['loop', undefined, 'symlink', false],
    ['none', undefined, undefined, false],
    ['f/below', undefined, undefined, false],
  ])('what is at %j', async (name, followed, unfollowed, readable) => {
    const root = tempDir({ f: '', 'd/': '', link: '-> f', broken: '-> none', loop: '-> loop' });
    const path = join(root, name);
    expect(await kit.fileType(path)).toBe(followed);
    expect(await kit.fileType(path, { followLinks: false })).toBe(unfollowed);
    expect(await kit.fileExists(path)).toBe(followed !== undefined);
    expect(await kit.isReadable(path)).toBe(readable);
  });

  test('createFile empties a file only when told to', async () => {
    const root = tempDir({ f: 'abc' });
    await expect(kit.createFile(join(root, 'f'))).rejects.toThrow(coded('ALREADY_EXISTS'));
    expect(await kit.fileSize(join(root, 'f'))).toBe(3);
    await kit.createFile(join(root, 'f'), { overwrite: true });
    await kit.createFile(join(root, 'g'));
    expect(treeOf(root)).toEqual({ f: '', g: '' });
    await expect(kit.fileSize(root)).rejects.toThrow(coded('NOT_A_FILE'));
  });

  test('createUniqueFile makes private files that never share a name', async () => {
    const root = tempDir();
    const options = { prefix: 'run-', extension: 'tmp' };
    const files = await Promise.all(
      Array.from({ length: 50 }, () => kit.createUniqueFile(root, options)),
    );
    await Promise.all(files.map((file) => file.close()));
    expect(fs.readdirSync(root).filter((name) => /^run-\w+\.tmp$/.test(name))).toHaveLength(50);
    expect(fs.statSync(files[0].path).mode & 0o777).toBe(0o600);
    const outside = kit.createUniqueFile(root, { prefix: '../' });
    await expect(outside).rejects.toThrow(coded('INVALID_ARGUMENT', 'prefix'));
  });

  test('createScratchFile makes a private file that has no name', async () => {
    const root = tempDir();
    const file = await kit.createScratchFile(root);
    await file.write(Uint8Array.of(1, 2, 3));
    expect(await file.info()).toMatchObject({ size: 3, hardLinks: 0 });
    expect(fs.readdirSync(root)).toEqual([]);
    await file.close();
    await expect(kit.createScratchFile(join(root, 'no'))).rejects.toThrow(coded('NOT_FOUND', 'no'));
  });

  test('a link is made and read back exactly', async () => {
    const root = tempDir({ f: '' });
    await kit.makeSymlink(join(root, 'link'), './a//caf\udce9');
    expect(fs.readlinkSync(join(root, 'link'), 'latin1')).toBe('./a//caf\xe9');
    expect(await kit.readSymlink(join(root, 'link'))).toBe('./a//caf\udce9');
    await expect(kit.readSymlink(join(root, 'f'))).rejects.toThrow(coded('NOT_A_LINK'));
    await expect(kit.makeSymlink(join(root, 'f'), 'x')).rejects.toThrow(coded('ALREADY_EXISTS'));
  });

  test('fileCrc32 gives the check value, and agrees with gzip', async () => {
    const root = tempDir({ check: '123456789', empty: '', big: Buffer.alloc(2_500_000, 'kit\0') });
    expect(await kit.fileCrc32(join(root, 'check'))).toBe(0xcbf43926);
    expect(await kit.fileCrc32(join(root, 'empty'))).toBe(0);
    const zipped = execFileSync('gzip', ['-c', join(root, 'big')]);
    const steps = [];
    const crc = await kit.fileCrc32(join(root, 'big'), {
      onProgress: ({ done }) => steps.push(done),
    });
    expect(crc).toBe(zipped.readUInt32LE(zipped.length - 8));
    expect(steps).toEqual([2 ** 20, 2 ** 21, 2_500_000]);
    await expect(kit.fileCrc32('/dev/zero')).rejects.toThrow(coded('NOT_A_FILE', 'device'));
  });

  test('every function refuses a NUL in each of its paths', async () => {
    const root = tempDir({ f: 'abc' });
    const twoPaths = ['copyFile', 'moveFile', 'renameFile', 'makeSymlink'];
    const seconds = { writeFileAtomic: ['x'], setFileTimes: [{}], setFileAttributes: [{}] };
    const refusal = coded('INVALID_ARGUMENT', 'NUL');
    for (const name of Object.keys(filehdl).filter((name) => `${name}Sync` in filehdl)) {
      const rest = twoPaths.includes(name) ? [join(root, 'g')] : (seconds[name] ?? []);
      await expect(kit[name](`${root}/f\0`, ...rest), name).rejects.toThrow(refusal);
    }
    for (const name of twoPaths) {
      await expect(kit[name](join(root, 'f'), `${root}/g\0`), name).rejects.toThrow(refusal);
    }
    expect(treeOf(root)).toEqual({ f: 'abc' });
  });
});

test.runIf(isLinux)('a lack of permission is not taken for absence, or overridden', () => {
  const root = tempDir({ 'locked/f': '', secret: '', kept: 'old' });
  const source = `
    import { fileExists, isReadable, writeFileAtomic } from '@kit/filehdl';
    process.chdir(process.argv[1]);
    const code = (error) => error.code;
    console.log(await fileExists('secret'), await isReadable('secret'));
    console.log(await fileExists('locked/f').catch(code), await writeFileAtomic('kept', '').catch(code));
  `;
  fs.chmodSync(join(root, 'locked'), 0);
  fs.chmodSync(join(root, 'secret'), 0);
  fs.chmodSync(join(root, 'kept'), 0o444);
  const { stdout } = runNode(script(source, root));
  fs.chmodSync(join(root, 'locked'), 0o700);
  expect(stdout).toBe('true false\nACCESS_DENIED ACCESS_DENIED\n');
});
