import fs from 'node:fs';
import { join } from 'node:path';
import { bothForms, coded, isWindows, isWine, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { toFileTime } from '../src/windows/attributes.js';
import * as windows from '../src/windows.js';
import { outputOf } from './support.js';

const OPEN = 'D:P(A;;FA;;;WD)';
const READ_ONLY = 'D:P(A;;FR;;;WD)';
const FILE_WRITE_DATA = 0x2;

test('1970 is the FILETIME that Microsoft gives for it', () => {
  expect(toFileTime(new Date(0))[0]).toBe(116_444_736_000_000_000n);
  expect(toFileTime(new Date(-1))[0]).toBe(116_444_735_999_990_000n);
});

describe.each(bothForms(windows))('%s', (_form, kit) => {
  const everyCall = (path) => [
    () => kit.windowsAttributes(path),
    () => kit.setWindowsAttributes(path, { hidden: true }),
    () => kit.setCreationTime(path, new Date()),
    () => kit.securityDescriptor(path),
    () => kit.setSecurityDescriptor(path, OPEN),
    () => kit.makeSecureDir(path, OPEN),
    () => kit.holdPath(path),
  ];

  test('a missing path is named, and so is another system', async () => {
    const path = join(tempDir(), 'no', 'file');
    for (const call of everyCall(path)) {
      await expect(call()).rejects.toThrow(coded(isWindows ? 'NOT_FOUND' : 'UNSUPPORTED', path));
    }
  });

  test('wrong arguments are refused on any system', async () => {
    for (const call of [
      ...everyCall('a\0b'),
      () => kit.setWindowsAttributes('a', { hiden: true }),
      () => kit.setWindowsAttributes('a', { bits: -1 }),
      () => kit.setCreationTime('a', new Date('1601-01-01Z')),
      () => kit.setCreationTime('a', 5),
      () => kit.setSecurityDescriptor('a', ''),
      () => kit.makeSecureDir('a'),
      () => kit.holdPath('a', { share: ['execute'] }),
    ]) {
      await expect(call()).rejects.toThrow(coded('INVALID_ARGUMENT'));
    }
  });

  describe.runIf(isWindows)('on Windows', () => {
    const newFile = (name = 'file') => join(tempDir({ [name]: 'content' }), name);
    const lettersOf = (path) =>
      outputOf('attrib', path)
        .split(/[A-Z]:\\/)[0]
        .match(/[HSR]/g) ?? [];

    test('attributes agree with attrib, and only those given change', async () => {
      const path = newFile();
      await kit.setWindowsAttributes(path, { hidden: true, system: true });
      expect(lettersOf(path).sort()).toEqual(['H', 'S']);
      await kit.setWindowsAttributes(path, { system: false, readOnly: true });
      expect(lettersOf(path).sort()).toEqual(['H', 'R']);
      const read = await kit.windowsAttributes(path);
      expect(read).toMatchObject({ hidden: true, readOnly: true, system: false });
      expect(read.bits & 0x17).toBe(0x03);

      await kit.setWindowsAttributes(path, { bits: 0x16, hidden: false });
      expect(lettersOf(path)).toEqual(['S']);
      await kit.setWindowsAttributes(path, { bits: 0 });
      expect(lettersOf(path)).toEqual([]);
    });

    test('a directory with a long path in any script can be hidden', async () => {
      const name = `${`${'é東'.repeat(20)}/`.repeat(8)}`;
      const path = join(tempDir({ [name]: '' }), name);
      await kit.setWindowsAttributes(path, { hidden: true });
      expect((await kit.windowsAttributes(path)).bits & 0x12).toBe(0x12);
    });

    test('the creation time is set alone', async () => {
      const path = newFile();
      const { mtime } = fs.statSync(path);
      const created = new Date('1999-12-31T23:59:59.123Z');
      await kit.setCreationTime(path, created);
      expect(fs.statSync(path).mtime).toEqual(mtime);
      // Wine accepts the call, but Linux cannot store the time.
      if (!isWine) {
        expect(fs.statSync(path).birthtime).toEqual(created);
      }
    });

    test('a held directory cannot be renamed or removed until it is let go', async () => {
      const root = tempDir({ 'held/': '' });
      const path = join(root, 'held');
      const held = await kit.holdPath(path);
      expect(() => fs.renameSync(path, join(root, 'other'))).toThrow(/EBUSY|EPERM/);
      expect(() => fs.rmdirSync(path)).toThrow(/EBUSY|EPERM/);
      fs.writeFileSync(join(path, 'inside'), '');
      held.close();
      held[Symbol.dispose]();
      fs.renameSync(path, join(root, 'other'));
      expect(fs.readdirSync(root)).toEqual(['other']);
    });

    test('a file that is shared for reading cannot be written, or held alone', async () => {
      const path = newFile();
      const held = await kit.holdPath(path, { share: ['read'] });
      expect(fs.readFileSync(path, 'utf8')).toBe('content');
      expect(() => fs.writeFileSync(path, '')).toThrow(/EBUSY/);
      await expect(kit.holdPath(path, { share: [] })).rejects.toThrow(coded('BUSY', path));
      held.close();
    });

    // Wine keeps a list as Unix's permissions, so there only its effect on writing reads back.
    async function expectList(path, sddl, mayWrite) {
      const read = await kit.securityDescriptor(path);
      const everyone = read.match(/;(\w+);;;WD\)/)[1];
      expect(everyone === 'FA' || (Number(everyone) & FILE_WRITE_DATA) !== 0).toBe(mayWrite);
      if (!isWine) {
        expect(read.match(/\(.*/)[0]).toBe(sddl.match(/\(.*/)[0]);
      }
    }

    test('an access list is replaced, and the owner stays', async () => {
      const path = newFile();
      const ownerOf = async () => (await kit.securityDescriptor(path)).match(/^O:.+?(?=G:)/)[0];
      const owner = await ownerOf();
      await kit.setSecurityDescriptor(path, READ_ONLY);
      await expectList(path, READ_ONLY, false);
      await kit.setSecurityDescriptor(path, OPEN);
      await expectList(path, OPEN, true);
      expect(await ownerOf()).toBe(owner);
      await expect(kit.setSecurityDescriptor(path, 'S:(AU;SA;FA;;;WD)')).rejects.toThrow(
        coded('UNSUPPORTED', 'audit'),
      );
    });

    test('a new directory has its list, and none is made from a bad one', async () => {
      const path = join(tempDir(), 'new');
      await expect(kit.makeSecureDir(path, 'D:(nonsense')).rejects.toThrow(
        coded('INVALID_ARGUMENT', 'SDDL'),
      );
      await kit.makeSecureDir(path, READ_ONLY);
      await expectList(path, READ_ONLY, false);
      expect(await kit.securityDescriptor(path)).not.toMatch(/FA;;;S-1-5-21/);
      await expect(kit.makeSecureDir(path, OPEN)).rejects.toThrow(coded('ALREADY_EXISTS'));
      await kit.setSecurityDescriptor(path, OPEN);
    });
  });
});
