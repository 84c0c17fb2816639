// A table as a plain Map, sorted with ordinary comparisons. It shares no code with the engine.

function compareSequences(a, b) {
  for (let index = 0; index < Math.min(a.length, b.length); index++) {
    if (a[index] !== b[index]) {
      return a[index] - b[index];
    }
  }
  return a.length - b.length;
}

function compareText(a, b) {
  let index = 0;
  while (index < a.length && index < b.length && a.codePointAt(index) === b.codePointAt(index)) {
    index += a.codePointAt(index) > 0xffff ? 2 : 1;
  }
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

export function compareValues(a, b) {
  if (a === null || b === null) {
    return Number(b === null) - Number(a === null);
  }
  if (typeof a === 'string') {
    return compareText(a, b);
  }
  if (a instanceof Uint8Array) {
    return compareSequences(a, b);
  }
  if (Number.isNaN(a) || Number.isNaN(b)) {
    return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  }
  return Number(a > b) - Number(a < b);
}

export class Model {
  rows = new Map();
  highestId = 0;

  constructor(definition) {
    this.definition = definition;
  }

  snapshot() {
    return { rows: new Map(this.rows), highestId: this.highestId };
  }

  restore(snapshot) {
    Object.assign(this, snapshot);
  }

  segments(key) {
    const { segments } = this.definition.keys[key];
    return segments.map((segment) => (typeof segment === 'string' ? { column: segment } : segment));
  }

  keyOf(key, row) {
    return this.segments(key).map(({ column }) => row[column]);
  }

  /** Gives a function that compares a row with a whole or leading part of the key. */
  comparer(key) {
    const segments = this.segments(key);
    return (row, values) => {
      for (const [index, value] of values.entries()) {
        const order = compareValues(row[segments[index].column], value);
        if (order !== 0) {
          return segments[index].descending ? -order : order;
        }
      }
      return 0;
    };
  }

  breaksUniqueness(row) {
    return Object.entries(this.definition.keys).some(([key, { unique }]) => {
      const values = this.keyOf(key, row);
      const compare = this.comparer(key);
      const clashes = (other) => other.id !== row.id && compare(other, values) === 0;
      return unique && !values.includes(null) && [...this.rows.values()].some(clashes);
    });
  }

  scan() {
    return [...this.rows.values()].sort((a, b) => a.id - b.id);
  }

  range(key, { eq, gt, gte, lt, lte } = {}) {
    const compare = this.comparer(key);
    return this.scan()
      .filter((row) => !eq || compare(row, eq) === 0)
      .filter((row) => !gt || compare(row, gt) > 0)
      .filter((row) => !gte || compare(row, gte) >= 0)
      .filter((row) => !lt || compare(row, lt) < 0)
      .filter((row) => !lte || compare(row, lte) <= 0)
      .sort((a, b) => compare(a, this.keyOf(key, b)));
  }
}
