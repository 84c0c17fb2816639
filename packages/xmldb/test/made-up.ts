// Random documents and queries over a few names and words, so that they often meet.

export const WORDS = [
  'a',
  'ab',
  'Ab',
  'b-a',
  'a b',
  ' a',
  'é',
  'ß',
  '日本',
  '😀x',
  '1',
  '2',
  '10',
  '-3',
];

const ELEMENTS = ['a', 'b', 'c'];
const ATTRIBUTES = ['x', 'y'];

function times(count, make) {
  return Array.from({ length: count }, make);
}

export function madeUpText(random) {
  return times(1 + random.below(2), () => random.pick(WORDS)).join(random.pick(['', ' ']));
}

/** Every `n` is an integer. */
export function madeUpElement(random, depth = 3, name = random.pick(ELEMENTS)) {
  const attributes = ATTRIBUTES.filter(() => random.chance(0.4));
  const written = attributes.map((one) => ` ${one}="${madeUpText(random)}"`).join('');
  const children = times(random.below(depth + 2), () => {
    const kinds = [
      () => madeUpText(random),
      () => `<n>${random.pick(['', '0', '007', ' 2 ', '10', '-3'])}</n>`,
      () => random.pick(['<!--a-->', '<?p a?>']),
      ...times(depth, () => () => madeUpElement(random, depth - 1)),
    ];
    return random.pick(kinds)();
  });
  return `<${name}${written}>${children.join('')}</${name}>`;
}

const AXES = (
  'child descendant descendant-or-self self parent ancestor ancestor-or-self ' +
  'following-sibling preceding-sibling following preceding'
).split(' ');

/** `plain` is the share of steps that go down to a name, as those that an index serves do. */
export function queryMaker(random, plain) {
  const text = () => `'${random.chance(0.05) ? '' : madeUpText(random)}'`;
  const number = () => random.pick(['0', '1', '2', '2.5', '7', '-3', '10']);
  const operator = () => random.pick(['=', '=', '=', '!=', '<', '<=', '>', '>=']);
  const oneOf = (...makers) => random.pick(makers)();

  function step(depth) {
    const name = random.pick([...ELEMENTS, 'n']);
    const test = random.pick([name, '*', 'node()', 'text()', 'comment()']);
    const start = random.chance(plain) ? name : `${random.pick(AXES)}::${test}`;
    const count = depth > 0 ? random.pick([0, 0, 1, 1, 2]) : 0;
    return start + times(count, () => `[${condition(depth - 1)}]`).join('');
  }

  function path(depth, start = random.pick(['', '', '', './/', '//', '/', '../'])) {
    const steps = times(random.pick([1, 1, 2]), () => step(depth)).join(random.pick(['/', '//']));
    return start + steps + random.pick(['', '', '', '/@x', '/@y', '/@*', '/..']);
  }

  function nodes(depth) {
    return oneOf(
      () => path(depth),
      () => path(depth),
      () => random.pick(['.', '@x', '@y', 'text()']),
      () => `(${path(0)} | ${path(0)})${random.pick(['', '[1]', '[last()]', '/b'])}`,
    );
  }

  function value(depth) {
    return oneOf(
      () => `count(${nodes(depth)})`,
      () => `${random.pick(['string', 'normalize-space', 'string-length', 'name'])}(${nodes(0)})`,
      () => `substring(${nodes(0)}, ${number()}, ${number()})`,
      () => `substring-${random.pick(['before', 'after'])}(${nodes(0)}, ${text()})`,
      () => `translate(${nodes(0)}, ${text()}, ${text()})`,
      () => `count(${nodes(0)}) ${random.pick(['+', '-', '*', 'mod'])} ${number()}`,
      () => `${random.pick(['floor', 'ceiling', 'round'])}(sum(.//n[. != '']) div 4)`,
      () => `boolean(${nodes(0)})`,
    );
  }

  function condition(depth) {
    const simple = [
      () => nodes(depth),
      () => `${nodes(depth)} = ${text()}`,
      () => `${nodes(depth)} ${operator()} ${oneOf(number, text)}`,
      () => `${oneOf(number, text)} ${operator()} ${nodes(depth)}`,
      () => `${random.pick(['contains', 'starts-with'])}(${nodes(depth)}, ${text()})`,
      () => `${nodes(depth)} ${operator()} ${oneOf(nodes.bind(null, 0), value.bind(null, 0))}`,
      () => random.pick(['1', '2', 'last()', 'position() > 1', 'position() = last() - 1']),
    ];
    const joined = () =>
      `(${oneOf(...simple)}) ${random.pick(['and', 'or'])} (${oneOf(...simple)})`;
    return oneOf(...simple, joined, () => `not(${oneOf(...simple)})`);
  }

  return {
    nodes: () => path(2, random.pick(['//', '//', '/*/'])),
    search: () => `//${random.pick([...ELEMENTS, 'n'])}[${condition(0)}]`,
    value: () => value(1),
  };
}
