import { randomUUID } from 'node:crypto';
import { aString, describeValue, isRecord, type Rule } from '@kit/internal';
import { checkArgument, checkOptions } from './errors.js';

const GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** A random (version 4) GUID in lower case, with no braces. */
export function newGuid(): string {
  return randomUUID();
}

/** The form that `newGuid` gives, of a GUID in any case and with or without braces. */
export function parseGuid(text: string): string | undefined {
  checkArgument('text', text, aString);
  const trimmed = text.trim().toLowerCase();
  const bare = trimmed.startsWith('{') && trimmed.endsWith('}') ? trimmed.slice(1, -1) : trimmed;
  return GUID.test(bare) ? bare : undefined;
}

const aGuid: Rule = {
  expected: 'a GUID',
  accepts: (value) => typeof value === 'string' && parseGuid(value) !== undefined,
};

const aPlainObject: Rule = {
  expected: 'an object of names and GUIDs',
  accepts: (value) => isRecord(value) && !(Symbol.iterator in value),
};

const aRegistry: Rule = {
  expected: 'a GuidRegistry',
  accepts: (value) => value instanceof GuidRegistry,
};

/** The options of `new GuidRegistry`. */
export interface GuidRegistryOptions {
  /** Asked for the names that this registry lacks, and never changed. */
  parent?: GuidRegistry;
}

/** GUIDs by name, so that what a program generates keeps its identity from run to run. */
export class GuidRegistry {
  readonly #guids = new Map<string, string>();
  readonly #parent: GuidRegistry | undefined;

  constructor(guids: Readonly<Record<string, string>> = {}, options: GuidRegistryOptions = {}) {
    checkArgument('guids', guids, aPlainObject);
    checkOptions('GuidRegistry', options, { parent: aRegistry });
    this.#parent = options.parent;
    for (const [name, guid] of Object.entries(guids)) {
      this.set(name, guid);
    }
  }

  /** The GUID of this name, here or else in the parent. */
  get(name: string): string | undefined {
    checkArgument('name', name, aString);
    return this.#guids.get(name) ?? this.#parent?.get(name);
  }

  /** The same, but an unknown name gets a new GUID and keeps it. No name gets a new one each time. */
  guid(name = ''): string {
    const known = this.get(name);
    if (known) {
      return known;
    }
    const guid = newGuid();
    if (name !== '') {
      this.#guids.set(name, guid);
    }
    return guid;
  }

  set(name: string, guid: string): void {
    checkArgument('name', name, aString);
    checkArgument(`the value of ${describeValue(name)}`, guid, aGuid);
    this.#guids.set(name, parseGuid(guid) as string);
  }

  /** Gives `false` if this registry itself had no such name. */
  delete(name: string): boolean {
    return this.#guids.delete(name);
  }

  /** Its own GUIDs, in the form that the constructor takes. */
  toJSON(): Record<string, string> {
    return Object.fromEntries(this.#guids);
  }
}
