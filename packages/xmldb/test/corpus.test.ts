// Answers from XFLAIM itself, and its sample discs.
import fs from 'node:fs';
import { join } from 'node:path';
import { coded, corpusCases, hasCorpus } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { addAll, canonical, corpusFiles, hasXmllint, indexOn, newPath, open } from './helpers.js';

/** Without the XML parser: the discs use no entities but these. */
function tracksOf(disc) {
  const named = { apos: "'", quot: '"', amp: '&', lt: '<', gt: '>' };
  const tracks = disc.toString('latin1').matchAll(/<track [^>]*?(?:\/>|>([^<]*))/g);
  return Array.from(tracks, ([, text = '']) =>
    text.replace(/&(\w+);/g, (_all, name) => named[name]),
  );
}

describe.runIf(hasCorpus)('the corpus', () => {
  test.each(['before', 'after'])('110 discs load %s both indexes are defined', (when) => {
    const discs = corpusFiles('cd');
    const path = newPath();
    const writer = open(path);
    const steps = [
      () => addAll(writer, discs),
      () =>
        corpusFiles('dictionary')
          .toSorted(Buffer.compare)
          .map((xml) => writer.define(xml)),
    ];
    for (const step of when === 'before' ? steps : steps.reverse()) {
      step();
    }
    writer.close();

    const db = open(path, { readOnly: true });
    expect(db.count()).toBe(110);
    expect(db.check()).toEqual({ ok: true, problems: [] });
    expect(db.index('Title+Index+Offset').count()).toBe(discs.flatMap(tracksOf).length);
    expect(db.index(1).find(['Frank Sinatra / Blue skies', '2', '11693'])).toEqual([1]);
    for (const text of ['night', 'Night', 'love me', "'s", 'z', 'e ', 'no such track']) {
      const expected = discs.flatMap((disc, at) =>
        tracksOf(disc).some((track) => track.includes(text)) ? at + 1 : [],
      );
      expect(db.index('track index').find(text), text).toEqual(expected);
    }
  });

  test.runIf(hasXmllint)('each disc reads back as the same canonical XML', () => {
    const db = open();
    for (const disc of corpusFiles('cd')) {
      expect(canonical(db.get(db.add(disc)))).toBe(canonical(disc));
    }
  });

  test('a disc in Latin-1 is refused until its encoding is named', () => {
    const db = open();
    const discs = corpusFiles('cd-latin1');
    for (const disc of discs) {
      expect(() => db.add(disc)).toThrow(coded('BAD_ENCODING', 'not in the encoding UTF-8'));
      const id = db.add(disc, { encoding: 'ISO-8859-1' });
      expect(db.get(id).match(/[^ -~\s]/g)).toEqual(disc.toString('latin1').match(/[^ -~\s]/g));
    }
    expect(db.count()).toBe(12);
  });

  test.each(['before', 'after'])('an index defined %s its documents has XFLAIM’s keys', (when) => {
    const file = join(process.env.KIT_CORPUS, 'xmldb/index-keys.json');
    const { definitions, cases } = JSON.parse(fs.readFileSync(file, 'utf8'));
    const differing = [];
    for (const { name, index, documents, keys, quirk } of cases) {
      const db = open();
      db.transaction(() => definitions.map((xml) => db.define(xml)));
      const steps = [() => db.define(index), () => addAll(db, documents)];
      for (const step of when === 'before' ? steps : steps.reverse()) {
        step();
      }
      // XFLAIM folds to upper case, and kit to lower.
      const fold = (value) => (index.includes('caseinsensitive') ? value.toUpperCase() : value);
      const found = Array.from(db.index('ix').entries(), ({ id, values, truncated }) => ({
        doc: id - 1,
        key: values.map(fold),
        ...(truncated && { truncated }),
      }));
      if (!quirk) {
        expect(found, name).toEqual(keys);
        continue;
      }
      // The reference says that minspaces trims, which XFLAIM fails to do.
      const texts = (list) => list.map(({ doc, key }) => `${doc} ${key[0].trim()}`).sort();
      expect(texts(found), name).toEqual(texts(keys));
      differing.push(name);
    }
    expect(cases).toHaveLength(35);
    expect(differing).toEqual([
      'rules: minspaces',
      'rules: nounderscores minspaces',
      'rules: nodashes minspaces',
    ]);
  });

  test('sounds are XFLAIM’s, apart from a word that has none', () => {
    const cases = corpusCases('xmldb/metaphone.json');
    const db = open();
    const index = indexOn(db, 'a', { on: 'metaphone' });
    addAll(
      db,
      cases.map(({ text }) => `<a><![CDATA[${text}]]></a>`),
    );
    const packed = (sound) =>
      [...sound.padEnd(4, '0')].reduce((sum, one) => sum * 16 + '0AFHJKLMNPRSTX'.indexOf(one), 0);
    const found = cases.map(() => new Set());
    for (const { id, values } of index.entries()) {
      found[id - 1].add(values[0] && packed(values[0]));
    }
    const listed = (numbers) => [...new Set(numbers)].sort().join();
    const differing = cases.filter(({ primary }, at) => listed(primary) !== listed(found[at]));
    expect(differing.map(({ text }) => text)).toEqual(['123']);
  });
});
