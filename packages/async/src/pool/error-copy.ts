// Structured cloning drops an error's code and fields, so errors are taken apart and rebuilt.

export type PackedValue =
  { kind: 'plain'; value: unknown } | { kind: 'errors'; items: PackedValue[] } | PackedError;

interface PackedError {
  kind: 'error';
  base: number;
  fields: { key: string; value: PackedValue; enumerable: boolean }[];
}

const BASES = [
  AggregateError,
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
  Error,
];

// These may be on the prototype, as they are for a DOMException.
const USUAL_KEYS = ['name', 'message', 'stack', 'code'];

/** Throws if `value` is not an error and cannot be cloned. */
export function pack(value: unknown, seen = new Map<unknown, PackedValue>()): PackedValue {
  if (Array.isArray(value) && value.some((item) => item instanceof Error)) {
    return { kind: 'errors', items: value.map((item) => pack(item, seen)) };
  }
  if (!(value instanceof Error)) {
    return { kind: 'plain', value: structuredClone(value) };
  }
  return seen.get(value) ?? packError(value, seen);
}

function packError(error: Error, seen: Map<unknown, PackedValue>): PackedError {
  const base = BASES.findIndex((Base) => error instanceof Base);
  const packed: PackedError = { kind: 'error', base, fields: [] };
  seen.set(error, packed);
  const keys = [...USUAL_KEYS.filter((key) => key in error), ...Object.getOwnPropertyNames(error)];
  for (const key of new Set(keys)) {
    try {
      const value = pack(Reflect.get(error, key), seen);
      const enumerable = Object.prototype.propertyIsEnumerable.call(error, key);
      packed.fields.push({ key, value, enumerable });
    } catch {
      // A field that cannot be cloned, such as a socket, must not cost the whole error.
    }
  }
  return packed;
}

export function unpack(packed: PackedValue, seen = new Map<PackedValue, Error>()): unknown {
  if (packed.kind === 'plain') {
    return packed.value;
  }
  if (packed.kind === 'errors') {
    return packed.items.map((item) => unpack(item, seen));
  }
  return seen.get(packed) ?? unpackError(packed, seen);
}

function unpackError(packed: PackedError, seen: Map<PackedValue, Error>): Error {
  const error = Object.setPrototypeOf(new Error(), BASES[packed.base].prototype);
  seen.set(packed, error);
  for (const { key, value, enumerable } of packed.fields) {
    const field = { value: unpack(value, seen), enumerable, writable: true, configurable: true };
    Object.defineProperty(error, key, field);
  }
  return error;
}
