const RADIX = 2 ** 16;

export function naturalOrder(count: number): Uint32Array {
  const order = new Uint32Array(count);
  for (let position = 0; position < count; position++) {
    order[position] = position;
  }
  return order;
}

/** Positions by rising key, with ties as they were and NaN first. The keys are whole numbers. */
export function orderBy(
  keys: Float64Array | Uint32Array,
  scratch: Uint32Array = new Uint32Array(keys.length),
): Uint32Array {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (const key of keys) {
    if (!Number.isNaN(key)) {
      least = Math.min(least, key);
      most = Math.max(most, key);
    }
  }
  const order = naturalOrder(keys.length);
  // A radix sort, lowest digit first, which calls no comparison. NaN's digits are all 0.
  for (let unit = 1; unit <= most - least + 1; unit *= RADIX) {
    const digitOf = (position: number): number =>
      ((keys[position] - least + 1) / unit) & (RADIX - 1);
    const starts = new Uint32Array(RADIX + 1);
    for (let position = 0; position < keys.length; position++) {
      starts[digitOf(position) + 1]++;
    }
    for (let digit = 1; digit < RADIX; digit++) {
      starts[digit] += starts[digit - 1];
    }
    for (let index = 0; index < order.length; index++) {
      scratch[starts[digitOf(order[index])]++] = order[index];
    }
    order.set(scratch);
  }
  return order;
}

/** The first place in `order` whose key is not below `key`. */
export function firstAtLeast(
  keys: Float64Array | Uint32Array,
  order: Uint32Array,
  key: number,
): number {
  let low = 0;
  let high = order.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keys[order[middle]] < key) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}
