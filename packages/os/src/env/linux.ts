import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { describeValue } from '@kit/internal';
import { OsError } from '../errors.js';
import {
  expandReferences,
  pamAssignments,
  quoteForSystemd,
  systemdAssignments,
} from './assignments.js';
import { SettingsFile, whileLocked } from './settings-file.js';
import type { VariableStore } from './store.js';

// Linux starts no program that has a longer variable, so one would break every later session.
const LONGEST_VARIABLE = 128 * 1024 - 2;

function checkStorable(name: string, value: string, longest: number): void {
  if (!/^[A-Za-z_]\w*$/.test(name)) {
    const rule = 'a permanent name has only ASCII letters, digits and "_", and no digit first';
    throw new OsError('INVALID_ARGUMENT', `cannot keep ${describeValue(name)}: ${rule}`);
  }
  if (Buffer.byteLength(name + value) > longest) {
    throw new OsError(
      'TOO_LARGE',
      `cannot keep ${name}: with its value it passes ${longest} bytes`,
    );
  }
}

function userDirectory(): string {
  const configured = process.env.XDG_CONFIG_HOME;
  return `${configured?.startsWith('/') ? configured : `${homedir()}/.config`}/environment.d`;
}

function userFiles(): SettingsFile[] {
  const directory = userDirectory();
  const names = existsSync(directory) ? readdirSync(directory) : [];
  return names
    .filter((name) => name.endsWith('.conf') && !name.startsWith('.'))
    .sort()
    .map((name) => new SettingsFile(`${directory}/${name}`, systemdAssignments));
}

// It sorts after 99-environment.conf, which is /etc/environment, so the user's value wins.
const OWN_FILE = '99-kit.conf';

export const userFileStore: VariableStore = {
  get(name, raw) {
    const values = new Map<string, string>();
    const lookUp = (other: string): string | undefined =>
      values.get(other) ?? (Object.hasOwn(process.env, other) ? process.env[other] : undefined);
    for (const { name: each, value } of userFiles().flatMap((file) => file.assignments)) {
      const expanded = raw ? value : expandReferences(value, lookUp);
      if (expanded.length > LONGEST_VARIABLE) {
        throw new OsError('TOO_LARGE', `the user variable ${each} grows past the system's limit`);
      }
      values.set(each, expanded);
    }
    return values.get(name);
  },
  set(name, value, raw) {
    checkStorable(name, value, LONGEST_VARIABLE);
    if (!existsSync('/run/systemd/system')) {
      const reason = "without systemd, Linux keeps no user variables; use the shell's profile";
      throw new OsError('UNSUPPORTED', `cannot keep ${name}: ${reason}`);
    }
    if (value === '') {
      throw new OsError('UNSUPPORTED', `cannot keep ${name}: systemd ignores an empty value`);
    }
    const directory = userDirectory();
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    whileLocked(`${directory}/.kit.lock`, () => {
      const file =
        userFiles().findLast((each) => each.find(name)) ??
        new SettingsFile(`${directory}/${OWN_FILE}`, systemdAssignments);
      file.assign(name, quoteForSystemd(raw ? value : value.split('$').join('$$')));
    });
  },
  delete(name) {
    if (!userFiles().some((file) => file.find(name))) {
      return false;
    }
    return whileLocked(`${userDirectory()}/.kit.lock`, () => {
      const removals = userFiles().map((file) => file.remove(name));
      return removals.includes(true);
    });
  },
};

const SYSTEM_FILE = '/etc/environment';
const SYSTEM_LOCK = '/etc/.environment.lock';

// PAM's line buffer holds 8,192 bytes.
const LONGEST_PAM_VARIABLE = 8000;

const systemFile = (): SettingsFile => new SettingsFile(SYSTEM_FILE, pamAssignments);

export const systemFileStore: VariableStore = {
  get: (name) => systemFile().find(name)?.value,
  set(name, value) {
    checkStorable(name, value, LONGEST_PAM_VARIABLE);
    // PAM has no escapes, and systemd and some shells read the same file by other rules.
    const [unsafe] = value.match(/["#$\\`\r\n]/) ?? [];
    if (unsafe) {
      const reason = `${SYSTEM_FILE} has no way to hold ${describeValue(unsafe)}`;
      throw new OsError('UNSUPPORTED', `cannot keep ${name}: ${reason}`);
    }
    whileLocked(SYSTEM_LOCK, () => systemFile().assign(name, `"${value}"`));
  },
  delete(name) {
    const isThere = systemFile().find(name) !== undefined;
    return isThere && whileLocked(SYSTEM_LOCK, () => systemFile().remove(name));
  },
};
