import { dirname, resolve } from 'node:path';
import type TS from 'typescript';
import { append } from '../../collections.js';
import { portablePath } from '../../files.js';
import type { Imports } from '../../migrate/pattern.js';
import { ts } from '../compiler.js';
import { withoutExtension } from '../load/built-paths.js';
import { isDeclaration } from '../scan/declarations.js';
import { isTypePosition } from '../scan/roles.js';
import { forEachNode, parse, spanOf } from '../syntax.js';
import { type Binding, bindingsOf, isFreeName, usedBindings } from './bindings.js';
import { additions, type NewImport, removals } from './import-text.js';
import { type Swap, withSwaps } from './swaps.js';

/** A name that new code needs. With no `from`, the file itself declares it. */
export interface Request {
  local: string;
  name: string;
  from?: string;
}

export function requestFor(
  local: string,
  source: Imports[string],
  fileName: string,
  root: string,
): Request {
  const { from, name = local } = typeof source === 'string' ? { from: source } : source;
  if (!/^\.\.?\//.test(from)) {
    return { local, name, from };
  }
  const target = resolve(root, from);
  if (withoutExtension(target) === withoutExtension(resolve(fileName))) {
    return { local: /^(?:default|\*)$/.test(name) ? local : name, name };
  }
  const way = portablePath(dirname(fileName), target);
  return { local, name, from: way.startsWith('../') ? way : `./${way}` };
}

/** The imports that the edits have left without a use. One that never had a use stays. */
function orphans(before: TS.SourceFile, after: TS.SourceFile, bindings: Binding[]): Set<Binding> {
  if (bindings.length === 0) {
    return new Set();
  }
  const old = parse(before.fileName, before.text);
  const usedBefore = usedBindings(old, bindingsOf(old));
  const usedNow = usedBindings(after, bindings);
  const hasJsx = after.languageVariant === ts.LanguageVariant.JSX;
  const isImplied = (name: string): boolean => hasJsx && ['React', 'h', 'Fragment'].includes(name);
  return new Set(
    bindings.filter(
      ({ local: { text } }) => usedBefore.has(text) && !usedNow.has(text) && !isImplied(text),
    ),
  );
}

function freeName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) {
    name = `${wanted}${count}`;
  }
  taken.add(name);
  return name;
}

/**
 * Gives each stand-in a name that nothing in the file hides, imports it, and takes away the
 * imports that are no longer used.
 */
export function withImportsMended(
  before: TS.SourceFile,
  text: string,
  requests: Map<string, Request>,
): string {
  const file = parse(before.fileName, text);
  const bindings = bindingsOf(file);
  const gone = orphans(before, file, bindings);
  const locals = new Set(bindings.map(({ local }) => local));
  const standIns = new Map<string, TS.Identifier[]>();
  const declared = new Set<string>();
  const taken = new Set<string>();
  forEachNode(file, (node) => {
    if (!ts.isIdentifier(node) || locals.has(node) || !isFreeName(node)) {
      return;
    }
    if (requests.has(node.text)) {
      append(standIns, node.text, node);
    } else if (!(node.flags & ts.NodeFlags.JSDoc)) {
      taken.add(node.text);
      if (
        isDeclaration(node.parent) &&
        !ts.isShorthandPropertyAssignment(node.parent) &&
        (node.parent as TS.NamedDeclaration).name === node
      ) {
        declared.add(node.text);
      }
    }
  });

  const wants = [...standIns].map(([word, uses]) => {
    const request = requests.get(word) as Request;
    const isTypeOnly = uses.every(isTypePosition);
    const known = bindings.find(
      (each) =>
        each.from === request.from &&
        each.name === request.name &&
        (isTypeOnly || !each.isTypeOnly) &&
        !declared.has(each.local.text),
    );
    gone.delete(known as Binding);
    return { request, uses, isTypeOnly, known };
  });
  for (const binding of bindings.filter((each) => !gone.has(each))) {
    taken.add(binding.local.text);
  }

  const swaps: Swap[] = [];
  const added: NewImport[] = [];
  for (const { request, uses, isTypeOnly, known } of wants) {
    const { from, name } = request;
    let local = known?.local.text ?? request.local;
    if (from !== undefined && !known) {
      local = freeName(local, taken);
      added.push({ local, name, from, isTypeOnly });
    }
    for (const use of uses) {
      swaps.push({ ...spanOf(use), text: local });
    }
  }
  const importSwaps = [
    ...additions(file, bindings, gone, added),
    ...removals(file, bindings, gone),
  ];
  return withSwaps(text, swaps.concat(importSwaps));
}
