import { spawnSync } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { runSync } from '@kit/internal';
import { canMount, coded, isLinux, isWindows, tempDir } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { findId } from '../src/host.js';
import * as os from '../src/index.js';
import { cpuQuota, memoryLimit } from '../src/process/cgroup.js';
import { afterMounting, DIST, outputOf, program, resultOf } from './support.js';

const run = (body, options) => resultOf([process.execPath, ...program(body)], options);

describe('the host', () => {
  test.runIf(isLinux)('has the name that uname gives', () => {
    expect(os.hostName()).toBe(outputOf('uname', '-n'));
  });

  test('has one id in every process, and another for each application', async () => {
    const id = await os.hostId();
    expect(id).toMatch(/^[\da-f]{32}$/);
    expect(run('return os.hostIdSync()')).toBe(id);
    expect(await os.hostId({ application: 'mail' })).not.toBe(id);
  });

  test.runIf(canMount())('hashes its machine id, or without one its name', () => {
    const hashOf = (secret) => createHmac('sha256', secret).digest('hex').slice(0, 32);
    const idWith = (content) => {
      const etc = tempDir({ 'machine-id': content });
      const setUp = `mount --bind ${etc} /etc && mount -t tmpfs none /var/lib`;
      return afterMounting(setUp, 'return os.hostId()');
    };
    expect(idWith(`${'5a'.repeat(16)}\n`)).toBe(hashOf('5a'.repeat(16)));
    expect(idWith('uninitialized\n')).toBe(hashOf(os.hostName()));
  });

  test('is identified from what reg and ioreg print', () => {
    const id = '0a1b2c3d-0000-4111-8222-333344445555';
    const reg = `\r\nHKEY_LOCAL_MACHINE\\X\r\n    MachineGuid    REG_SZ    ${id}\r\n`;
    const ioreg = `{\n  "Other" = "${os.newGuid()}"\n  "IOPlatformUUID" = "${id.toUpperCase()}"\n}`;
    expect([findId(reg, 'MachineGuid'), findId(ioreg, 'IOPlatformUUID')]).toEqual([id, id]);
    expect(findId('', 'MachineGuid')).toBeUndefined();
  });
});

describe('the program', () => {
  test('is the script that was started', () => {
    const source = `import * as os from '${DIST}';
      console.log(JSON.stringify([os.programName(), os.programPath()]));`;
    const root = tempDir({ 'my.tool.mjs': source });
    const seen = resultOf([process.execPath, 'my.tool.mjs', '-e'], { cwd: root });
    expect(seen).toEqual(['my.tool', join(root, 'my.tool.mjs')]);
  });

  test('is Node when there is no script, whatever the arguments', () => {
    const seen = resultOf([process.execPath, ...program('return os.programPath()'), 'data.txt']);
    expect(seen).toBe(process.execPath);
  });
});

describe('directories', () => {
  // Windows lets no one rename or remove it.
  test.skipIf(isWindows)(
    'the current one can be set, and is followed through a rename and a removal',
    () => {
      const root = tempDir({ 'a/': '', file: '' });
      const seen = run(`
      const fs = await import('node:fs');
      const bad = ['missing', 'file', 'a\\0b'].map((name) =>
        failureOf(() => os.setCurrentDir('${root}/' + name)).code);
      os.setCurrentDir('${root}/a');
      const before = [os.currentDir(), process.cwd()];
      fs.renameSync('${root}/a', '${root}/b');
      const after = os.currentDir();
      fs.rmdirSync('${root}/b');
      return [bad, before, after, failureOf(os.currentDir).code];
    `);
      expect(seen).toEqual([
        ['NOT_FOUND', 'NOT_A_DIRECTORY', 'INVALID_ARGUMENT'],
        [`${root}/a`, `${root}/a`],
        `${root}/b`,
        'NOT_FOUND',
      ]);
    },
  );

  test.skipIf(isWindows)('the temporary one is a real path, or an error that names it', () => {
    const root = tempDir({ 'real/': '', link: '-> real', file: '' });
    const withTemp = (name, body) => run(body, { env: { TMPDIR: `${root}/${name}` } });
    expect(withTemp('link/', 'return os.tempDir()')).toBe(`${root}/real`);
    expect(withTemp('gone', 'return failureOf(os.tempDir)')).toEqual(coded('NOT_FOUND', 'gone'));
    expect(withTemp('file', 'return failureOf(os.tempDir)')).toEqual(coded('NOT_A_DIRECTORY'));
  });
});

describe('the user', () => {
  test.runIf(isLinux)('is who id says', () => {
    const [name, uid] = [outputOf('id', '-un'), Number(outputOf('id', '-u'))];
    expect(os.currentUser()).toMatchObject({ name, uid });
  });

  test.runIf(canMount())('may have no account', () => {
    const asStranger = ['unshare', '--map-user=54321', '--map-group=54321', process.execPath];
    const userWith = (env) =>
      resultOf([...asStranger, ...program('return os.currentUser()')], {
        env: { PATH: '/usr/bin:/bin', ...env },
      });
    expect(userWith({})).toEqual({ name: '54321', uid: 54321, gid: 54321 });
    expect(userWith({ USER: 'app', HOME: '/srv' })).toMatchObject({ name: 'app', home: '/srv' });
  });
});

describe('usable resources', () => {
  const V2 = '30 1 0:26 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw\n';
  const limitsOf = (files) => {
    const root = tempDir(files);
    return [runSync(cpuQuota(root)), runSync(memoryLimit(root))];
  };

  test('the tightest of a version 2 group and its parents applies', () => {
    const limits = limitsOf({
      'proc/self/cgroup': '0::/pods/a:b\n',
      'proc/self/mountinfo': V2,
      'sys/fs/cgroup/pods/cpu.max': '150000 100000\n',
      'sys/fs/cgroup/pods/memory.max': '4096000\n',
      'sys/fs/cgroup/pods/a:b/cpu.max': 'max 100000\n',
      'sys/fs/cgroup/pods/a:b/memory.max': 'max\n',
      'sys/fs/cgroup/pods/a:b/memory.high': '2048000\n',
    });
    expect(limits).toEqual([1.5, 2048000]);
  });

  test('a version 1 container sees only its own group, at the top', () => {
    const limits = limitsOf({
      'proc/self/cgroup': '5:cpuset:/\n4:memory:/docker/ab\n2:cpu,cpuacct:/docker/ab\n',
      'proc/self/mountinfo':
        '31 1 0:27 /docker/ab /cg/cpu ro - cgroup cgroup rw,cpu,cpuacct\n' +
        '32 1 0:28 /docker/ab /cg/memory ro master:1 - cgroup cgroup rw,memory\n',
      'cg/cpu/cpu.cfs_quota_us': '25000\n',
      'cg/cpu/cpu.cfs_period_us': '100000\n',
      'cg/memory/memory.limit_in_bytes': '9223372036854771712\n',
      'cg/memory/memory.stat': 'cache 1\nhierarchical_memory_limit 1000000\n',
    });
    expect(limits).toEqual([0.25, 1000000]);
  });

  test('without limits, or without /proc, there are none', () => {
    const none = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
    const unlimited = { 'sys/fs/cgroup/cpu.max': 'max 100000\n', 'proc/self/mountinfo': V2 };
    expect(limitsOf({ ...unlimited, 'proc/self/cgroup': '0::/\n' })).toEqual(none);
    expect(limitsOf({})).toEqual(none);
    expect(os.usableMemory()).toBeLessThanOrEqual(totalmem());
  });

  test.runIf(isLinux)('a process tied to one CPU has one', () => {
    const cpu = readFileSync('/proc/self/status', 'utf8').match(/Cpus_allowed_list:\s*(\d+)/)[1];
    const tied = ['taskset', '-c', cpu, process.execPath, ...program('return os.usableCpus()')];
    expect(resultOf(tied)).toBe(1);
  });

  test.runIf(canMount())('a tenth of a CPU is still one, and the memory is the limit', () => {
    const groups = tempDir({ 'cpu.max': '10000 100000\n', 'memory.max': '536870912\n' });
    const proc = tempDir({
      'self/cgroup': '0::/\n',
      'self/mountinfo': V2.replace('/sys/fs/cgroup', groups),
    });
    const body = 'return [os.usableCpus(), os.usableMemory()]';
    expect(afterMounting(`mount --bind ${proc} /proc`, body)).toEqual([1, 536870912]);
  });
});

describe('clocks and random bytes', () => {
  test.runIf(isLinux)('the clock agrees with date', () => {
    const before = os.clockTime();
    const between = Number(outputOf('date', '+%s%3N'));
    expect(between).toBeGreaterThanOrEqual(before);
    expect(between).toBeLessThanOrEqual(os.clockTime());
  });

  test('the monotonic clock counts milliseconds', () => {
    const before = os.monotonicTime();
    const between = Number(process.hrtime.bigint()) / 1e6;
    expect(between).toBeGreaterThanOrEqual(before - 0.001);
    expect(between).toBeLessThanOrEqual(os.monotonicTime() + 0.001);
  });

  test('random bytes fill any size, past the 64 KiB of getRandomValues', () => {
    expect(new Set(os.randomBytes(100_000).subarray(-20_000)).size).toBe(256);
    expect(os.randomBytes(0)).toHaveLength(0);
    for (const size of [-1, 1.5, 2 ** 31, '4']) {
      expect(() => os.randomBytes(size)).toThrow(coded('INVALID_ARGUMENT', 'size'));
    }
  });
});

describe('GUIDs', () => {
  const KNOWN = 'fae04ec0-301f-11d3-bf4b-00c04f79efbc';

  test('are new each time, and of version 4', () => {
    const guids = Array.from({ length: 1000 }, os.newGuid);
    expect(new Set(guids).size).toBe(1000);
    expect(guids.filter((guid) => !/^.{14}4.{4}[89ab].{16}$/.test(guid))).toEqual([]);
  });

  test('are read in any case, with or without braces', () => {
    expect(os.parseGuid(` {${KNOWN.toUpperCase()}} `)).toBe(KNOWN);
    expect([`{${KNOWN}`, `${KNOWN}0`, ''].map(os.parseGuid)).toEqual(Array(3).fill(undefined));
  });

  test('a registry asks itself, then its parent, then makes one and keeps it', () => {
    const parent = new os.GuidRegistry({ shared: KNOWN, hidden: KNOWN });
    const own = os.newGuid();
    const registry = new os.GuidRegistry({ hidden: `{${own}}` }, { parent });
    expect([registry.guid('shared'), registry.guid('hidden')]).toEqual([KNOWN, own]);
    expect(registry.get('constructor')).toBeUndefined();
    const made = registry.guid('__proto__');
    expect(registry.guid('__proto__')).toBe(made);
    expect(parent.get('__proto__')).toBeUndefined();
    expect(registry.guid()).not.toBe(registry.guid(''));
    const reloaded = new os.GuidRegistry(JSON.parse(JSON.stringify(registry)));
    expect(Object.entries(reloaded.toJSON())).toEqual([
      ['hidden', own],
      ['__proto__', made],
    ]);
    expect([registry.delete('hidden'), registry.get('hidden')]).toEqual([true, KNOWN]);
    expect(() => registry.set('a', 'nonsense')).toThrow(coded('INVALID_ARGUMENT', '"a"'));
    expect(() => new os.GuidRegistry(new Map())).toThrow(coded('INVALID_ARGUMENT'));
  });
});

describe('code pages', () => {
  const SAMPLES = [
    [437, 'CP437', 'Ünïcode ░▒▓ ½ ß'],
    [932, 'CP932', '日本語のﾃｷｽﾄ ①髙'],
    [936, 'CP936', '简体中文，测试'],
    [950, 'CP950', '繁體中文，許功蓋'],
    [1252, 'CP1252', '“café” – €5 œ'],
    [65001, 'UTF-8', 'a😀é'],
    ['utf-16le', 'UTF-16LE', 'a😀é'],
    [1201, 'UTF-16BE', 'a😀é'],
  ];

  test.runIf(isLinux).each(SAMPLES)('%s agrees with iconv both ways', (page, name, text) => {
    const bytes = spawnSync('iconv', ['-f', 'UTF-8', '-t', name], { input: text }).stdout;
    expect(Buffer.from(os.encodeText(text, { encoding: page }))).toEqual(bytes);
    expect(os.decodeText(bytes, { encoding: page })).toBe(text);
    expect(Buffer.from(os.convertText(bytes, page, 'utf-8')).toString()).toBe(text);
  });

  test('nothing is lost without a word', () => {
    const euro = Uint8Array.of(0x80);
    expect(() => os.convertText(euro, 1252, 437)).toThrow(coded('BAD_ENCODING', 'U+20AC'));
    expect([...os.convertText(euro, 1252, 437, { replacement: '?' })]).toEqual([0x3f]);
    expect(() => os.decodeText(Uint8Array.of(0x93), { encoding: 932 })).toThrow(
      coded('BAD_ENCODING'),
    );
    expect(() => os.decodeText(euro, { encoding: 'utf-8' })).toThrow(os.OsError);
    expect(() => os.decodeText(euro, { encoding: 9999 })).toThrow(
      coded('INVALID_ARGUMENT', '9999'),
    );
    expect(() => os.encodeText('a', {})).toThrow(coded('INVALID_ARGUMENT', 'encoding'));
  });
});
