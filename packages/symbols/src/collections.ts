export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) {
    list.push(item);
  } else {
    lists.set(key, [item]);
  }
}

/** The value under `key`, which is made the first time that it is wanted. */
export function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) {
    known.set(key, make());
  }
  return known.get(key) as Value;
}

/** The seeds and all that `next` leads to from them, nearest first. Cycles are safe. */
export function closure<Item>(
  seeds: Iterable<Item>,
  next: (item: Item) => Iterable<Item>,
): Set<Item> {
  const found = new Set(seeds);
  for (const item of found) {
    for (const other of next(item)) {
      found.add(other);
    }
  }
  return found;
}
