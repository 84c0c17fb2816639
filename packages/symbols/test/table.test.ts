import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { coded, savedForms, seeded, tempDir } from '@kit/internal/testing';
import { describe, expect, it } from 'vitest';
import { Analyser, formatReport, libraryName, loadTable, SymbolTable } from '../src/index.js';
import { load, PACKAGE } from './support.js';

const CODE =
  "Sub Main()\r\n  Tree.Nodes.Add tvwLast ' café\r\n  =Helper\r\nEnd Sub\r\nSub Helper()\r\nSub Idle()\r\n";

/** A table of another language, filled by hand. */
function basic(root = '/project') {
  const table = new SymbolTable({ root });
  const add = (parent, kind, name, more = {}) => table.add({ parent, kind, name, ...more });
  const library = add(undefined, 'library', 'Controls.v6', { isExternal: true });
  const list = add(library, 'interface', 'IList');
  const method = add(list, 'method', 'Add', {
    type: 'Node',
    declaration: 'Function Add(Relation)',
  });
  const nodes = add(library, 'class', 'Nodes');
  table.addBase(nodes, list);
  table.addBase(list, nodes);
  table.addAlias(library, 'Collection', nodes);
  table.setDefaultMember(list, add(list, 'property', 'Item'));
  const relation = add(library, 'enum', 'Relation');
  const values = {
    tvwFirst: 0,
    tvwLast: 1,
    tvwNext: 2,
    tvwEnd: 1,
    tvwSign: -(2 ** 31),
    tvwFar: 2 ** 40,
  };
  for (const [name, value] of Object.entries(values)) {
    add(relation, 'enumMember', name, { value });
  }
  add(add(library, 'enum', 'Keys'), 'enumMember', 'Enter', { value: '{ENTER}' });

  const file = 'Form1.bas';
  table.addFile(file, CODE);
  const module = add(add(undefined, 'library', 'Demo'), 'module', 'Form1', { file });
  const [main, helper] = ['Main', 'Helper', 'Idle'].map((name) =>
    add(module, 'function', name, { file, start: CODE.lastIndexOf(name) }),
  );
  table.keep(main);
  const uses = [
    [method, 'call'],
    [table.find('tvwLast'), 'read'],
    [helper, 'call'],
  ];
  for (const [symbol, role] of uses) {
    const start = CODE.indexOf(symbol.name);
    table.addReference({
      symbol,
      role,
      container: main,
      file,
      start,
      end: start + symbol.name.length,
    });
  }
  return table;
}

describe('a table', () => {
  it('finds by a qualified name, through bases and aliases, anywhere or beneath a parent', () => {
    const table = basic();
    const add = table.find('Controls.v6.IList.Add');
    for (const name of ['Add', 'IList.Add', 'Nodes.Add', 'Controls.v6.Collection.Add']) {
      expect(table.find(name), name).toBe(add);
    }
    expect(table.find('Add', 'Controls.v6')).toBe(add);
    expect(table.findMember('Nodes', 'Add')).toBe(add);
    const misses = [
      table.find('Add', 'Demo'),
      table.find('List.Add'),
      table.find(''),
      table.findMember('Nodes', 'Gone'),
    ];
    expect(misses).toEqual([undefined, undefined, undefined, undefined]);
    expect([add.containingClass.name, add.library.name]).toEqual(['IList', 'Controls.v6']);
    expect(table.find('Nodes').defaultMember.name).toBe('Item');
    expect(table.find('Relation').defaultMember).toBeUndefined();
  });

  it('finds a name whose accents are typed the other way', () => {
    const table = basic();
    const symbol = table.add({ parent: table.find('Form1'), kind: 'function', name: 'caf\u00e9' });
    expect(table.find('Form1.cafe\u0301')).toBe(symbol);
  });

  it('gives names in their source and target forms', () => {
    const table = basic();
    table.rename('IList', 'TreeNodes');
    table.rename('Add', 'Append');
    expect(table.find('Add')).toMatchObject({
      fullName: 'Controls.v6.IList.Add',
      targetFullName: 'Controls.v6.TreeNodes.Append',
    });
  });

  it('will not guess between two symbols that a name fits', () => {
    const table = basic();
    const second = table.add({ parent: table.find('Form1'), kind: 'function', name: 'Idle' });
    expect(second.fullName).toBe('Demo/Form1.Idle~2');
    expect(table.findAll('Idle')).toHaveLength(2);
    expect(table.find('Demo/Form1.Idle~2')).toBe(second);
    expect(() => table.rename('Idle', 'x')).toThrow(coded('AMBIGUOUS_NAME', 'Demo/Form1.Idle~2'));
    expect(() => table.rename('Gone', 'x')).toThrow(coded('UNKNOWN_SYMBOL', 'Gone'));
  });

  it('reads enumerations both ways', () => {
    const table = basic();
    expect(table.enumValue('Controls.v6.Relation.tvwLast')).toBe(1);
    expect(table.enumValue('Keys', 'Enter')).toBe('{ENTER}');
    expect([1, 9].map((value) => table.enumName('Relation', value))).toEqual([
      'tvwLast',
      undefined,
    ]);
    const flags = [0, 3, 2 + 16, 1 | (1 << 31), 2 ** 40 + 2];
    expect(flags.map((value) => table.flagsText('Relation', value, { separator: '+' }))).toEqual([
      'tvwFirst',
      'tvwLast+tvwNext',
      'tvwNext+0x10',
      'tvwLast+tvwSign',
      'tvwNext+tvwFar',
    ]);
  });

  it('fills templates', () => {
    const table = basic();
    table.defineTemplate('cost', 'price($item, $$1, $*)', { parameters: ['item'] });
    expect(table.template('cost')).toMatchObject({ parameters: 1, takesRest: true });
    expect(table.useTemplate('cost', '$2')).toBe('price($2, $1)');
    expect(table.useTemplate('cost', 'a', 'b', 'c')).toBe('price(a, $1, b, c)');
    expect(table.useTemplate('other')).toBeUndefined();
    expect(() => table.useTemplate('cost')).toThrow(
      coded('BAD_PATTERN', 'takes 1 argument, got 0'),
    );
    expect(() => table.defineTemplate('a', '$nope')).toThrow(coded('BAD_PATTERN', '$$'));
    expect(() => table.setPattern('Add', '$3', { parameters: 2 })).toThrow(coded('BAD_PATTERN'));
  });

  it('migrates with no front end', () => {
    const table = basic();
    table.rename('Add', 'Append');
    table.setPattern('tvwLast', 'Relation.Last');
    const [{ after }] = new Analyser(table).plan().changes;
    expect(after).toBe(CODE.replace('Add tvwLast', 'Append Relation.Last'));
  });

  it('checks what it is given', () => {
    const table = basic();
    const symbol = table.find('Main');
    const reference = {
      symbol,
      container: symbol,
      role: 'call',
      file: 'Form1.bas',
      start: 0,
      end: 1,
    };
    const mistakes = [
      [() => table.add({ name: 'a', kind: 'class' }), 'a needs a parent'],
      [() => table.add({ name: 'a', kind: 'thing', parent: symbol }), 'kind must be one of'],
      [
        () => table.add({ name: 'a', kind: 'class', parent: basic().find('Main') }),
        'of this table',
      ],
      [() => table.addReference({ ...reference, end: 999 }), 'is not in Form1.bas'],
      [() => table.addReference({ ...reference, file: 'b' }), 'call addFile first'],
      [() => table.unused({ transitve: true }), 'unknown option "transitve"'],
    ];
    for (const [mistake, message] of mistakes) {
      expect(mistake).toThrow(coded('INVALID_ARGUMENT', message));
    }
    expect(() => table.definitions({ project: 'x' })).toThrow(
      coded('UNKNOWN_SYMBOL', 'there is Demo'),
    );
  });
});

describe('libraryName', () => {
  it.each([
    ['lodash/fp/map.js', 'lodash'],
    ['@scope/tool/sub', '@scope/tool'],
    ['fs/promises', 'node:fs'],
    ['node:test', 'node:test'],
    ['test', 'test'],
    ['npm:preact@10/hooks', 'preact'],
    ['@types/babel__core', '@babel/core'],
    ['socket.io', 'socket.io'],
    ...['./a', '../a', '/a', 'C:\\a', '#own', '@/own', 'file:///a', ''].map((path) => [
      path,
      undefined,
    ]),
  ])('%s is %s', (specifier, name) => expect(libraryName(specifier)).toBe(name));
});

describe('parseType', () => {
  const table = basic();

  it('gives the parts of a type, and the symbols that it names', () => {
    expect(table.parseType('Map<string, Nodes[][]> | null')).toMatchObject({
      kind: 'union',
      members: [
        {
          name: 'Map',
          symbol: undefined,
          arguments: [{ name: 'string' }, { element: { element: { symbol: { kind: 'class' } } } }],
        },
        { name: 'null' },
      ],
    });
    expect(table.parseType('Integer(,)')).toMatchObject({ kind: 'array', dimensions: 2 });
    expect(table.parseType('readonly (A & B)[]')).toMatchObject({
      isReadonly: true,
      element: { kind: 'intersection' },
    });
    expect(table.parseType(`[-1, 'it\\'s', true?]`).members).toMatchObject([
      { value: -1 },
      { value: "it's" },
      { kind: 'optional', type: { value: true } },
    ]);
    expect(table.parseType('<T>(a?: T, ...b: T[]) => A | B')).toMatchObject({
      parameters: [
        { name: 'a', isOptional: true },
        { name: 'b', isRest: true },
      ],
      returns: { kind: 'union' },
    });
    for (const text of ['{ a: 1 }', 'keyof T', `T['a']`, 'A extends B ? C : D | E']) {
      expect(table.parseType(text)).toEqual({ kind: 'other', text });
    }
  });

  it.each([
    ['Map<A', 'the < at column 4 is not closed'],
    ['A]', 'the ] at column 2 has no partner'],
    ['A |', 'a type is missing'],
    ['A B', 'the B at column 3 does not belong there'],
    [`${'('.repeat(50_000)}A${')'.repeat(50_000)}`, 'more than 200 levels'],
  ])('refuses bad type %#', (text, message) => {
    expect(() => table.parseType(text)).toThrow(coded('BAD_TYPE', message));
  });
});

describe('reports', () => {
  it('come as text, JSON and CSV', () => {
    const table = basic();
    expect(formatReport(table.definitions())).toBe(
      [
        'Form1.bas:1:1  module Demo/Form1  0 uses',
        'Form1.bas:5:5  function Demo/Form1.Helper  1 use',
        'Form1.bas:6:5  function Demo/Form1.Idle  0 uses',
        'Form1.bas:1:5  function Demo/Form1.Main  0 uses\n',
      ].join('\n'),
    );
    const rows = table.externalReferences();
    expect(formatReport(rows.slice(0, 1))).toBe(
      "method Controls.v6.IList.Add\n  Form1.bas:2:14  call  Tree.Nodes.Add tvwLast ' café\n",
    );
    expect(JSON.parse(formatReport(rows, { format: 'json' }))).toEqual(rows);
    expect(formatReport(rows, { format: 'csv' }).split('\r\n').slice(0, 2)).toEqual([
      'kind,name,fullName,targetFullName,library,className,type,declaration,path,line,column,sourceLine,uses,role,container',
      "method,Add,Controls.v6.IList.Add,Controls.v6.IList.Add,Controls.v6,IList,Node,Function Add(Relation),Form1.bas,2,14,Tree.Nodes.Add tvwLast ' café,,call,Demo/Form1.Main",
    ]);
  });

  it('keep source text from running in a spreadsheet or a terminal', () => {
    const [row] = basic().references('Helper');
    expect(formatReport([row], { format: 'csv' })).toContain(",'=Helper,");
    const hostile = [{ ...row, sourceLine: 'a;=b,"c"\x1b[2J' }];
    expect(formatReport(hostile, { format: 'csv' })).toContain(',"a;=b,""c""\\x1b[2J",');
    expect(formatReport(hostile)).not.toContain('\x1b');
  });
});

describe('a saved table', () => {
  const FIXTURE = join(PACKAGE, 'test/fixtures/version-1.symbols');
  const lists = (table) => [
    table.definitions({ locals: true }),
    table.references(),
    table.unused(),
  ];

  it('gives the same answers as the project', () => {
    const table = load({
      'index.ts': `export { A as B } from './a';`,
      'a.ts': 'export class A { run() { return [1].map(String); } }\nenum E { X = 4 }',
    });
    table.rename('A', 'C');
    const path = join(tempDir(), 'app.symbols');
    table.save(path);
    const again = loadTable(path);
    expect(lists(again)).toEqual(lists(table));
    expect(again.find('index.B.run').targetFullName).toBe('app/a.C.run');
    expect(() => new Analyser(again)).toThrow(coded('NO_FRONT_END'));
  });

  it('of version 1 still opens, however it was saved since', () => {
    for (const [form, content] of Object.entries(savedForms(readFileSync(FIXTURE, 'utf8')))) {
      const table = loadTable(join(tempDir({ table: content }), 'table'), { root: '/project' });
      expect(lists(table), form).toEqual(lists(basic()));
      expect(table.find('Collection.Item', 'Controls.v6')).toBe(table.find('Nodes').defaultMember);
      expect(table.patternsOf('Nodes.Add')).toMatchObject([{ text: 'Insert($1)', parameters: 1 }]);
      expect(table.useTemplate('quote', 'a')).toBe('"a"');
    }
  });

  it('is refused if it is something else, newer or damaged', () => {
    const text = readFileSync(FIXTURE, 'utf8');
    const path = join(tempDir(), 'table');
    const open = (content) => () => {
      writeFileSync(path, content);
      return lists(loadTable(path));
    };
    expect(() => loadTable(path)).toThrow(coded('NOT_FOUND', path));
    expect(open('{}')).toThrow(coded('NOT_A_TABLE'));
    expect(open(text.replace('"version":1', '"version":2'))).toThrow(coded('UNSUPPORTED_FORMAT'));
    expect(open(text.slice(0, -20))).toThrow(coded('CORRUPT'));
    expect(open(text.replace('"parent":0', '"parent":9'))).toThrow(coded('CORRUPT', 'number 9'));
    const random = seeded(1);
    const values = [...text.matchAll(/(?<=[:,[])(?:\d+|"\w+")(?=[,\]}])/g)];
    for (let round = 0; round < 200; round++) {
      const { 0: old, index } = random.pick(values);
      const value = random.pick(['null', '-1', '99', '"x"', '[]', '{}']);
      try {
        open(text.slice(0, index) + value + text.slice(index + old.length))();
      } catch (error) {
        expect(['CORRUPT', 'UNSUPPORTED_FORMAT']).toContain(error.code);
      }
    }
  });
});
