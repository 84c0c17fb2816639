import { coded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { addAll, indexOn, newPath, open, valuesOf } from './helpers.js';

const names = (definitions) => definitions.map(({ name }) => name);

test('checking ends as active if a document or an index uses the name, or else as unused', () => {
  const db = open();
  db.add('<used x="1"/>');
  db.delete(db.add('<gone y="1"><back/></gone>'));
  indexOn(db, 'indexed');
  for (const { kind, name } of [...db.definitions('element'), ...db.definitions('attribute')]) {
    db.changeState(kind, name, 'checking');
  }
  db.add('<back/>');
  expect(db.definition('element', 'back').state).toBe('active');

  const { active, unused } = db.sweep();
  expect([names(active), names(unused)]).toEqual([
    ['used', 'x', 'indexed'],
    ['gone', 'y'],
  ]);
  expect(db.undefine('attribute', 'y')).toBe(true);
  db.add('<gone/>');
  expect(db.definition('element', 'gone').state).toBe('active');
});

test('purge removes every instance, and then the definition', () => {
  const db = open();
  const index = indexOn(db, 'r');
  const ids = addAll(db, ['<r x="1" y="2">a<old>b<k/></old>c</r>', '<old/>', '<r>d</r>']);
  db.changeState('element', 'old', 'purge');
  db.changeState('attribute', 'x', 'purge');
  expect(() => db.add('<old/>')).toThrow(coded('PURGED_NAME', 'the element old'));

  const { purged, changed, deleted } = db.sweep();
  expect([names(purged), changed, deleted]).toEqual([['old', 'x'], 1, 1]);
  expect(ids.map((id) => db.get(id))).toEqual(['<r y="2">ac</r>', undefined, '<r>d</r>']);
  expect(valuesOf(index.entries())).toEqual(['ac', 'd']);
  expect(db.definition('element', 'old')).toBeUndefined();
});

test('a purge that would leave a value unfit for its type is refused', () => {
  const db = open();
  db.define({ kind: 'element', name: 'n', type: 'integer' });
  const id = db.add('<n>-<digits>5</digits></n>');
  db.changeState('element', 'digits', 'purge');
  expect(() => db.sweep()).toThrow(coded('INVALID_DOCUMENT', 'document 1'));
  expect(db.get(id)).toBe('<n>-<digits>5</digits></n>');
});

test('only some moves are allowed', () => {
  const db = open();
  indexOn(db, 'indexed');
  db.add('<a/>');
  const move = (name, state) => () => db.changeState('element', name, state);
  expect(move('a', 'unused')).toThrow(coded('INVALID_STATE', 'from active to unused'));
  expect(move('indexed', 'purge')).toThrow(coded('IN_USE', 'index "indexed value"'));
  expect(move('none', 'purge')).toThrow(coded('DEFINITION_NOT_FOUND'));
  move('a', 'purge')();
  expect(move('a', 'checking')).toThrow(coded('INVALID_STATE'));
  move('a', 'active')();
  expect([db.sweep().purged, db.count()]).toEqual([[], 1]);
});

test('a sweep that was stopped goes on after a reopen', () => {
  const path = newPath();
  const first = open(path);
  addAll(first, Array(1200).fill('<r><old/></r>'));
  first.changeState('element', 'old', 'purge');
  const stop = new AbortController();
  expect(() => first.sweep({ signal: stop.signal, onProgress: () => stop.abort() })).toThrow(
    'abort',
  );
  first.close();

  const db = open(path);
  const progress = [];
  expect(db.query('//old').count()).toBe(700);
  expect(db.sweep({ onProgress: (one) => progress.push(one) }).changed).toBe(700);
  expect(progress.at(-1)).toEqual({ done: 1200, total: 1200 });
  expect(db.query('/r[not(*)]').count()).toBe(1200);
});

test('a name that is made active during a sweep is left alone from then on', () => {
  const db = open();
  addAll(db, Array(600).fill('<r><old/></r>'));
  db.changeState('element', 'old', 'purge');
  const report = db.sweep({ onProgress: () => db.changeState('element', 'old', 'active') });
  expect([report.purged, db.query('//old').count()]).toEqual([[], 100]);
});
