import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import {
  coded,
  isWindows,
  isWine,
  savedForms,
  seeded,
  tempDir,
  treeOf,
} from '@kit/internal/testing';
import { describe, expect, it } from 'vitest';
import { migrate, readRules } from '../src/index.js';
import { unifiedDiff } from '../src/migrate/diff.js';
import { loadProject } from '../src/typescript.js';
import { git, LIBRARIES, projectDir } from './support.js';

const BEFORE = `import { add } from 'old';\n// café™\nexport const n = add(\n  1,\n  2,\n);\n`;
const AFTER = `import { plus } from 'new';\n// café™\nexport const n = plus(\n  1,\n  2,\n);\n`;
const RULES = { rules: [{ match: 'old.add', replace: 'plus($1, $2)', imports: { plus: 'new' } }] };

function planned(files, rules = RULES) {
  const root = projectDir({ ...LIBRARIES, ...files });
  return { root, plan: migrate(loadProject(root), rules) };
}

describe('writing', () => {
  it('keeps the encoding, the byte order mark and the line ends of every file', () => {
    const asFiles = (text) =>
      Object.entries(savedForms(text)).map(([form, content]) => [
        `${form}.ts`,
        Buffer.from(content),
      ]);
    const { root, plan } = planned(Object.fromEntries(asFiles(BEFORE)));
    plan.write();
    for (const [name, bytes] of asFiles(AFTER)) {
      expect(readFileSync(join(root, name)), name).toEqual(bytes);
    }
  });

  it.skipIf(isWine)('gives a diff that git applies', () => {
    const forms = (text) => ({
      'plain.ts': text,
      'a space/é.ts': `\ufeff${text.replaceAll('\n', '\r\n')}`,
      'unended.ts': text.trimEnd(),
    });
    const { root, plan } = planned(forms(BEFORE));
    git(root, ['apply', '--whitespace=nowarn'], plan.diff());
    for (const [name, text] of Object.entries(forms(AFTER))) {
      expect(readFileSync(join(root, name), 'utf8')).toBe(text);
    }
  });

  it.skipIf(isWine)('gives diffs that git applies, for random changes', () => {
    const random = seeded(3);
    const line = () => `${random.pick(['a', 'b', '', `${random.below(30)}`])}\n`;
    const text = (lines) => lines.join('') + random.pick(['', 'end']);
    const pairs = Array.from({ length: 150 }, () => {
      const lines = Array.from({ length: 1 + random.below(40) }, line);
      const changed = lines.flatMap((old) =>
        random.chance(0.85) ? old : random.pick([[], [line(), line()]]),
      );
      return [text(lines), text(['first\n', ...changed].slice(random.below(2)))];
    }).filter(([before, after]) => before !== after);
    const moved = Array.from({ length: 5000 }, (_, index) => `${index}\n`);
    pairs.push([moved.join(''), moved.toReversed().join('')]);
    const side = (which) =>
      Object.fromEntries(pairs.map((pair, index) => [`${index}`, pair[which]]));
    const root = tempDir(side(0));
    const diffs = pairs.map((pair, index) => unifiedDiff(`${index}`, ...pair, index % 4));
    git(root, ['apply', '--whitespace=nowarn', '--unidiff-zero'], diffs.join(''));
    expect(treeOf(root)).toEqual(side(1));
  });

  it.skipIf(isWindows)('keeps modes and links, and leaves nothing behind', () => {
    const { root, plan } = planned({
      'a.ts': BEFORE,
      'real.txt': BEFORE,
      'link.ts': '-> real.txt',
    });
    chmodSync(join(root, 'a.ts'), 0o750);
    const names = readdirSync(root);
    plan.write();
    expect(statSync(join(root, 'a.ts')).mode & 0o777).toBe(0o750);
    expect(lstatSync(join(root, 'link.ts')).isSymbolicLink()).toBe(true);
    expect(readFileSync(join(root, 'real.txt'), 'utf8')).toBe(AFTER);
    expect(readdirSync(root)).toEqual(names);
  });

  it('writes nothing if a file has changed, even at the last moment, or if it is cancelled', () => {
    const { root, plan } = planned({ 'a.ts': BEFORE, 'b.ts': BEFORE });
    const tree = treeOf(root);
    const controller = new AbortController();
    const onProgress = () => controller.abort(new Error('enough'));
    expect(() => plan.write({ signal: controller.signal, onProgress })).toThrow('enough');
    expect(treeOf(root)).toEqual(tree);

    const edit = ({ done }) => done === 2 && writeFileSync(join(root, 'b.ts'), 'mine');
    expect(() => plan.write({ onProgress: edit })).toThrow(coded('SOURCE_CHANGED', 'b.ts'));
    expect(() => plan.write()).toThrow(coded('SOURCE_CHANGED', 'b.ts'));
    expect(treeOf(root)).toEqual({ ...tree, 'b.ts': 'mine' });
  });

  it('puts back what it has replaced if a later file fails', () => {
    const { root, plan } = planned({ 'a.ts': BEFORE, 'z/b.ts': BEFORE });
    const tree = treeOf(root);
    function loseStagedFile({ done }) {
      const staged = readdirSync(join(root, 'z')).find((name) => name.endsWith('.tmp'));
      return done === 2 && rmSync(join(root, 'z', staged));
    }
    expect(() => plan.write({ onProgress: loseStagedFile })).toThrow(coded('NOT_FOUND'));
    expect(treeOf(root)).toEqual(tree);
  });

  it('will not guess how a new letter is written in an unknown code page', () => {
    const rules = { rules: [{ match: 'n', rename: 'größe' }] };
    const { plan } = planned({ 'a.ts': savedForms(BEFORE)['Windows-1252'] }, rules);
    expect(() => plan.write()).toThrow(coded('BAD_ENCODING', 'save it as UTF-8'));
  });
});

describe('a rules file', () => {
  const read = (content) => () => readRules(join(tempDir({ rules: content }), 'rules'));

  it('is read however it was saved', () => {
    const text = '// café\n{ "rules": [\n{ "match": "a", "rename": "é" },\n] }\n';
    for (const content of Object.values(savedForms(text))) {
      expect(read(content)()).toEqual({ rules: [{ match: 'a', rename: 'é' }] });
    }
  });

  it.each([
    ['{\n  "rules": [] "a"', 'rules:2:15: this is not JSON: comma expected'],
    ['', 'this is not JSON'],
    ['[]', 'expected an object'],
    ['{}', 'rules must be an array'],
    ['{ "rules": [{ "match": "a", "replce": "b" }] }', 'rule 1: unknown option "replce"'],
    ['{ "rules": [{ "match": "a" }] }', 'rule 1: it must have exactly one of'],
    ['{ "rules": [{ "match": "a", "replace": "$x" }] }', 'rule 1: the pattern "$x" has $x'],
    ['{ "rules": [{ "match": "a", "template": "t" }] }', 'there is no template t'],
    ['{ "rules": [], "templates": { "t": null } }', 'template t: it must be a string'],
  ])('%j is refused', (text, message) => expect(read(text)).toThrow(coded('BAD_RULES', message)));

  it('of a later version is refused', () => {
    expect(read('{ "version": 2 }')).toThrow(coded('UNSUPPORTED_FORMAT', 'version 2'));
  });

  it('may not say two things of one symbol', () => {
    const twice = (first, second) => () =>
      planned(
        { 'a.ts': BEFORE },
        {
          rules: [
            { match: 'old.add', ...first },
            { match: 'add', ...second },
          ],
        },
      );
    expect(twice({ rename: 'a' }, { rename: 'b' })).toThrow(coded('CONFLICT', 'rules 1 and 2'));
    expect(twice({ replace: '$1 + $2' }, { replace: '$2 + $1' })).toThrow(
      coded('CONFLICT', 'rules 1 and 2'),
    );
  });
});
