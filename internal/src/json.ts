import { describeValue } from './options.js';

const MAX_JSON_DEPTH = 1000;

/** Describes the first part of `value` that would not come back from JSON as it went in. */
export function jsonFlaw(value: unknown, depth = 0): string | undefined {
  if (typeof value !== 'object' || value === null) {
    const isJson =
      value === null ||
      typeof value === 'string' ||
      typeof value === 'boolean' ||
      Number.isFinite(value);
    return isJson ? undefined : describeValue(value);
  }
  if (depth === MAX_JSON_DEPTH) {
    return `a cycle, or more than ${MAX_JSON_DEPTH} levels of nesting`;
  }
  if (!Array.isArray(value) && !isPlainObject(value)) {
    return describeValue(value);
  }
  // An undefined property reads back as undefined, but an undefined element would become null.
  const members = Array.isArray(value)
    ? value
    : Object.values(value).filter((member) => member !== undefined);
  for (const member of members) {
    const flaw = jsonFlaw(member, depth + 1);
    if (flaw) {
      return flaw;
    }
  }
  return undefined;
}

/** Accepts the objects of another realm too, such as a test runner's sandbox. */
function isPlainObject(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
