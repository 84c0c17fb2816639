// Turns the values that a caller gives into those of the store's keys.
import { describeDefinition } from '../dictionary/fields.js';
import { XmlDbError } from '../errors.js';
import type { KeyComponent } from './key-component.js';
import type { IndexPlan } from './plan.js';
import type { StoredBounds } from './stored-key.js';
import type { Bounds } from './types.js';

export const BOUND_NAMES = ['eq', 'gt', 'gte', 'lt', 'lte', 'prefix'] as const;

/** Calls `convert` for each of a key's leading values. */
export function mapValues<Result>(
  { components, entry }: IndexPlan,
  given: unknown,
  convert: (component: KeyComponent, value: unknown, isLast: boolean) => Result,
): Result[] {
  const values: unknown[] = Array.isArray(given) ? [...given] : [given];
  if (values.length === 0 || values.length > components.length) {
    const most = components.length === 1 ? 'one value' : `1 to ${components.length} values`;
    const message = `${describeDefinition(entry)} takes ${most}, got ${values.length}`;
    throw new XmlDbError('INVALID_ARGUMENT', message);
  }
  return values.map((value, at) => convert(components[at], value, at === values.length - 1));
}

export function storedValues(plan: IndexPlan, given: unknown): unknown[] {
  return mapValues(plan, given, (component, value) => component.stored(component.keyTerm(value)));
}

function storedStart(plan: IndexPlan, given: unknown): unknown[] {
  return mapValues(plan, given, (component, value, isLast) =>
    isLast
      ? component.storedStart(component.startTerm(value))
      : component.stored(component.keyTerm(value)),
  );
}

export function storedBounds(plan: IndexPlan, bounds: Bounds): StoredBounds {
  const stored: StoredBounds = {};
  for (const name of BOUND_NAMES) {
    if (bounds[name] !== undefined) {
      stored[name] = (name === 'prefix' ? storedStart : storedValues)(plan, bounds[name]);
    }
  }
  return stored;
}
