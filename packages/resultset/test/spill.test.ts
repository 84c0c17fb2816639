import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  canMount,
  coded,
  isLinux,
  otherDisk,
  runNode,
  script,
  startNode,
  tempDir,
} from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { textCodec } from '../src/index.js';
import { ENTRY, filled, finalized, labels, openIn, shuffled } from './support.js';

const words = labels(60_000);

function spilled(options = {}) {
  const folder = tempDir();
  const all = { codec: textCodec, memoryLimit: 100_000, tempDir: folder, ...options };
  return { set: filled(shuffled(words), all), folder };
}

function flipByte(path, at) {
  const bytes = readFileSync(path);
  bytes[at] ^= 1;
  writeFileSync(path, bytes);
}

describe.runIf(isLinux)('spill files', () => {
  test('they are private, have no name, and go on close or reset', () => {
    for (const ending of ['close', 'reset']) {
      const { set, folder } = spilled();
      expect(openIn(folder).map((path) => statSync(path).mode & 0o777)).toEqual([0o600]);
      set.finalize();
      expect([openIn(folder).length, readdirSync(folder)]).toEqual([1, []]);
      set[ending]();
      expect(openIn(folder)).toEqual([]);
    }
  });

  test('more than 1,200 runs merge through two files', () => {
    const { set, folder } = spilled({ memoryLimit: 1500 });
    const counts = new Set();
    set.finalize({ onProgress: () => counts.add(openIn(folder).length) });
    expect(Math.max(...counts)).toBe(2);
    expect([...set]).toEqual(words);
  });

  describe.each([false, true])('encrypted: %s', (encryptTemp) => {
    test('entries can be read in them only if they are not encrypted', () => {
      const { set, folder } = spilled({ encryptTemp });
      const showsEntries = () => readFileSync(openIn(folder)[0]).includes('00000000');
      expect(showsEntries()).toBe(!encryptTemp);
      set.finalize();
      expect(showsEntries()).toBe(!encryptTemp);
      expect([...set]).toEqual(words);
    });

    test.each([
      ['a changed byte', (path) => flipByte(path, 500_000)],
      ['a lost run', (path) => truncateSync(path, statSync(path).size - 60_000)],
    ])('%s is an error, before or after the merge', (_, damage) => {
      for (const isMerged of [false, true]) {
        const { set, folder } = spilled({ encryptTemp });
        if (isMerged) {
          set.finalize();
        }
        damage(openIn(folder)[0]);
        expect(() => [set.finalize(), ...set]).toThrow(coded('CORRUPT', folder));
        expect(() => set.first()).toThrow(coded('FAILED', 'damaged'));
        expect(openIn(folder)).toEqual([]);
      }
    });
  });

  test.each(['finalize', 'finalizeAsync'])('a cancelled %s frees them', async (form) => {
    const { set, folder } = spilled();
    await expect(async () => set[form]({ signal: AbortSignal.abort('early') })).rejects.toBe(
      'early',
    );
    const controller = new AbortController();
    const onProgress = ({ done }) => done > 30_000 && controller.abort('late');
    const options = { signal: controller.signal, onProgress };
    await expect(async () => set[form](options)).rejects.toBe('late');
    expect(openIn(folder)).toEqual([]);
    expect(() => set.size).toThrow(coded('FAILED', 'late'));
    set.reset();
    expect(set.finalize()).toBe(0);
  });

  test('so does closing in mid-merge', async () => {
    const { set, folder } = spilled();
    const onProgress = ({ done }) => done > 30_000 && set.close();
    await expect(set.finalizeAsync({ onProgress })).rejects.toThrow(coded('CLOSED'));
    expect(openIn(folder)).toEqual([]);
  });

  test('so does a comparison that throws, in a spill or in a merge', () => {
    for (const goOn of [(set) => words.map((word) => set.add(word)), (set) => set.finalize()]) {
      let isBroken = false;
      const compare = (a, b) => (isBroken ? JSON.parse('{') : a - b);
      const { set, folder } = spilled({ compare });
      isBroken = true;
      expect(() => goOn(set)).toThrow(SyntaxError);
      expect(openIn(folder)).toEqual([]);
    }
  });

  test('a look-up on disk reads a number of blocks that grows with the logarithm', () => {
    const set = finalized(labels(1_000_000), { codec: textCodec, memoryLimit: 1, inOrder: true });
    const bytesRead = () => Number(readFileSync('/proc/thread-self/io', 'utf8').match(/\d+/)[0]);
    const before = bytesRead();
    expect(set.find('000000765432')).toBe('000000765432');
    const blocks = (bytesRead() - before) / 32_768;
    expect(blocks).toBeGreaterThan(5);
    expect(blocks).toBeLessThan(13);
  });
});

test('a killed process leaves none', async () => {
  const folder = tempDir();
  const program = `
    import { createResultSet, numberCodec } from '${ENTRY}';
    const set = createResultSet({ codec: numberCodec, memoryLimit: 10000, tempDir: '.' });
    for (let count = 0; ; count++) {
      set.add(-count);
      if (count === 10000) console.log('spilled');
    }`;
  const child = await startNode(script(program), { cwd: folder });
  await child.kill();
  expect(readdirSync(folder)).toEqual([]);
});

test('a missing folder is named', () => {
  const options = { codec: textCodec, memoryLimit: 1000, tempDir: join(tempDir(), 'gone') };
  expect(() => filled(words, options)).toThrow(coded('NOT_FOUND', 'gone'));
});

test.runIf(canMount())('a full disk is an error, and its space comes back', async () => {
  const disk = await otherDisk();
  const { set } = spilled({ tempDir: disk });
  expect(() => set.finalize()).toThrow(coded('DISK_FULL'));
  writeFileSync(join(disk, 'room'), Buffer.alloc(1_000_000));
  expect(readdirSync(disk)).toEqual(['room']);
});

test.runIf(isLinux)('1 GB sorts as sort(1) has it, with a 64 MB limit in under 200 MB', () => {
  const folder = tempDir();
  const shell = (command) => spawnSync('sh', ['-c', command], { cwd: folder, encoding: 'utf8' });
  const program = `
    import { createCipheriv, createHash } from 'node:crypto';
    import { appendFileSync } from 'node:fs';
    import { createResultSet } from '${ENTRY}';
    const set = createResultSet({ memoryLimit: 64 * 2 ** 20, tempDir: '.', dropDuplicates: false });
    const noise = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
    const lines = Buffer.alloc(100_000);
    for (let batch = 0; batch < 10_000; batch++) {
      lines.latin1Write(noise.update(lines.subarray(0, 75_000)).toString('base64'));
      for (let at = 0; at < lines.length; at += 100) {
        lines[at + 99] = 10;
        set.add(lines.subarray(at, at + 100));
      }
      appendFileSync('input', lines);
    }
    set.finalize();
    const hash = createHash('sha1');
    let at = 0;
    for (const line of set) {
      lines.set(line, at);
      at = (at + 100) % lines.length;
      if (at === 0) hash.update(lines);
    }
    console.log(JSON.stringify([hash.digest('hex'), process.resourceUsage().maxRSS]));`;
  const [hash, kilobytes] = JSON.parse(runNode(script(program), { cwd: folder }).stdout);
  expect(statSync(join(folder, 'input')).size).toBe(1e9);
  expect(shell('LC_ALL=C sort -S 256M -T . input | sha1sum').stdout.slice(0, 40)).toBe(hash);
  expect(kilobytes * 1024).toBeLessThan(200e6);
});
