import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '@kit/internal/testing';
import { expect, onTestFinished } from 'vitest';
import { openXmlDatabase } from '../src/index.js';

export const hasXmllint = spawnSync('xmllint', ['--version']).status === 0;

export function open(path = ':memory:', options = {}) {
  const db = openXmlDatabase(path, options);
  onTestFinished(() => db[Symbol.dispose]());
  return db;
}

export function newPath() {
  return join(tempDir(), 'test.kit');
}

/** A definition document. Each attribute gets the prefix. */
export function xflaim(name, attributes, content = '') {
  const written = Object.entries(attributes).map(([key, value]) => ` xflaim:${key}="${value}"`);
  const namespace = 'xmlns:xflaim="http://www.novell.com/XMLDatabase/Schema"';
  return `<xflaim:${name} ${namespace}${written.join('')}>${content}</xflaim:${name}>`;
}

/** Defines an index on one element, or on an attribute if the name starts with `@`. */
export function indexOn(db, name, component = {}, index = {}) {
  const kind = name.startsWith('@') ? 'attribute' : 'element';
  const components = [{ kind, name: name.replace('@', ''), key: 1, ...component }];
  const title = `${name} ${component.on ?? 'value'}`;
  return db.index(db.define({ kind: 'index', name: title, components, ...index }).name);
}

export function addAll(db, documents, options = {}) {
  return db.transaction(() => documents.map((xml) => db.add(xml, options)));
}

export function valuesOf(keys) {
  return Array.from(keys, ({ values }) => (values.length === 1 ? values[0] : values));
}

export function corpusFiles(folder) {
  const path = join(process.env.KIT_CORPUS, 'xmldb', folder);
  return fs.readdirSync(path).map((name) => fs.readFileSync(join(path, name)));
}

/** Canonical XML, by libxml2. */
export function canonical(xml) {
  const { status, stdout, stderr } = spawnSync('xmllint', ['--c14n', '--nonet', '-'], {
    input: xml,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  return stdout;
}

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    expect(error.name, error.stack).toBe('XmlDbError');
    return error;
  }
  throw new Error('nothing was thrown');
}
