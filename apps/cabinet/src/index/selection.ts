/** A set of positions, one bit each. A search starts with all of them, and narrows it. */
export type Selection = Int32Array;

export function selectAll(count: number): Selection {
  const selection = new Int32Array(Math.ceil(count / 32)).fill(-1);
  if (count % 32 !== 0) {
    selection[selection.length - 1] = (1 << (count % 32)) - 1;
  }
  return selection;
}

export function select(selection: Selection, position: number): void {
  selection[position >>> 5] |= 1 << position;
}

export function intersect(selection: Selection, other: Selection): void {
  for (let word = 0; word < selection.length; word++) {
    selection[word] &= other[word];
  }
}

export interface PositionTest {
  accepts(position: number): boolean;
}

export function keepIf(selection: Selection, test: PositionTest): void {
  for (let word = 0; word < selection.length; word++) {
    let kept = selection[word];
    for (let rest = kept; rest !== 0; rest &= rest - 1) {
      const bit = rest & -rest;
      if (!test.accepts(word * 32 + 31 - Math.clz32(bit))) {
        kept ^= bit;
      }
    }
    selection[word] = kept;
  }
}

/** Keeps the positions whose value is within the bounds, both included. */
export function keepBetween(
  selection: Selection,
  values: Float64Array | Uint32Array,
  least: number,
  most: number,
): void {
  for (let word = 0; word < selection.length; word++) {
    const end = selection[word] === 0 ? 0 : Math.min(word * 32 + 32, values.length);
    let kept = 0;
    // All 32 are tested, with no branch to mispredict.
    for (let position = word * 32; position < end; position++) {
      kept |= (+(values[position] >= least) & +(values[position] <= most)) << position;
    }
    selection[word] &= kept;
  }
}

/** Writes the selected positions into `target` as they come in `order`, and gives those. */
export function inOrder(
  selection: Selection,
  order: Uint32Array,
  target: Uint32Array,
): Uint32Array {
  let count = 0;
  for (let index = 0; index < order.length; index++) {
    const position = order[index];
    // Written either way: a branch here would be mispredicted half the time.
    target[count] = position;
    count += (selection[position >>> 5] >>> position) & 1;
  }
  return target.subarray(0, count);
}
