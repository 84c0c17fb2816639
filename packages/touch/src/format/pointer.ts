export function childPointer(pointer: string, key: string | number): string {
  return `${pointer}/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

export function keysOf(pointer: string): string[] {
  const keys = pointer.split('/').slice(1);
  return keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

export function valueAt(root: unknown, pointer: string): unknown {
  return keysOf(pointer).reduce(
    (value, key) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, key)
        ? (value as Record<string, unknown>)[key]
        : undefined,
    root,
  );
}

/** Calls `visit` for every object within `value`, outermost first. */
export function eachObject(
  value: unknown,
  pointer: string,
  visit: (object: Record<string, unknown>, pointer: string) => void,
): void {
  if (typeof value === 'object' && value !== null) {
    if (!Array.isArray(value)) {
      visit(value as Record<string, unknown>, pointer);
    }
    for (const [key, child] of Object.entries(value)) {
      eachObject(child, childPointer(pointer, key), visit);
    }
  }
}
