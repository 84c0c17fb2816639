import { realpathSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type TS from 'typescript';
import { SymbolsError, type Warning } from '../../errors.js';
import { describeDiagnostic, ts } from '../compiler.js';
import { parseErrorsOf } from '../syntax.js';
import type { Disk } from './disk.js';

/** A tsconfig. */
export interface Config {
  path: string;
  folder: string;
  parsed: TS.ParsedCommandLine;
}

const NO_INPUTS = [18002, 18003];
/** An option, or a value for one, that a later compiler may know. */
const UNKNOWN_OPTIONS = [5023, 5025, 6046];

function locate(given: string): string {
  const path = resolve(given);
  const file = ts.sys.directoryExists(path) ? join(path, 'tsconfig.json') : path;
  if (!ts.sys.fileExists(file)) {
    throw new SymbolsError('NOT_FOUND', `there is no tsconfig at ${file}`);
  }
  // The compiler resolves links in imports, and one file must not come under two names.
  return join(realpathSync(dirname(file)), file.slice(dirname(file).length));
}

function readConfig(path: string, disk: Disk, warnings: Warning[]): Config {
  const folder = dirname(path);
  // The compiler fails one of its own assertions on a syntax error in a file named with backslashes.
  const json = ts.parseJsonText(path.replaceAll(sep, '/'), disk.read(path) ?? '');
  const host = { ...ts.sys, readFile: disk.read };
  const parsed = ts.parseJsonSourceFileConfigFileContent(json, host, folder, undefined, path);
  for (const diagnostic of [...parseErrorsOf(json), ...parsed.errors]) {
    const message = describeDiagnostic(diagnostic, path);
    if (UNKNOWN_OPTIONS.includes(diagnostic.code)) {
      warnings.push({ code: 'CONFIG', message, file: path });
    } else if (!(NO_INPUTS.includes(diagnostic.code) && parsed.projectReferences?.length)) {
      throw new SymbolsError('BAD_CONFIG', message);
    }
  }
  const missing = parsed.fileNames.find((file) => disk.read(file) === undefined);
  if (missing) {
    throw new SymbolsError('NOT_FOUND', `${path} lists ${missing}, which is not there`);
  }
  return { path, folder, parsed };
}

/** The configs, and then those that they refer to. */
export function readConfigs(given: readonly string[], disk: Disk, warnings: Warning[]): Config[] {
  const paths = new Set(given.map(locate));
  const configs: Config[] = [];
  for (const path of paths) {
    const config = readConfig(path, disk, warnings);
    configs.push(config);
    for (const reference of config.parsed.projectReferences ?? []) {
      paths.add(locate(ts.resolveProjectReferencePath(reference)));
    }
  }
  return configs;
}
