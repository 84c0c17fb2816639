import { openXmlDatabase } from '@kit/xmldb';
import { loadPeer } from '../peers.js';
import { openDurableSqlite } from '../sqlite.js';

export interface DiscStore {
  /** In one durable transaction. */
  load(discs: Iterable<string>): void;
  withTitle(title: string): number[];
  withTrackContaining(text: string): number[];
  /** How many tracks start after this offset, which no index leads with. */
  countLateTracks(offset: number): number;
  close(): void;
}

const CACHE_SIZE = 64 * 2 ** 20;

/** The indexes of XFLAIM's sample discs. */
export function openKit(path: string): DiscStore {
  const db = openXmlDatabase(path, { cacheSize: CACHE_SIZE });
  const attributes = [
    { kind: 'attribute', name: 'index', key: 2 },
    { kind: 'attribute', name: 'offset', key: 3 },
  ] as const;
  db.define({
    kind: 'index',
    name: 'titles',
    components: [
      { kind: 'element', name: 'title', key: 1 },
      { kind: 'element', name: 'track', components: attributes },
    ],
  });
  db.define({
    kind: 'index',
    name: 'tracks',
    components: [{ kind: 'element', name: 'track', key: 1, on: 'substring' }],
  });
  return {
    load(discs) {
      db.transaction(() => {
        for (const disc of discs) {
          db.add(disc);
        }
      });
    },
    withTitle: (title) => db.index('titles').find(title),
    withTrackContaining: (text) => db.index('tracks').find(text),
    countLateTracks: (offset) =>
      db.query('/disc/track[@offset > $offset]', { parameters: { offset } }).count(),
    close: () => db.close(),
  };
}

interface Tag {
  name: string;
  attributes: Record<string, string>;
}

interface Parser {
  on(event: 'text', handler: (text: string) => void): void;
  on(event: 'closetag', handler: (tag: Tag) => void): void;
  write(xml: string): Parser;
  close(): void;
}

/** What one would build by hand: the XML as text, rows taken from it by saxes, and trigrams. */
export function openSqlite(path: string): DiscStore {
  const db = openDurableSqlite<number>(path, CACHE_SIZE);
  db.exec(`
    CREATE TABLE discs (id INTEGER PRIMARY KEY, xml TEXT);
    CREATE TABLE titles (title TEXT, number TEXT, start TEXT, disc INTEGER,
      PRIMARY KEY (title, number, start, disc)) WITHOUT ROWID;
    CREATE VIRTUAL TABLE tracks USING fts5 (text, content = '', tokenize = 'trigram case_sensitive 1');
  `);
  const { SaxesParser } = loadPeer<{ SaxesParser: new () => Parser }>('saxes');
  const addDisc = db.prepare('INSERT INTO discs (xml) VALUES (?)');
  const addTitle = db.prepare('INSERT INTO titles VALUES (?, ?, ?, ?)');
  const addTracks = db.prepare('INSERT INTO tracks (rowid, text) VALUES (?, ?)');
  const byTitle = db
    .prepare('SELECT DISTINCT disc FROM titles WHERE title = ? ORDER BY disc')
    .pluck();
  const byTrack = db
    .prepare('SELECT rowid FROM tracks WHERE tracks MATCH ? ORDER BY rowid')
    .pluck();

  function forEachElement(xml: string, visit: (tag: Tag, text: string) => void): void {
    const parser = new SaxesParser();
    let last = '';
    parser.on('text', (text) => {
      last = text;
    });
    parser.on('closetag', (tag) => visit(tag, last));
    parser.write(xml).close();
  }

  function add(xml: string): void {
    const id = addDisc.run(xml).lastInsertRowid;
    const tracks: string[] = [];
    let title = '';
    forEachElement(xml, ({ name, attributes }, text) => {
      if (name === 'title') {
        title = text;
      } else if (name === 'track') {
        addTitle.run(title, attributes.index, attributes.offset, id);
        tracks.push(text);
      }
    });
    addTracks.run(id, tracks.join('\n'));
  }

  return {
    load: db.transaction((discs: Iterable<string>) => {
      for (const disc of discs) {
        add(disc);
      }
    }),
    withTitle: (title) => byTitle.all(title),
    withTrackContaining: (text) => byTrack.all(`"${text}"`),
    countLateTracks(offset) {
      let count = 0;
      for (const xml of db.prepare<string>('SELECT xml FROM discs').pluck().all()) {
        forEachElement(xml, ({ name, attributes }) => {
          count += Number(name === 'track' && Number(attributes.offset) > offset);
        });
      }
      return count;
    },
    close: () => db.close(),
  };
}
