import fs from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { coded, runNode, savedForms, script, seeded, tempDir } from '@kit/internal/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { canonical, errorOf, hasXmllint, indexOn, open } from './helpers.js';
import { madeUpElement } from './made-up.js';

const UNCHANGED = [
  '<a/>',
  '<p>one <b>two</b> three<!-- four --><![CDATA[<five> & ]]><?six seven?>\n</p>',
  '<!--before-->\n<?style href="a"?>\n<a/>\n<!--after-->',
  '<a xmlns="urn:1" xmlns:p="urn:2" p:x="1" x="2" xml:lang="en"><p:b><c xmlns=""/></p:b></a>',
  '<p:a xmlns:p="urn:1"><p:a xmlns:p="urn:2"/><q:a xmlns:q="urn:1"/></p:a>',
  '<a x="&#9;&#10;&#13;&quot;&lt;&amp;\'">&#13;&lt;&amp;]]&gt;"\t</a>',
  '<日本 é="😀">\u0085\u2028\ufffd\u{10ffff}</日本>',
  '<a><![CDATA[]]><![CDATA[]]]]><![CDATA[>]]></a>',
  '<__proto__ constructor="1" __proto__="2"><toString/></__proto__>',
  '<!DOCTYPE a [<!ELEMENT a ANY>]>\n<a/>',
];

const EXPANDED = [
  ['<?xml version="1.0"?>\r\n<a x=\'1\r\n2\'>1\r\n2\r3</a >', '<a x="1 2">1\n2\n3</a>'],
  [
    '<!DOCTYPE a [<!ENTITY e "x<b>&f;</b>"><!ENTITY f "&#233;">]><a>1&e;2</a>',
    '<a>1x<b>é</b>2</a>',
  ],
  ['<!DOCTYPE a [<!ENTITY e "1&#10;&amp;">]><a x="&e;"/>', '<a x="1 &amp;"/>'],
  ['<!DOCTYPE a [<!ENTITY e "1"><!ENTITY e "2">]><a>&e;</a>', '<a>1</a>'],
  ['<!DOCTYPE a [<!ENTITY % p "<!ENTITY e \'1\'>">%p;]><a>&e;</a>', '<a>1</a>'],
  [
    '<!DOCTYPE a [<!ATTLIST a x CDATA "1" y NMTOKENS #IMPLIED>]><a y=" p  q "/>',
    '<a y="p q" x="1"/>',
  ],
  ['<!DOCTYPE a [<!ATTLIST a xmlns CDATA #FIXED "urn:1">]><a/>', '<a xmlns="urn:1"/>'],
];

describe('reading back', () => {
  test.each(UNCHANGED)('%j is unchanged', (xml) => {
    const db = open();
    expect(db.get(db.add(xml))).toBe(xml);
  });

  test.each(EXPANDED)('%j has its content', (xml, root) => {
    const db = open();
    const stored = db.get(db.add(xml));
    expect(stored.slice(-root.length)).toBe(root);
    expect(db.get(db.add(stored))).toBe(stored);
  });

  test.runIf(hasXmllint)('libxml2 sees the same content before and after', () => {
    const random = seeded(1);
    const many = Array.from({ length: 100 }, () => madeUpElement(random)).join('');
    const db = open();
    for (const xml of [...UNCHANGED, ...EXPANDED.map(([source]) => source), `<r>${many}</r>`]) {
      expect(canonical(db.get(db.add(xml)))).toBe(canonical(xml));
    }
  });
});

describe('encodings', () => {
  const xml = '<a>\ncafé ™</a>';
  const declared = (encoding, bytes) =>
    Buffer.from(`<?xml version="1.0" encoding="${encoding}"?><a>${bytes}</a>`, 'latin1');

  test.each(Object.entries(savedForms(xml)))('%s loads', (form, saved) => {
    const db = open();
    const encoding = form === 'Windows-1252' ? form : undefined;
    expect(db.get(db.add(saved, { encoding }))).toBe(xml);
  });

  test.each([
    ['ISO-8859-1', '\xe9\x99', 'é\x99'],
    ['windows-1252', '\xe9\x99', 'é™'],
    ['iso-8859-15', '\xa4', '€'],
    ['KOI8-R', '\xc4\xc1', 'да'],
    ['Shift_JIS', '\x93\xfa\x96\x7b', '日本'],
    ['GB2312', '\xd6\xd0', '中'],
    ['utf-16', '\xc3\xa9', 'é'],
  ])('the declared encoding %s is used', (encoding, bytes, text) => {
    const db = open();
    expect(db.get(db.add(declared(encoding, bytes)))).toBe(`<a>${text}</a>`);
  });

  test('UTF-32 loads, in either order', () => {
    const db = open();
    const bytes = Buffer.from(
      Uint32Array.from('\ufeff<a>😀</a>', (one) => one.codePointAt(0)).buffer,
    );
    expect(db.get(db.add(bytes))).toBe('<a>😀</a>');
    expect(db.get(db.add(bytes.swap32().subarray(4)))).toBe('<a>😀</a>');
  });

  test('a mark counts before the option, and the option before the declaration', () => {
    const db = open();
    const options = { encoding: 'latin1' };
    expect(db.get(db.add(Buffer.from('\ufeff<a>é</a>'), options))).toBe('<a>é</a>');
    expect(db.get(db.add(declared('UTF-8', '\xe9'), options))).toBe('<a>é</a>');
  });

  test.each([
    [
      Buffer.from('<a>\n caf\xe9</a>', 'latin1'),
      'line 2, column 5: the document is not in the encoding UTF-8',
    ],
    [declared('US-ASCII', '\xe9'), 'not in the encoding US-ASCII'],
    [declared('klingon', ''), 'the encoding "klingon" is not known'],
    [Buffer.from('\ufeff<a/>', 'utf16le').subarray(0, -1), 'not in the encoding UTF-16LE'],
  ])('bytes that do not suit are refused: %#', (bytes, message) => {
    expect(() => open().add(bytes)).toThrow(coded('BAD_ENCODING', message));
  });
});

describe('malformed XML', () => {
  test.each([
    ['', 1, 1, 'root element'],
    ['<a>\n  <b>\n</a>', 3, 4, 'does not match <b>, which is open from line 2'],
    ['<a>\r\n<b>', 2, 3, 'unclosed tag'],
    ['<a/><b/>', 1, 7, 'only one root'],
    ['<a x="1" x="2"/>', 1, 16, 'duplicate attribute'],
    ['<a>&nbsp;</a>', 1, 10, '&nbsp; is not declared'],
    ['<a>\0</a>', 1, 4, 'disallowed character'],
    ['<a>\ud800</a>', 1, 4, 'surrogate'],
    ['<a>&#1;</a>', 1, 7, 'malformed character entity'],
    ['<p:a/>', 1, 6, 'prefix of p:a is not declared'],
    ['<a xmlns:p=""/>', 1, 15, 'xmlns:p cannot be ""'],
    ['<a xmlns:p="u" xmlns:q="u" p:x="" q:x=""/>', 1, 42, 'one name and namespace'],
    ['<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>', 1, 39, 'refers to itself'],
    ['<!DOCTYPE a [<!ENTITY e "<b>">]><a>&e;</a>', 1, 39, 'in the entity &e;'],
    ['<!DOCTYPE a [<!BAD>]><a/>', 1, 21, 'the DTD'],
  ])('%j is refused at %i:%i', (xml, line, column, message) => {
    const db = open();
    const error = errorOf(() => db.add(xml));
    expect(error).toEqual(coded('MALFORMED_XML', message));
    expect([error.line, error.column]).toEqual([line, column]);
    expect([db.count(), db.definitions('element')]).toEqual([0, []]);
  });

  test('a damaged document is refused clearly, or is stored as what can be read again', () => {
    const random = seeded(2);
    const samples = [...UNCHANGED, ...EXPANDED.map(([source]) => source)];
    const db = open();
    let refused = 0;
    for (let round = 0; round < 3000; round++) {
      const xml = random.pick(samples);
      const at = random.below(xml.length);
      const inserted = random.pick(['', ...'<>&"\':;%]-? ']);
      let stored: string;
      try {
        stored = db.get(db.add(xml.slice(0, at) + inserted + xml.slice(at + random.below(3))));
      } catch (error) {
        expect(error).toEqual(coded(expect.stringMatching(/MALFORMED_XML|EXTERNAL/), 'line '));
        refused++;
        continue;
      }
      expect(db.get(db.add(stored))).toBe(stored);
    }
    expect(refused).toBeGreaterThan(1000);
    expect(refused).toBeLessThan(2900);
  });
});

test('nothing outside a document is opened or fetched', async () => {
  const requests = [];
  const server = createServer((request, response) => response.end(`${requests.push(request.url)}`));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  const file = join(tempDir(), 'outside.dtd');
  fs.writeFileSync(file, '<!ENTITY e "outside">');
  const db = open();
  for (const url of [pathToFileURL(file), `http://127.0.0.1:${server.address().port}/e`]) {
    const doctypes = [
      `[<!ENTITY e SYSTEM "${url}">]`,
      `SYSTEM "${url}"`,
      `[<!ENTITY % p PUBLIC "id" "${url}">%p;]`,
    ];
    for (const doctype of doctypes) {
      expect(() => db.add(`<!DOCTYPE a ${doctype}><a>&e;</a>`)).toThrow(
        coded('EXTERNAL_ENTITY', '&e;'),
      );
      expect(db.get(db.add(`<!DOCTYPE a ${doctype}><a/>`))).toBe(`<!DOCTYPE a ${doctype}>\n<a/>`);
    }
  }
  await delay(50);
  expect(requests).toEqual([]);
});

describe('limits', () => {
  const nested = (depth) => `${'<a>'.repeat(depth)}x${'</a>'.repeat(depth)}`;
  function entities(count, copies, first, root) {
    const later = Array.from({ length: count }, (_none, at) => {
      return `<!ENTITY e${at + 1} "${`&e${at};`.repeat(copies)}">`;
    });
    return `<!DOCTYPE a [<!ENTITY e0 "${first}">${later.join('')}]>${root}`;
  }

  test.each([
    ['laughs', () => entities(9, 10, 'ha', '<a>&e9;</a>'), 'more than 1,000,000 characters'],
    ['empty laughs', () => entities(20, 10, '', '<a x="&e20;"/>'), 'more than 1,000,000'],
    ['one long entity', () => entities(1, 5000, 'x'.repeat(50_000), '<a>&e1;</a>'), 'expand'],
    ['nested entities', () => entities(40, 1, 'x', '<a>&e40;</a>'), 'at most 30 deep'],
    [
      'default attributes',
      () =>
        `<!DOCTYPE a [<!ATTLIST b x CDATA "${'x'.repeat(9999)}">]><a>${'<b/>'.repeat(9999)}</a>`,
      'expand',
    ],
    ['depth', () => nested(1001), 'at most 1,000 deep'],
    ['size', () => new Uint8Array(2 ** 26 + 1), 'at most 64 MiB'],
    ['a name', () => `<${'a'.repeat(1001)}/>`, 'at most 1,000 characters'],
  ])('%s', (_name, make, message) => {
    const db = open();
    expect(() => db.add(make())).toThrow(coded('LIMIT_REACHED', message));
    expect(db.count()).toBe(0);
  });

  test('the deepest document is stored with a stack too small for JSON.stringify', () => {
    const xml = `<r xmlns:p="urn:p" q="&quot;"><!--c-->${nested(999)}<p:b/>é\\</r>`;
    const source = `
      import { openXmlDatabase } from '@kit/xmldb';
      const db = openXmlDatabase(process.argv[1]);
      db.add(process.argv[2]);
      db.close();`;
    const path = join(tempDir(), 'deep.kit');
    expect(runNode(['--stack-size=400', ...script(source, path, xml)]).stderr).toBe('');
    expect(open(path).get(1)).toBe(xml);
  });

  test('the deepest document can be read, indexed, queried and swept', () => {
    const db = open();
    const index = indexOn(db, 'a');
    const id = db.add(nested(1000));
    db.delete(db.add('<b/>'));
    db.changeState('element', 'b', 'purge');
    expect(db.sweep().purged).toHaveLength(1);
    expect(db.get(id)).toBe(nested(1000));
    expect(index.count()).toBe(1000);
    expect(db.query('//text()/ancestor::a').count()).toBe(1000);
  });
});
