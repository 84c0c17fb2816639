import { OsError } from '../errors.js';
import { wideText, windowsFunction } from '../native/windows.js';
import type { VariableStore } from './store.js';

// The predefined handles are negative 32-bit numbers, widened with their sign.
const KEYS = {
  user: { root: 0x80000001 | 0, path: 'Environment' },
  system: {
    root: 0x80000002 | 0,
    path: 'SYSTEM\\CurrentControlSet\\Control\\Session Manager\\Environment',
  },
};

const GET_VALUE = `int32_t __stdcall RegGetValueW(intptr_t key, str16 path, str16 name,
  uint32_t flags, void *type, void *data, void *size)`;
const SET_VALUE = `int32_t __stdcall RegSetKeyValueW(intptr_t key, str16 path, str16 name,
  uint32_t type, void *data, uint32_t size)`;
const DELETE_VALUE = 'int32_t __stdcall RegDeleteKeyValueW(intptr_t key, str16 path, str16 name)';
const EXPAND = 'uint32_t __stdcall ExpandEnvironmentStringsW(str16 from, void *to, uint32_t size)';
const BROADCAST = `intptr_t __stdcall SendMessageTimeoutW(intptr_t window, uint32_t message,
  uintptr_t first, str16 second, uint32_t flags, uint32_t timeout, void *result)`;

const REG_SZ = 1;
const REG_EXPAND_SZ = 2;
const EITHER_TEXT_UNEXPANDED = 0x10000006;
const ERROR_FILE_NOT_FOUND = 2;
const ERROR_ACCESS_DENIED = 5;
const HWND_BROADCAST = 0xffff;
const WM_SETTINGCHANGE = 0x1a;
const SMTO_ABORTIFHUNG = 2;
const WAIT_FOR_EACH_WINDOW = 1000;

/** In characters, with the NUL that ends it. */
const LONGEST_VALUE = 32_768;

export function registryStore(scope: 'user' | 'system'): VariableStore {
  const { root, path } = KEYS[scope];

  /** Gives `false` if there is no such value. */
  function call(prototype: string, name: string, ...rest: unknown[]): boolean {
    const status = windowsFunction('advapi32.dll', prototype)(root, path, name, ...rest);
    if (status === ERROR_ACCESS_DENIED) {
      throw new OsError('ACCESS_DENIED', `the ${scope} variable ${name} needs an administrator`);
    }
    if (status !== 0 && status !== ERROR_FILE_NOT_FOUND) {
      throw new OsError('IO_ERROR', `Windows gave error ${status} for the variable ${name}`);
    }
    return status === 0;
  }

  return {
    get(name, raw) {
      const data = Buffer.alloc(LONGEST_VALUE * 2);
      const type = new Uint32Array(1);
      if (!call(GET_VALUE, name, EITHER_TEXT_UNEXPANDED, type, data, Uint32Array.of(data.length))) {
        return undefined;
      }
      return raw || type[0] === REG_SZ ? wideText(data) : expand(wideText(data));
    },
    set(name, value, raw) {
      if (value.length >= LONGEST_VALUE) {
        const message = `the value of ${name} passes Windows' ${LONGEST_VALUE - 1} characters`;
        throw new OsError('TOO_LARGE', message);
      }
      const data = Buffer.from(`${value}\0`, 'utf16le');
      call(SET_VALUE, name, raw ? REG_EXPAND_SZ : REG_SZ, data, data.length);
    },
    delete: (name) => call(DELETE_VALUE, name),
    notify() {
      const send = windowsFunction('user32.dll', BROADCAST);
      const waiting = [SMTO_ABORTIFHUNG, WAIT_FOR_EACH_WINDOW];
      send(HWND_BROADCAST, WM_SETTINGCHANGE, 0, 'Environment', ...waiting, null);
    },
  };
}

function expand(text: string): string {
  const expandInto = windowsFunction('kernel32.dll', EXPAND);
  const length: number = expandInto(text, null, 0);
  const expanded = Buffer.alloc(length * 2);
  expandInto(text, expanded, length);
  return wideText(expanded);
}
