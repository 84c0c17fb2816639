import { statSync } from 'node:fs';
import { join } from 'node:path';
import { makeDirSync } from '@kit/dir';
import { fileInfoSync, setFileAttributesSync } from '@kit/filehdl';
import { tempDir } from '@kit/internal/testing';
import { normaliser } from '@kit/isam';
import { textFromBytes, textToBytes } from '@kit/os';
import { createResultSet, openResultSet, textCodec } from '@kit/resultset';
import { openXmlDatabase } from '@kit/xmldb';
import { describe, expect, test } from 'vitest';

describe('deprecated names keep working', () => {
  test.skipIf(process.platform === 'win32').each(['permissions', 'mode'])('%s', (name) => {
    const folder = join(tempDir(), 'new');
    makeDirSync(folder, { [name]: 0o500 });
    expect(statSync(folder).mode & 0o777).toBe(0o500);
    setFileAttributesSync(folder, { [name]: 0o711 });
    expect([statSync(folder).mode & 0o777, fileInfoSync(folder)[name]]).toEqual([0o711, 0o711]);
  });

  test('textFromBytes and textToBytes', () => {
    expect(textFromBytes(Uint8Array.of(0x80), 1252)).toBe('€');
    expect([...textToBytes('€é', 437, { replacement: '?' })]).toEqual([0x3f, 0x82]);
  });

  test("a result set's flush", () => {
    const path = join(tempDir(), 'a.frs');
    using set = createResultSet({ codec: textCodec });
    set.add('a');
    set.finalize();
    set.flush(path);
    using saved = openResultSet(path, { codec: textCodec });
    expect([...saved]).toEqual(['a']);
  });

  test('normaliser', () => {
    expect(normaliser(['nodashes'])('a-b')).toBe('ab');
  });

  test("an XML index's keys", () => {
    using db = openXmlDatabase(':memory:', { defineNames: true });
    db.add('<a>one</a>');
    db.add('<a>two</a>');
    db.define({ kind: 'index', name: 'all', components: [{ kind: 'element', name: 'a', key: 1 }] });
    const keys = db.index('all').keys({ reverse: true });
    expect(Array.from(keys, ({ values }) => values)).toEqual([['two'], ['one']]);
  });
});
