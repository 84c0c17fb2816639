import { once } from 'node:events';
import { basename, resolve } from 'node:path';
import { writeFileAtomic } from '@kit/filehdl';
import { printable, printableJson, runAsync } from '@kit/internal';
import { UsageError } from '@kit/internal/command-line';
import { CONFIG, usualSettings } from '../bundle/settings.js';
import { verifyBundle } from '../bundle/verify.js';
import { TouchError } from '../errors.js';
import { type Diagnostic, isError, placeOf } from '../format/diagnostic.js';
import { schemaUrl } from '../format/version.js';
import { fightStickLayout, menuLayout, standardPadLayout } from '../layouts.js';
import { convertLayoutSet } from '../node/convert.js';
import { attempt } from '../node/failures.js';
import { writeNewFolder } from '../node/new-folder.js';
import { jsonBytes, packBundle } from '../node/pack.js';
import { folderAt, readBundle } from '../node/read.js';
import { configOf, unpackBundle } from '../node/unpack.js';
import { servePreview } from '../preview/server.js';
import type { CommandName, Flags } from './usage.js';

export const FAILED = 1;

const TEMPLATES = new Map([
  ['standard-pad', standardPadLayout],
  ['fight-stick', fightStickLayout],
  ['menu', menuLayout],
]);

function say(line: string): void {
  console.log(printable(line));
}

function report(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    const { file = 'bundle', severity, message, pointer } = diagnostic;
    const place = placeOf({ ...diagnostic, file, pointer: '' });
    say(`${place}: ${severity}: ${message}${pointer && ` (${pointer})`}`);
  }
  const errors = diagnostics.filter(isError).length;
  const count = (number: number, what: string): string =>
    `${number} ${what}${number === 1 ? '' : 's'}`;
  say(`${count(errors, 'error')}, ${count(diagnostics.length - errors, 'warning')}`);
}

async function create([folder]: string[], { template }: Flags): Promise<number> {
  const layout = TEMPLATES.get(template);
  if (!layout) {
    throw new UsageError(
      `--template must be one of ${[...TEMPLATES.keys()].join(', ')}, got ${template}`,
    );
  }
  await runAsync(
    writeNewFolder(folder, [
      [CONFIG, configOf({ ...usualSettings(true), defaultLayout: template })],
      ['context.json', jsonBytes({ $schema: schemaUrl('context', '4.1'), state: {} })],
      [`layouts/neutral/${template}.json`, jsonBytes(layout())],
    ]),
  );
  say(`Created ${folder}. Preview it with kit-touch serve.`);
  return 0;
}

async function verify([path = '.']: string[], { json, strict }: Flags): Promise<number> {
  const diagnostics = await readBundle(path).then(verifyBundle, (error) =>
    error instanceof TouchError && error.diagnostics.length > 0
      ? error.diagnostics
      : Promise.reject(error),
  );
  if (json) {
    console.log(printableJson(diagnostics));
  } else {
    report(diagnostics);
  }
  return diagnostics.some((diagnostic) => strict || isError(diagnostic)) ? FAILED : 0;
}

async function pack([path = '.', file]: string[], flags: Flags): Promise<number> {
  const bundle = await readBundle(path);
  const folder = await runAsync(folderAt(path));
  const target = file ?? (folder && `${basename(folder)}.takx`);
  // It replaces what is there, so a slip must not be able to name a layout, or the source itself.
  if (!target || !/\.takx$/i.test(target) || resolve(target) === resolve(path)) {
    throw new UsageError('pack needs the name of another file to write, ending in .takx');
  }
  if (flags.verify) {
    const diagnostics = verifyBundle(bundle);
    report(diagnostics);
    if (diagnostics.some(isError)) {
      return FAILED;
    }
  }
  const takx = await packBundle(bundle, {
    optimizeAssets: flags.optimizeAssets,
    version: flags.bundleVersion,
    verify: false,
  });
  await attempt(`write ${target}`, () => writeFileAtomic(target, takx));
  say(`Wrote ${target}, ${takx.length.toLocaleString('en')} bytes.`);
  return 0;
}

async function unpack([
  file,
  folder = basename(file).replace(/\.(takx|zip)$/i, ''),
]: string[]): Promise<number> {
  await unpackBundle(await readBundle(file), folder);
  say(`Wrote ${folder}.`);
  return 0;
}

async function convert([
  file,
  folder = basename(file).replace(/\.json$/i, ''),
]: string[]): Promise<number> {
  await runAsync(convertLayoutSet(file, folder));
  say(`Wrote ${folder}. Check it with kit-touch verify.`);
  return 0;
}

async function serve([path = '.']: string[], { port }: Flags): Promise<number> {
  const preview = await servePreview(path, port, report);
  const interrupted = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  say(`Previewing at ${preview.url} until Ctrl+C.`);
  await interrupted;
  await preview.close();
  return 0;
}

export const COMMANDS: Record<CommandName, (paths: string[], flags: Flags) => Promise<number>> = {
  create,
  verify,
  pack,
  unpack,
  convert,
  serve,
};
