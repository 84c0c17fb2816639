// Random tables, keys and queries over few enough values that they often meet.
const PIECES = [
  'a',
  'A',
  'b',
  'ä',
  'z',
  'ß',
  'ss',
  ' ',
  ' ',
  '-',
  'Smith',
  'smyth',
  '😀',
  '\ud83d',
];
const COMPARISONS = [
  {},
  {},
  { rules: ['caseinsensitive'] },
  { rules: ['nodashes', 'minspaces'] },
  { rules: ['nodashes', 'minspaces', 'caseinsensitive'] },
  { language: 'sv' },
  { language: 'de', rules: ['caseinsensitive'] },
];

export const COLUMNS = {
  name: 'text',
  note: { type: 'text', nullable: true },
  count: 'integer',
  ratio: { type: 'float', nullable: true },
  flag: 'boolean',
  bytes: { type: 'binary', nullable: true },
  when: { type: 'date', nullable: true },
  big: 'bigint',
};

const NAMES = Object.keys(COLUMNS);
const isText = (column) => column === 'name' || column === 'note';

export class Samples {
  /** Each table dwells on a few columns and comparisons, so that its queries suit its keys. */
  constructor(random) {
    this.random = random;
    this.columns = [random.pick(['name', 'note']), random.pick(NAMES), random.pick(NAMES)];
    this.comparisons = this.several(2, 2, () => random.pick(COMPARISONS));
    this.texts = this.several(25, 25, () => this.several(0, 4, () => random.pick(PIECES)).join(''));
  }

  several(least, most, make) {
    return Array.from({ length: least + this.random.below(most - least + 1) }, make);
  }

  value(column) {
    const { below, pick, chance } = this.random;
    const makers = {
      id: () => below(90) - 3,
      count: () => below(7) - 2,
      ratio: () => pick([-0, 0, 0.5, -1, Number.NaN, Number.POSITIVE_INFINITY]),
      flag: () => chance(0.5),
      bytes: () => Uint8Array.from(this.several(0, 3, () => pick([0, 1, 255]))),
      when: () => new Date(below(5) - 2),
      big: () => BigInt(below(5) - 2) * 2n ** 63n,
    };
    return isText(column) ? pick(this.texts) : makers[column]();
  }

  row() {
    const isNull = (name) => COLUMNS[name].nullable && this.random.chance(0.25);
    return Object.fromEntries(NAMES.map((name) => [name, isNull(name) ? null : this.value(name)]));
  }

  comparison(column, canHaveLanguage = true) {
    const comparison =
      isText(column) && this.random.chance(0.8) ? this.random.pick(this.comparisons) : {};
    return comparison.language && !canHaveLanguage ? {} : comparison;
  }

  segment() {
    const { below, pick, chance } = this.random;
    const column = pick(this.columns);
    const kinds = isText(column)
      ? ['substring', 'eachword', 'metaphone', 'presence']
      : ['presence'];
    const on = chance(isText(column) ? 0.45 : 0.1) ? pick(kinds) : 'value';
    const segment = {
      column,
      on,
      descending: chance(0.3),
      missingHigh: chance(0.2),
      required: chance(0.2),
    };
    if (on === 'presence') {
      return segment;
    }
    const canBeCut = on !== 'metaphone' && (isText(column) || column === 'bytes');
    const limit = canBeCut && chance(0.4) ? 1 + below(3) : undefined;
    return { ...segment, limit, ...this.comparison(column, on === 'value' || on === 'eachword') };
  }

  definition(keyCount) {
    const key = () => ({
      segments: this.several(1, this.random.pick([1, 2, 3]), () => this.segment()),
      data: this.random.chance(0.3) ? ['count', 'note'] : undefined,
    });
    const keys = this.several(keyCount, keyCount, key).map((made, index) => [`key${index}`, made]);
    return { name: 'samples', columns: COLUMNS, keys: Object.fromEntries(keys) };
  }

  columnTest() {
    const { below, pick, chance } = this.random;
    const column = chance(0.1) ? 'id' : pick(this.columns);
    const special = isText(column) ? ['prefix', 'contains', 'word', 'soundsLike'] : [];
    const operator = pick([
      'eq',
      'eq',
      'ne',
      'in',
      'gt',
      'gte',
      'lt',
      'lte',
      ...special,
      ...special,
      ...(column === 'bytes' ? ['prefix'] : []),
    ]);
    const orNull = () => (chance(0.15) ? null : this.value(column));
    const part = () =>
      column === 'bytes' ? this.value(column) : this.value(column).slice(0, below(5));
    const makers = {
      eq: orNull,
      ne: orNull,
      in: () => this.several(0, 4, orNull),
      prefix: part,
      contains: part,
    };
    const given = (makers[operator] ?? (() => this.value(column)))();
    if (operator === 'eq' && chance(0.3)) {
      return { [column]: given };
    }
    const comparison = this.comparison(
      column,
      operator !== 'contains' && operator !== 'soundsLike',
    );
    return {
      [column]: {
        [operator]: given,
        ...comparison,
        ifMissing: chance(0.1) ? chance(0.5) : undefined,
      },
    };
  }

  where(depth = 3) {
    const { below, pick, chance } = this.random;
    if (depth > 0 && chance(0.5)) {
      const logic = pick(['and', 'and', 'or', 'not']);
      const parts = () => this.several(chance(0.05) ? 0 : 2, 3, () => this.where(depth - 1));
      return { [logic]: logic === 'not' ? this.where(depth - 1) : parts() };
    }
    const divisor = 2 + below(3);
    return chance(0.1)
      ? ({ id, count }) => (count === 0 ? null : id % divisor === 0)
      : this.columnTest();
  }

  orderBy(definition) {
    const { pick, chance } = this.random;
    const isReversed = chance(0.5);
    const likeKey = pick(Object.values(definition.keys)).segments.map(
      ({ column, descending, missingHigh, rules, language }) => ({
        column,
        descending: descending !== isReversed,
        missingHigh,
        rules,
        language,
      }),
    );
    const terms = pick([[], likeKey, likeKey.slice(1), likeKey.slice(0, 1), [pick(this.columns)]]);
    return [...terms, ...pick([[], [], ['count'], [{ column: 'id', descending: true }]])];
  }

  query(definition) {
    const { below, chance } = this.random;
    return {
      where: chance(0.1) ? {} : this.where(),
      orderBy: this.orderBy(definition),
      offset: chance(0.3) ? below(40) : undefined,
      limit: chance(0.3) ? below(12) : undefined,
    };
  }
}

/** Makes some random changes, and gives the rows as they then are. */
export function churn(table, rows, samples, count) {
  const { pick, chance } = samples.random;
  for (let left = count; left > 0; left--) {
    const id = rows.size > 0 && chance(0.3) ? pick([...rows.keys()]) : undefined;
    const row = samples.row();
    if (id === undefined) {
      const added = table.add(row);
      rows.set(added, { id: added, ...row });
    } else if (chance(0.4)) {
      table.delete(id);
      rows.delete(id);
    } else {
      table.replace(id, row);
      rows.set(id, { id, ...row });
    }
  }
  return [...rows.values()];
}
