// Queries, against libxml2 and against the examples of the XPath standard.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { coded, seeded, tempDir } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { errorOf, hasXmllint, open } from './helpers.js';
import { madeUpElement, queryMaker } from './made-up.js';

const ROUNDS = Number(process.env.KIT_FUZZ_ROUNDS ?? 50);

/** One text that tells which nodes were selected, and in what order. */
function summaryOf(nodes) {
  const place = (at) =>
    `count((${nodes})[${at}]/preceding::node() | (${nodes})[${at}]/ancestor::*)`;
  return `count(${nodes}), ' ', name(${nodes}), ${place(2)}, ' ', string((${nodes})[last()])`;
}

test.runIf(hasXmllint)('random queries give what xmllint gives', () => {
  let selecting = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = seeded(seed);
    const make = queryMaker(random, 0.5);
    const xml = `<r>${Array.from({ length: 5 }, () => madeUpElement(random)).join('')}</r>`;
    const db = open();
    const id = db.add(xml);
    const paths = Array.from({ length: 28 }, make.nodes);
    const parts = [...paths.map(summaryOf), ...Array.from({ length: 12 }, make.value)];
    const all = `concat(${parts.join(", '|', ")})`;
    const file = join(tempDir({ 'a.xml': xml }), 'a.xml');
    const { error, stdout, stderr } = spawnSync('xmllint', ['--xpath', all, file], {
      encoding: 'utf8',
    });
    expect([error, stderr]).toEqual([undefined, '']);
    const answers = stdout.replace(/\n$/, '').split('|');
    for (const [at, part] of parts.entries()) {
      const answer = db.query(`concat(${part}, '')`).evaluate(id);
      expect(answer, `${paths[at] ?? part} in ${xml}`).toBe(answers[at]);
    }
    selecting += paths.filter((path) => db.query(path).first()).length;
    db.close();
  }
  expect(selecting).toBeGreaterThan(ROUNDS * 6);
});

test.each([
  ['substring("12345", 1.5, 2.6)', '234'],
  ['substring("12345", 0 div 0, 3)', ''],
  ['substring("12345", -42, 1 div 0)', '12345'],
  ['substring("12345", -1 div 0, 1 div 0)', ''],
  ['substring-after("1999/04/01", "19")', '99/04/01'],
  ['translate("--aaa--", "abc-", "ABC")', 'AAA'],
  ['-5 mod 2', -1],
  ['1 - -1 - 2 * 3', -4],
  ['3 > 2 > 1', false],
  ['string(1 div 0)', 'Infinity'],
  ['string(-0)', '0'],
  ['string(1000000 * 1000000 * 1000000 * 1500)', '1500000000000000000000'],
  ['string(0.000000015)', '0.000000015'],
  ['number("1e3")', Number.NaN],
  ['//none = false()', true],
  ['//none != 1', false],
  ['div div div', Number.NaN],
  ['count(/r/text())', 1],
  ['string(/r/text())', 'a<b>c'],
  ['count(//*[lang("en")])', 2],
  ['string(//processing-instruction("p"))', 'q r'],
  ['count(/r/@x/following::*)', 1],
  ['count(/node())', 1],
])('%s is %j', (query, value) => {
  const db = open();
  const id = db.add('<!DOCTYPE r><r x="" xml:lang="EN-gb">a<![CDATA[<b>]]>c<d/><?p q r?></r>');
  expect(db.query(query).evaluate(id)).toBe(value);
});

test('names match by namespace, and an element stands alone', () => {
  const db = open();
  const id = db.add('<r xmlns="urn:1" xmlns:p="urn:2"><a p:x="1" x="2">t</a><p:a/></r>');
  const namespaces = { one: 'urn:1', two: 'urn:2' };
  const xmlOf = (query, more) =>
    Array.from(db.query(query, { namespaces: { ...namespaces, ...more } }), ({ xml }) => xml);
  expect(xmlOf('//a')).toEqual([]);
  expect(xmlOf('//two:*')).toEqual(['<p:a xmlns="urn:1" xmlns:p="urn:2"/>']);
  expect(xmlOf('//one:a/@two:x')).toEqual(['p:x="1"']);
  expect(xmlOf('/r/a/@x', { '': 'urn:1' })).toEqual(['x="2"']);
  expect(db.query('/*/*[1]').first()).toMatchObject({
    id,
    kind: 'element',
    name: 'a',
    namespace: 'urn:1',
    text: 't',
  });
});

test('a parameter stays a value', () => {
  const db = open();
  const hostile = `x' or '1'='1"]`;
  db.add('<a>x</a>');
  db.add(`<a n="2">${hostile}</a>`);
  const ids = (query, value) => db.query(query, { parameters: { value } }).ids();
  expect(ids('/a[. = $value]', hostile)).toEqual([2]);
  expect(ids('/a[@n > $value]', 1)).toEqual([2]);
  expect(ids('/a[boolean(@n) = $value]', false)).toEqual([1]);
  expect(() => ids('$value', {})).toThrow(coded('INVALID_ARGUMENT', 'parameters'));
});

test('a query that gives a value selects the documents where it is true', () => {
  const db = open();
  db.add('<a/>');
  db.add('<a><b/></a>');
  const matches = [...db.query('count(//b) > 0')];
  expect(matches).toMatchObject([{ id: 2, kind: 'document', xml: '<a><b/></a>' }]);
  expect(db.query('1').evaluate(9)).toBeUndefined();
});

test.each([
  ['', 1, 'expected a path or a value'],
  ['//a[', 5, 'found the end of the query'],
  ['//a]', 4, 'expected an operator'],
  ['/a/', 4, 'expected a name'],
  ['a[. = "x]', 7, 'no closing quote'],
  ['a & b', 3, '"&" has no meaning'],
  ['$constructor', 1, 'is not in the option parameters'],
  ['//p:a', 3, 'the prefix p'],
  ['namespace::a', 1, 'the axis namespace is not supported'],
  ['id("a")', 1, 'the function id is not supported'],
  ['contains(a)', 1, 'too few arguments'],
  ['count(1)', 1, 'must be a path'],
  ['a | 1', 1, 'must be a path'],
  ['"a"/b', 1, 'must be a path'],
])('%j is refused at column %i', (query, column, message) => {
  const error = errorOf(() => open().query(query));
  expect([error, error.column]).toEqual([coded('INVALID_QUERY', message), column]);
});

test('a query may be long, but not deep', () => {
  const db = open();
  db.add('<a>4999</a>');
  const choices = Array.from({ length: 5000 }, (_none, at) => `. = ${at}`);
  expect(db.query(`/a[${choices.join(' or ')}]`).ids()).toEqual([1]);
  expect(db.query('/a/..'.repeat(10_000)).ids()).toEqual([1]);
  for (const query of ['('.repeat(9999), `1${'+1'.repeat(9999)}`, 'a'.repeat(100_001)]) {
    expect(() => db.query(query)).toThrow(coded('LIMIT_REACHED'));
  }
});
