import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { canMount, coded, isWindows, seeded, tempDir } from '@kit/internal/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as os from '../src/index.js';
import { afterMounting, DIST } from './support.js';

const GENERATOR = '/usr/lib/systemd/user-environment-generators/30-systemd-environment-d-generator';
const PAM_ENV = '/usr/lib/x86_64-linux-gnu/security/pam_env.so';
const OWN_FILE = 'home/environment.d/99-kit.conf';

/** A machine whose /etc, /run and home are folders of the test's. */
function machine(files = {}, systemd = { 'run/systemd/system/': '' }) {
  const root = tempDir({ 'etc/': '', 'run/': '', 'home/': '', ...systemd, ...files });
  const setUp = `mount --bind ${root}/etc /etc && mount --bind ${root}/run /run`;
  const env = { PATH: '/usr/bin:/bin', XDG_CONFIG_HOME: `${root}/home`, OUTER: 'outer' };
  const prelude = `const user = { scope: 'user' }, system = { scope: 'system' };`;
  return {
    root,
    run: (body) => afterMounting(setUp, prelude + body, { env }),
    read: (name) => readFileSync(`${root}/${name}`, 'latin1'),
    /** What systemd would give a new session. It prints assignments that a shell can read. */
    session(names) {
      const { stdout } = spawnSync(GENERATOR, { env, encoding: 'utf8' });
      const stored = new Map(stdout.split('\n').map((line) => line.split(/=(.*)/s)));
      const unquote = (text) =>
        text?.replace(/^"(.*)"$/s, (_, inner) =>
          inner.replace(/\\(.)/g, (_, next) => ({ n: '\n', t: '\t', r: '\r' })[next] ?? next),
        );
      return names.map((name) => unquote(stored.get(name)) ?? null);
    },
  };
}

describe('the process scope', () => {
  test('sets what a child sees, and deletes it', () => {
    os.setEnv('KIT_TEST', 'a=é');
    expect(os.getEnv('KIT_TEST')).toBe('a=é');
    const child = os.runCommandSync([process.execPath, '-p', 'process.env.KIT_TEST']);
    expect(child.stdout).toBe('a=é\n');
    expect([os.deleteEnv('KIT_TEST'), os.deleteEnv('KIT_TEST')]).toEqual([true, false]);
    expect([os.getEnv('KIT_TEST'), os.getEnv('constructor')]).toEqual([undefined, undefined]);
  });

  test('refuses what process.env would cut or turn into text', () => {
    for (const [name, value] of [
      ['A=B', 'c'],
      ['', 'c'],
      ['A', 'b\0c'],
      ['A', undefined],
    ]) {
      expect(() => os.setEnv(name, value)).toThrow(coded('INVALID_ARGUMENT'));
    }
  });
});

test.skipIf(isWindows)('a system with no permanent scopes says so', () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  onTestFinished(() => platform.mockRestore());
  expect(() => os.getEnv('A', { scope: 'user' })).toThrow(coded('UNSUPPORTED', 'profile'));
});

describe.runIf(canMount())('the user scope', () => {
  test.runIf(existsSync(GENERATOR))('systemd reads every value as it was given', () => {
    const random = seeded(1);
    const alphabet = [...'ab $${}"\'\\`#;=\n\té😀', '$OUTER'];
    const values = Array.from({ length: 60 }, () =>
      Array.from({ length: 1 + random.below(8) }, () => random.pick(alphabet)).join(''),
    );
    const { run, session } = machine();
    const readBack = run(`
      const values = ${JSON.stringify(values)};
      values.forEach((value, index) => os.setEnv('V' + index, value, user));
      return values.map((_, index) => os.getEnv('V' + index, user));`);
    expect(readBack).toEqual(values);
    expect(session(values.map((_, index) => `V${index}`))).toEqual(values);
  });

  test.runIf(existsSync(GENERATOR))(
    'files that people wrote are read as systemd reads them',
    () => {
      const lines = [
        '# A=comment',
        ' A = bare  text  ',
        `B='one "two"' "three\\"\\n" four"five"`,
        'C="first\nD=still C"',
        'E=con\\\ntinued\\ ',
        'F=$A:$OUTER:$NONE:$$',
        ['G=', '{NONE:-$OUTER}', '{A:+set}', '{NONE:+no}', '{A}'].join('$'),
        'H=',
        'I=windows\r',
        'J=old',
      ];
      const { run, session } = machine({
        'home/environment.d/10-a.conf': lines.join('\n'),
        'home/environment.d/20-b.conf': 'J=$J,new\n',
        'home/environment.d/30-c.conf.bak': 'J=ignored\n',
      });
      const names = [...'ABCDEFGHIJ'];
      const seen = run(`return ${JSON.stringify(names)}.map((name) => os.getEnv(name, user))`);
      expect(seen).toEqual(session(names));
      expect(seen.at(-1)).toBe('old,new');
    },
  );

  test('a change is made where the variable is, and keeps every other byte', () => {
    const file = 'home/environment.d/zz.conf';
    const { run, read } = machine({
      [file]: Buffer.from('# caf\xe9\r\nA=1\nB="2\nA=3"\nP=$HOME/bin\nC=4', 'latin1'),
    });
    const seen = run(`
      const raw = { ...user, raw: true };
      os.setEnv('A', 'new', user);
      os.setEnv('P', os.getEnv('P', raw) + ':/opt', raw);
      os.setEnv('N', 'x', user);
      return [os.deleteEnv('C', user), os.deleteEnv('C', user), os.getEnv('N')];`);
    expect(seen).toEqual([true, false, null]);
    expect(read(file)).toBe('# caf\xe9\r\nA="new"\nB="2\nA=3"\nP="$HOME/bin:/opt"\n');
    expect(read(OWN_FILE)).toBe('N="x"\n');
  });

  test('processes that write at once lose nothing', () => {
    const writer = `import('${DIST}').then((os) => { for (let n = 0; n < 10; n++)
      os.setEnv(process.argv[1] + n, 'x', { scope: 'user' }); })`;
    const { run, read } = machine();
    run(`await Promise.all(['A', 'B', 'C'].map((prefix) =>
      os.runCommand([process.execPath, '-e', ${JSON.stringify(writer)}, prefix], { check: true })))`);
    expect(new Set(read(OWN_FILE).trim().split('\n')).size).toBe(30);
  });

  test('refuses what would have no effect, or break the next login', () => {
    const { run, root } = machine();
    const failures = run(`return [['A', ''], ['a b', 'x'], ['A', 'x'.repeat(200000)]]
      .map(([name, value]) => failureOf(() => os.setEnv(name, value, user)).code)`);
    expect(failures).toEqual(['UNSUPPORTED', 'INVALID_ARGUMENT', 'TOO_LARGE']);
    expect(existsSync(`${root}/${OWN_FILE}`)).toBe(false);
    const without = machine({}, {}).run(`return failureOf(() => os.setEnv('A', 'x', user))`);
    expect(without).toEqual(coded('UNSUPPORTED', 'without systemd'));
  });

  test.each(['utf8', 'utf16le'])('a file that the system cannot read is named: %s', (encoding) => {
    const { run } = machine({ [OWN_FILE]: Buffer.from('\ufeffA=1\n', encoding) });
    const failure = run(`return failureOf(() => os.setEnv('A', 'x', user))`);
    expect(failure).toEqual(coded('BAD_ENCODING', OWN_FILE));
  });
});

describe.runIf(canMount())('the system scope', () => {
  test('changes one line of /etc/environment', () => {
    const { run, read } = machine({ 'etc/environment': '# note\nexport A=1\nB=2\nA=3\nC=4' });
    const seen = run(`
      const before = os.getEnv('A', system);
      os.setEnv('B', 'two words', system);
      os.setEnv('D', '', system);
      return [before, os.deleteEnv('A', system), os.getEnv('A', system), os.getEnv('D', system)];`);
    expect(seen).toEqual(['3', true, null, '']);
    expect(read('etc/environment')).toBe('# note\nB="two words"\nC=4\nD=""\n');
  });

  test.runIf(existsSync(PAM_ENV))(
    'agrees with PAM on what it wrote, and on what it did not',
    () => {
      const { run } = machine({
        'etc/environment': `export A='single'\n  B="cut # here"\nC=con\\\ntinued\n#D=no\nE=a=b\n`,
        'etc/pam.d/kit': `session required ${PAM_ENV}\n`,
        'etc/security/pam_env.conf': '',
      });
      const [ours, pams] = run(`
      os.setEnv('F', " it's é; a=b ", system);
      const { default: koffi } = await import('${createRequire(import.meta.url).resolve('koffi')}');
      const pam = koffi.load('libpam.so.0');
      const handle = [null];
      pam.func('int pam_start(str, str, void *, _Out_ void **)')('kit', 'root', Buffer.alloc(16), handle);
      pam.func('int pam_open_session(void *, int)')(handle[0], 0);
      const pamValue = pam.func('const char *pam_getenv(void *, str)');
      const names = [...'ABCDEF'];
      return [names.map((name) => os.getEnv(name, system)), names.map((name) => pamValue(handle[0], name))];
    `);
      expect(ours).toEqual(pams);
      expect(pams.at(-1)).toBe(" it's é; a=b ");
    },
  );

  test('refuses a value that the file cannot hold', () => {
    const { run, read } = machine({ 'etc/environment': 'A=1\n' });
    const codes = run(`return ['x\\nLD_PRELOAD=y', 'a#b', 'a"b', '$X', 'x'.repeat(9000)]
      .map((value) => failureOf(() => os.setEnv('A', value, system)).code)`);
    expect(codes).toEqual([...Array(4).fill('UNSUPPORTED'), 'TOO_LARGE']);
    expect(read('etc/environment')).toBe('A=1\n');
  });

  test('says when it may not write', () => {
    const failure = machine().run(`
      os.runCommandSync('mount -o remount,bind,ro /etc', { check: true });
      return failureOf(() => os.setEnv('A', 'x', system));`);
    expect(failure).toEqual(coded('ACCESS_DENIED', 'cannot set the system variable A'));
  });
});
