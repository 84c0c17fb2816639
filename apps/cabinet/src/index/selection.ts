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

export function sizeOf(selection: Selection): number {
  let size = 0;
  for (let word = 0; word < selection.length; word++) {
    // Adds the bits up in twos, fours and then bytes.
    const twos = selection[word] - ((selection[word] >>> 1) & 0x5555_5555);
    const fours = (twos & 0x3333_3333) + ((twos >>> 2) & 0x3333_3333);
    size += Math.imul((fours + (fours >>> 4)) & 0x0f0f_0f0f, 0x0101_0101) >>> 24;
  }
  return size;
}
