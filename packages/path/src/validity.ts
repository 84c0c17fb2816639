import { describeValue } from '@kit/internal';
import { pathToBytes, SURROGATE_FOR_NO_BYTE } from './bytes.js';
import { requireString } from './errors.js';
import { componentsOf, rootLength, type Syntax } from './syntax.js';

/** Whether a file could have a name. Single file systems may allow less. */
export interface ValidityRules {
  /** True if {@link nameProblem} finds nothing. */
  readonly isValidName: (name: string) => boolean;
  /**
   * Says why one component cannot name a file, or gives `undefined`.
   *
   * @example
   * win32.nameProblem('aux.txt') // '"aux.txt" is reserved for a device'
   */
  readonly nameProblem: (name: string) => string | undefined;
  /**
   * The same for each name in a path, and for its length: 4,095 bytes, or under Windows rules the
   * 259 characters that every program accepts, and 32,767 after `\\?\`.
   */
  readonly pathProblem: (path: string) => string | undefined;
}

const LONGEST_NAME = 255;
const LONGEST_POSIX_PATH = 4095;
const LONGEST_WINDOWS_PATH = 259;
const LONGEST_PREFIXED_PATH = 32_767;

// An extension, or spaces before it, do not stop a name from meaning the device.
const DEVICE_NAME = /^(?:CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(?:COM|LPT)[1-9¹²³]) *(?:\.|$)/i;
// biome-ignore lint/suspicious/noControlCharactersInRegex: Windows forbids exactly these.
const FORBIDDEN_ON_WINDOWS = /[\0-\x1f"*/:<>?\\|]/;
const FORBIDDEN_ON_POSIX = /[\0/]/;

export function isDeviceName(name: string): boolean {
  return DEVICE_NAME.test(name);
}

export function validityRules(syntax: Syntax): ValidityRules {
  const unit = syntax.isWindows ? 'characters' : 'bytes';
  const lengthOf = (text: string): number => (syntax.isWindows ? text : pathToBytes(text)).length;

  function faultOf(name: string): string | undefined {
    if (name === '' || name === '.' || name === '..') {
      return 'is not a name';
    }
    const forbidden = syntax.isWindows
      ? FORBIDDEN_ON_WINDOWS.exec(name)
      : (FORBIDDEN_ON_POSIX.exec(name) ?? SURROGATE_FOR_NO_BYTE.exec(name));
    if (forbidden) {
      return `holds the character ${describeValue(forbidden[0])}`;
    }
    if (lengthOf(name) > LONGEST_NAME) {
      return `is longer than ${LONGEST_NAME} ${unit}`;
    }
    if (syntax.isWindows && isDeviceName(name)) {
      return 'is reserved for a device';
    }
    if (syntax.isWindows && (name.endsWith('.') || name.endsWith(' '))) {
      return 'ends in a dot or a space, which Windows drops';
    }
    return undefined;
  }

  function nameProblem(name: string): string | undefined {
    requireString(name, 'name');
    const fault = faultOf(name);
    return fault && `${describeValue(name)} ${fault}`;
  }

  function pathProblem(path: string): string | undefined {
    requireString(path, 'path');
    if (path === '') {
      return 'the path is empty';
    }
    const isLetter = syntax.driveLength(path) === 2 && path[1] === ':';
    if (isLetter && !/^[a-z]/i.test(path)) {
      return `${describeValue(path.slice(0, 2))} is not a drive`;
    }
    for (const name of componentsOf(syntax, path.slice(rootLength(syntax, path)))) {
      const problem = name === '.' || name === '..' ? undefined : nameProblem(name);
      if (problem) {
        return problem;
      }
    }
    const longest = longestPath(path);
    return lengthOf(path) > longest ? `the path is longer than ${longest} ${unit}` : undefined;
  }

  function longestPath(path: string): number {
    if (!syntax.isWindows) {
      return LONGEST_POSIX_PATH;
    }
    return path.startsWith('\\\\?\\') ? LONGEST_PREFIXED_PATH : LONGEST_WINDOWS_PATH;
  }

  return { isValidName: (name) => nameProblem(name) === undefined, nameProblem, pathProblem };
}
