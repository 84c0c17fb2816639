import { aBoolean, describeValue, messageOf } from '@kit/internal';
import type { LibraryHandle } from 'koffi';
import { checkArgument, checkOptions, OsError, someSystemText } from '../errors.js';
import { loadKoffi } from './koffi.js';

/** The options of `loadLibrary`. */
export interface LoadLibraryOptions {
  /** Let libraries that are loaded later use this one's symbols. Ignored on Windows. */
  global?: boolean;
}

/** The type of a native function for which none is given. */
export type NativeFunction = (...args: unknown[]) => unknown;

/** A shared library that is loaded. */
export interface NativeLibrary extends Disposable {
  readonly name: string;
  /**
   * The function with this C prototype, such as `double pow(double, double)`, if there is one.
   * Nothing can check the prototype against the library: a wrong one can crash the process.
   */
  getFunction<Signature extends (...args: never[]) => unknown = NativeFunction>(
    prototype: string,
  ): Signature | undefined;
  /** Unloads the library. Its functions throw from then on. */
  close(): void;
}

// What glibc, musl, macOS and Windows say.
const NOT_THERE = /no such file|could not be found|not found|does not exist/i;

/** Loads a shared library, by its path or by a name that the system looks up. Needs `koffi`. */
export function loadLibrary(name: string, options: LoadLibraryOptions = {}): NativeLibrary {
  checkArgument('name', name, someSystemText);
  checkOptions('loadLibrary', options, { global: aBoolean });
  const koffi = loadKoffi(`load ${name}`);
  try {
    return new Library(name, koffi.load(name, { global: options.global ?? false }));
  } catch (cause) {
    const reason = messageOf(cause).replace(/^Failed to load shared library: /, '');
    const code = NOT_THERE.test(reason) ? 'NOT_FOUND' : 'BAD_LIBRARY';
    throw new OsError(code, `cannot load ${name}: ${reason}`, { cause });
  }
}

class Library implements NativeLibrary {
  readonly name: string;
  readonly #handle: LibraryHandle;
  #isClosed = false;
  #callsUnderWay = 0;

  constructor(name: string, handle: LibraryHandle) {
    this.name = name;
    this.#handle = handle;
  }

  getFunction<Signature>(prototype: string): Signature | undefined {
    checkArgument('prototype', prototype, someSystemText);
    this.#checkOpen();
    try {
      return this.#guarded(this.#handle.func(prototype)) as Signature;
    } catch (cause) {
      if (messageOf(cause).startsWith('Cannot find function')) {
        return undefined;
      }
      const expected = 'a C prototype such as "double cos(double)"';
      const message = `${describeValue(prototype)} is not ${expected}: ${messageOf(cause)}`;
      throw new OsError('INVALID_ARGUMENT', message, { cause });
    }
  }

  close(): void {
    if (!this.#isClosed) {
      this.#isClosed = true;
      this.#unloadIfUnused();
    }
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** A call into a library that has been unloaded would crash the process. */
  #guarded(native: NativeFunction): NativeFunction {
    return (...args) => {
      this.#checkOpen();
      this.#callsUnderWay++;
      try {
        return native(...args);
      } finally {
        this.#callsUnderWay--;
        this.#unloadIfUnused();
      }
    };
  }

  /** A callback may close the library whose code is still on the stack. */
  #unloadIfUnused(): void {
    if (this.#isClosed && this.#callsUnderWay === 0) {
      this.#handle.unload();
    }
  }

  #checkOpen(): void {
    if (this.#isClosed) {
      throw new OsError('CLOSED', `the library ${this.name} is closed`);
    }
  }
}
