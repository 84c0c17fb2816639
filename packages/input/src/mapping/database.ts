import { describeValue } from '@kit/internal';
import { InputError } from '../errors.js';
import { linesOf } from '../lines.js';
import {
  type Binding,
  isKnownTarget,
  isUsedTarget,
  parseBinding,
  sourceProblem,
  splitPair,
} from './bindings.js';

/** One controller's line in a database of mappings. */
export interface DatabaseEntry {
  readonly guid: string;
  readonly name: string;
  /** As the file has it: `Windows`, `Mac OS X`, `Linux` and so on. */
  readonly platform: string | undefined;
  /** `undefined` where the GUID holds a name instead. Such a line matches no device. */
  readonly vendorId: number | undefined;
  readonly productId: number | undefined;
}

/** Why a line of a database was left out. */
export interface DatabaseProblem {
  readonly line: number;
  readonly message: string;
}

/** The contents of an SDL `gamecontrollerdb.txt`. */
export interface ControllerDatabase {
  readonly entries: readonly DatabaseEntry[];
  /** The lines that were left out, and why. */
  readonly problems: readonly DatabaseProblem[];
}

export interface Entry extends DatabaseEntry {
  readonly version: number;
  readonly bindings: readonly Binding[];
}

export const DATABASE_LIMIT_MIB = 16;
const MOST_PROBLEMS = 1000;
const GUID = /^([0-9a-f]{32}|xinput|hidapi|default)$/;
/** Marks the twin of another line, with A and B placed by their labels instead of their position. */
const BY_LABEL = /^SDL_GAMECONTROLLER_USE_BUTTON_LABELS/i;

/** A GUID is eight little-endian words: bus, checksum, vendor, 0, product, 0, version, driver. */
function idsIn(guid: string): Pick<Entry, 'vendorId' | 'productId' | 'version'> {
  const word = (index: number): number => {
    const digits = guid.slice(4 * index, 4 * index + 4);
    return Number.parseInt(digits.slice(2) + digits.slice(0, 2), 16);
  };
  // SDL wrote DirectInput's own GUIDs before 2.0.6. They end in "PIDVID".
  if (guid.endsWith('504944564944')) {
    return { vendorId: word(0), productId: word(1), version: 0 };
  }
  if (word(3) === 0 && word(5) === 0 && word(2) !== 0) {
    return { vendorId: word(2), productId: word(4), version: word(6) };
  }
  return { vendorId: undefined, productId: undefined, version: 0 };
}

/** Gives the entry, or what is wrong with the line. */
function parseLine(line: string): Entry | string {
  const [first, name = '', ...pairs] = line.split(',');
  const guid = first.trim().toLowerCase();
  if (!GUID.test(guid)) {
    return `expected a GUID of 32 hex digits and a comma, got ${describeValue(first)}`;
  }
  if (parseBinding(...splitPair(name))) {
    return `expected a name after the GUID, got ${describeValue(name)}`;
  }
  const bindings: Binding[] = [];
  let platform: string | undefined;
  let isByLabel = false;
  for (const [key, value] of pairs.map(splitPair)) {
    if (key === 'platform') {
      platform = value;
    } else if (key === 'hint') {
      isByLabel = BY_LABEL.test(value);
    } else if (isKnownTarget(key) && value !== '') {
      const binding = parseBinding(key, value);
      if (!binding) {
        return sourceProblem(key, value);
      }
      bindings.push(binding);
    }
  }
  if (bindings.length === 0) {
    return 'it has no bindings such as a:b0';
  }
  const used = isByLabel ? [] : bindings.filter(({ target }) => isUsedTarget(target));
  return { guid, name: name.trim(), platform, ...idsIn(guid), bindings: used };
}

/** Reads a file however it was saved. A bad line is left out, unless there are no good ones. */
export function parseControllerDatabase(source: string | Uint8Array): ControllerDatabase {
  const entries: Entry[] = [];
  const problems: DatabaseProblem[] = [];
  for (const [text, line] of linesOf(source, 'the controller database', DATABASE_LIMIT_MIB)) {
    if (text.startsWith('#')) {
      continue;
    }
    const parsed = parseLine(text);
    if (typeof parsed !== 'string') {
      entries.push(parsed);
    } else if (problems.push({ line, message: parsed }) > MOST_PROBLEMS) {
      break;
    }
  }
  if (problems.length > (entries.length > 0 ? MOST_PROBLEMS : 0)) {
    const [{ line, message }] = problems;
    throw new InputError(
      'BAD_DATABASE',
      `not an SDL controller database: line ${line}: ${message}`,
    );
  }
  return { entries, problems };
}

export function isDatabase(value: unknown): value is { entries: Entry[] } {
  const entries = (value as { entries?: unknown } | undefined)?.entries;
  return Array.isArray(entries) && entries.every((entry) => Array.isArray(entry?.bindings));
}

/** The platform in lower case, or the empty string for a line that serves all. */
export function platformOf(entry: Entry): string {
  return (entry.platform ?? '').toLowerCase().replace(/^mac.*/, 'mac');
}
