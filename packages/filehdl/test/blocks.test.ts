import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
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
import * as filehdl from '../src/index.js';

const { alignedBuffer } = filehdl;
const attempt = async (action) => action();
const DIRECT = { mode: 'create', direct: true, sectorSize: 4096 };

// On tmpfs the cache is the only copy, so nothing can go past it.
const fileSystem = isLinux && spawnSync('stat', ['-f', '-c', '%T', tmpdir()]).stdout.toString();
const showsCache = /^(ext|xfs)/.test(fileSystem) && spawnSync('fincore', ['-V']).status === 0;

function cachedPages(path) {
  return Number(execFileSync('fincore', ['--noheadings', '--output', 'PAGES', path]));
}

describe.each(bothForms(filehdl))('%s', (_form, kit) => {
  test.runIf(showsCache)('direct I/O leaves nothing in the cache, from any buffer', async () => {
    const root = tempDir();
    const data = Buffer.alloc(3 * 2 ** 20, 'abcdefg');
    const aligned = alignedBuffer(data.length);
    aligned.set(data);
    for (const direct of [true, false]) {
      const file = await kit.openFile(join(root, `${direct}`), { mode: 'create', direct });
      await file.write(data);
      await file.write(aligned);
      const copies = [Buffer.alloc(data.length), alignedBuffer(data.length)];
      await file.read(copies[0], data.length);
      await file.readSectors(copies[1], 0);
      await file.close();
      expect(copies.map((copy) => data.equals(copy))).toEqual([true, true]);
      expect([file.direct, cachedPages(file.path) === 0]).toEqual([direct, direct]);
    }
  });

  test('a direct file acts as an array of bytes does, at any offset and length', async () => {
    const random = seeded(1);
    const file = await kit.openFile(join(tempDir(), 'f'), DIRECT);
    const amount = (sectors) => random.below(sectors) * 4096 + random.pick([0, 0, 1, 512, 4095]);
    let model = Buffer.alloc(0);
    for (let round = 0; round < 300; round++) {
      const [position, length] = [amount(2 + round / 4), amount(4)];
      const bytes = random.chance(0.5) ? alignedBuffer(length) : new Uint8Array(length);
      if (random.chance(0.5) && length > 0) {
        bytes.set(random.bytes(length));
        await file.write(bytes, position);
        model = Buffer.concat([model], Math.max(model.length, position + length));
        model.set(bytes, position);
      } else {
        const count = await file.read(bytes, position);
        expect(model.subarray(position, position + length).equals(bytes.subarray(0, count))).toBe(
          true,
        );
      }
    }
    await file.close();
    expect(model.equals(fs.readFileSync(file.path))).toBe(true);
  });

  test.each([true, false])('sectors are filled with zeros (direct: %s)', async (direct) => {
    const file = await kit.openFile(join(tempDir(), 'f'), { ...DIRECT, direct });
    await file.write(Buffer.alloc(8200, 'x'));
    expect(await file.writeSectors(Buffer.from('ab'), 0)).toBe(4096);
    expect(await file.writeSectors(Buffer.from('cd'), 4096, { zeroFill: false })).toBe(2);
    const target = Buffer.alloc(16384, '?');
    expect(await file.readSectors(target, 0)).toBe(8200);
    await file.close();
    const content = 'ab'.padEnd(4096, '\0') + 'cd'.padEnd(4104, 'x');
    expect(fs.readFileSync(file.path, 'utf8')).toBe(content);
    expect(target.toString()).toBe(content.padEnd(16384, '\0'));
  });

  test('a misaligned or negative offset is refused, and nothing is written', async () => {
    const file = await kit.openFile(join(tempDir(), 'f'), DIRECT);
    const sector = alignedBuffer(4096);
    const refusals = [
      [() => file.writeSectors(sector, 512), coded('MISALIGNED', 'position 512')],
      [() => file.readSectors(sector, 1), coded('MISALIGNED', '4096')],
      [() => file.readSectors(sector.subarray(1), 0), coded('MISALIGNED', 'length 4095')],
      [() => file.writeSectors(sector, -4096), coded('INVALID_ARGUMENT', 'position')],
      [() => kit.openFile(file.path, { sectorSize: 1000 }), coded('INVALID_ARGUMENT', 'power')],
      [() => kit.openFile(file.path, { extendSize: 1 }), coded('INVALID_ARGUMENT', 'direct')],
    ];
    for (const [call, refusal] of refusals) {
      await expect(attempt(call)).rejects.toThrow(refusal);
    }
    expect(await file.size()).toBe(0);
    await file.close();
  });

  test('the file grows by the extend size, up to a maximum that limits no write', async () => {
    const options = { ...DIRECT, extendSize: 65_536 + 100, maxExtendSize: 100_000 };
    const file = await kit.openFile(join(tempDir(), 'f'), options);
    const sizeAfterWriteAt = async (position) => {
      await file.write(Buffer.from('x'), position);
      return file.size();
    };
    expect(await sizeAfterWriteAt(0)).toBe(65_536);
    expect(await sizeAfterWriteAt(65_535)).toBe(65_536);
    expect(await sizeAfterWriteAt(65_536)).toBe(98_304);
    expect(await sizeAfterWriteAt(200_000)).toBe(200_001);
    await file.setExtendSize(8192, Number.POSITIVE_INFINITY);
    expect(await sizeAfterWriteAt(200_001)).toBe(204_800);
    await file.close();
    expect(fs.readFileSync(file.path, 'utf8').replaceAll('\0', '')).toBe('xxxxx');
  });

  test.runIf(canMount())(
    'a write that fits is not failed by an extension that does not',
    async () => {
      const file = await kit.openFile(join(await otherDisk(), 'f'), {
        ...DIRECT,
        extendSize: 2 ** 23,
      });
      await file.write(Buffer.from('abc'));
      await file.close();
      expect(fs.readFileSync(file.path, 'utf8')).toBe('abc');
    },
  );

  test.runIf(canMount())(
    'a file system that refuses direct I/O is used through its cache',
    async () => {
      const path = join(await otherDisk('rw', 'ramfs'), 'f');
      const file = await kit.openFile(path, { mode: 'createNew', direct: true });
      await file.writeSectors(Buffer.from('abc'), 0);
      await file.close();
      expect(file.direct).toBe(false);
      expect(fs.readFileSync(path, 'utf8')).toBe('abc'.padEnd(4096, '\0'));
    },
  );

  test.runIf(showsCache)('the sector size is the least that dd can write directly', async () => {
    const root = tempDir();
    const size = await kit.sectorSize(root);
    const dd = (bytes) =>
      spawnSync('dd', ['if=/dev/zero', `of=${root}/f`, `bs=${bytes}`, 'count=1', 'oflag=direct']);
    expect([dd(size).status, dd(size / 2).status]).toEqual([0, 1]);
  });
});

test('aligned buffers are zeroed and do not overlap, however many there are', () => {
  const buffers = Array.from({ length: 20_000 }, (_, index) => alignedBuffer(1 + (index % 5000)));
  for (const buffer of buffers) {
    expect(buffer[0] + buffer.at(-1) + (buffer.byteOffset % 4096)).toBe(0);
    buffer.fill(1);
  }
  expect(() => alignedBuffer(-1)).toThrow(coded('INVALID_ARGUMENT'));
});

test('without WebAssembly a direct file still works', () => {
  const source = `
    import { alignedBuffer, openFileSync } from '@kit/filehdl';
    const file = openFileSync(process.argv[1], { mode: 'create', direct: true });
    file.writeSectors(alignedBuffer(4096), 0);
    console.log(file.direct, file.size());
  `;
  expect(runNode(['--jitless', ...script(source, join(tempDir(), 'f'))]).stdout).toBe(
    'false 4096\n',
  );
});
