import { aBoolean, oneOf } from '@kit/internal';
import { attemptSync, checkArgument, checkOptions, OsError, systemText } from '../errors.js';
import { isWindows } from '../system.js';
import { systemFileStore, userFileStore } from './linux.js';
import { aVariableName } from './name.js';
import type { VariableStore } from './store.js';
import { registryStore } from './windows.js';

/** `user` and `system` are permanent, and reach only the sessions that start later. */
export type EnvScope = 'process' | 'user' | 'system';

/** The options of `getEnv`. */
export interface GetEnvOptions {
  /** Default: `process`. */
  scope?: EnvScope;
  /** The value is as it is stored, where `%NAME%` or `$NAME` stands for another variable. */
  raw?: boolean;
}

/** The options of `deleteEnv`. */
export interface DeleteEnvOptions {
  /** Default: `process`. */
  scope?: EnvScope;
  /** On Windows, tell running programs of a permanent change. Default: `true`. */
  notify?: boolean;
}

/** The options of `setEnv`. */
export interface SetEnvOptions extends GetEnvOptions, DeleteEnvOptions {}

const aScope = oneOf(['process', 'user', 'system']);

/** A variable's value in one scope, or `undefined` if it has none. */
export function getEnv(name: string, options: GetEnvOptions = {}): string | undefined {
  checkArgument('name', name, aVariableName);
  checkOptions('getEnv', options, { scope: aScope, raw: aBoolean });
  const { scope = 'process', raw = false } = options;
  return attemptSync(`read the ${scope} variable ${name}`, () => storeOf(scope).get(name, raw));
}

/** Creates or changes a variable, in one scope and no other. */
export function setEnv(name: string, value: string, options: SetEnvOptions = {}): void {
  checkArgument('name', name, aVariableName);
  checkArgument('value', value, systemText);
  checkOptions('setEnv', options, { scope: aScope, raw: aBoolean, notify: aBoolean });
  const { scope = 'process', raw = false, notify = true } = options;
  const store = storeOf(scope);
  attemptSync(`set the ${scope} variable ${name}`, () => store.set(name, value, raw));
  if (notify) {
    store.notify?.();
  }
}

/** Gives `false` if the scope had no such variable. */
export function deleteEnv(name: string, options: DeleteEnvOptions = {}): boolean {
  checkArgument('name', name, aVariableName);
  checkOptions('deleteEnv', options, { scope: aScope, notify: aBoolean });
  const { scope = 'process', notify = true } = options;
  const store = storeOf(scope);
  const existed = attemptSync(`delete the ${scope} variable ${name}`, () => store.delete(name));
  if (existed && notify) {
    store.notify?.();
  }
  return existed;
}

const processStore: VariableStore = {
  get(name) {
    // `process.env` inherits `constructor` and the like.
    const value: unknown = process.env[name];
    return typeof value === 'string' ? value : undefined;
  },
  set(name, value) {
    process.env[name] = value;
  },
  delete(name) {
    const existed = this.get(name, false) !== undefined;
    delete process.env[name];
    return existed;
  },
};

function storeOf(scope: EnvScope): VariableStore {
  if (scope === 'process') {
    return processStore;
  }
  if (isWindows) {
    return registryStore(scope);
  }
  if (process.platform === 'linux') {
    return scope === 'user' ? userFileStore : systemFileStore;
  }
  const reason = "each shell has its own; use the shell's profile";
  throw new OsError('UNSUPPORTED', `this system keeps no ${scope} variables: ${reason}`);
}
