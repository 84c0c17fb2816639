import { describeValue, type Rule } from '@kit/internal';
import { checkArgument } from '../errors.js';
import type { Diagnostic, Problem } from '../format/diagnostic.js';
import { JsonDocument } from '../format/document.js';
import { contextDiagnostics } from '../format/layout.js';
import { valueAt } from '../format/pointer.js';
import { suggest } from '../format/suggest.js';
import { examine } from '../format/validate.js';
import { schemaUrl } from '../format/version.js';
import { assetUses } from './asset-uses.js';
import { BundleContents, fold, type Member, NEUTRAL } from './contents.js';
import type { Bundle } from './types.js';
import { aboutFile, imageDiagnostics, useProblems } from './verify-assets.js';

export const aBundle: Rule = {
  expected: 'what openBundle or readBundle gave',
  accepts: (value) => value instanceof BundleContents,
};

/** Adds the folded names of the images that it can show to `used`. */
function layoutDiagnostics(
  bundle: BundleContents,
  member: Member,
  used: Set<string>,
): Diagnostic[] {
  const document = new JsonDocument(member.bytes, member.path);
  if (document.value === undefined) {
    return document.problems;
  }
  const { version, problems, senseless, variants } = examine(
    document.value,
    bundle.context?.value,
    true,
  );
  const all = variants.flatMap(({ content }) => assetUses(content, version));
  const uses = [...new Map(all.map((use) => [JSON.stringify(use), use])).values()];
  for (const { name } of uses) {
    used.add(fold(name.split('/')[0]));
  }
  // A bundle has all the context that it will ever get.
  const unresolved = new Set(variants[0]?.expander.problems);
  const found: Problem[] = [
    ...problems.map((problem) =>
      unresolved.has(problem) ? { ...problem, isWarning: false } : problem,
    ),
    ...senseless,
    ...uses.flatMap((use) => useProblems(bundle, use, member.language)),
  ];
  if (valueAt(document.value, '/$schema') === undefined) {
    const fix = `Add "$schema": "${schemaUrl('layout', '4.1')}"`;
    found.push({
      pointer: '',
      problem: 'it does not say which version it is',
      fix,
      isWarning: true,
    });
  }
  return [...document.problems, ...document.locate(found)];
}

function structureDiagnostics(bundle: BundleContents): Diagnostic[] {
  const { layouts, context, defaultLayout } = bundle.settings;
  const names = bundle.layoutNames();
  const errors = [
    names.length === 0 && `there is no neutral layout. Put one in ${layouts}/neutral`,
    context !== undefined &&
      !bundle.context &&
      `the context ${describeValue(context)} is missing. Add it`,
    defaultLayout !== undefined &&
      !names.map(fold).includes(fold(defaultLayout)) &&
      `the default layout ${describeValue(defaultLayout)} is missing. ${suggest(defaultLayout, names, 'Add it')}`,
  ];
  const onlyLocal = [...bundle.layouts.values()].filter(
    (all) => !all.some(({ language }) => language === NEUTRAL),
  );
  const stray =
    'it is neither <language>/<name>.json nor <language>/@<scale>x/<name>.png. Move it, or remove it';
  return [
    ...errors.flatMap((message) => (message ? [aboutFile('error', undefined, message)] : [])),
    ...onlyLocal.map(([{ path }]) =>
      aboutFile('warning', path, 'other languages lack this layout. Add a neutral one'),
    ),
    ...bundle.strays.map((path) => aboutFile('warning', path, stray)),
  ];
}

/** All that is wrong with a bundle, under its context's state and under each allowed value. */
export function verifyBundle(bundle: Bundle): Diagnostic[] {
  checkArgument('the bundle', bundle, aBundle);
  const contents = bundle as BundleContents;
  const used = new Set<string>();
  return [
    ...contents.settings.diagnostics,
    ...structureDiagnostics(contents),
    ...contextDiagnostics(contents.context),
    ...[...contents.layouts.values()]
      .flat()
      .flatMap((member) => layoutDiagnostics(contents, member, used)),
    ...imageDiagnostics(contents, used),
  ];
}
