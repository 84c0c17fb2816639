import { basename, join, resolve } from 'node:path';
import { isRecord } from '@kit/internal';
import { SymbolsError, type Warning } from '../../errors.js';
import { portablePath } from '../../files.js';
import type { Project, Workspace } from '../workspace.js';
import { BuiltPaths, isCode } from './built-paths.js';

const ENTRY_FIELDS = ['main', 'module', 'types', 'typings', 'source', 'browser', 'bin', 'exports'];
const USUAL_ENTRIES = ['index', 'main', 'cli', 'mod'];
/** A tool loads these, and takes what they export. */
const LOADED_BY_TOOLS = /\.(?:config|test|spec|stories|bench|setup)\.[cm]?[jt]sx?$/;

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') {
    return [value];
  }
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(stringsIn) : [];
}

function projectEntries(workspace: Workspace, project: Project, warnings: Warning[]): string[] {
  const { config } = project;
  const manifest = workspace.manifests.nearest(config.folder);
  const fields = manifest?.fields ?? {};
  const paths = new BuiltPaths(manifest?.folder ?? config.folder, config, workspace.files.keys());
  const published = isRecord(fields.publishConfig) ? fields.publishConfig : {};
  const declared = ENTRY_FIELDS.flatMap((name) => stringsIn([fields[name], published[name]]));
  const unknown = [...new Set(declared)].filter(
    (path) => isCode(path) && paths.sourcesOf(path).length === 0,
  );
  const found = declared.flatMap((path) => paths.sourcesOf(path));
  const file = join(paths.folder, 'package.json');
  for (const path of unknown) {
    const advice = 'if it has one, give that as an entry';
    const message = `${file}: no source was found for the entry ${path}; ${advice}`;
    if (!warnings.some((warning) => warning.message === message)) {
      warnings.push({ code: 'UNKNOWN_ENTRY', message, file });
    }
  }
  const isPackageRoot = paths.folder === config.folder;
  const usual = found.length > 0 && unknown.length === 0 && isPackageRoot ? [] : USUAL_ENTRIES;
  const own = new BuiltPaths(config.folder, config, workspace.files.keys());
  const scriptWords = stringsIn(fields.scripts).flatMap((script) => script.split(/[\s"'=;&|]+/));
  // Where an import such as #worker is only ever loaded by its name, this is its only trace.
  const privateImports = stringsIn(fields.imports).filter((path) => !path.includes('*'));
  return [
    ...found,
    ...usual.flatMap((name) => own.sourcesOf(name)),
    ...privateImports.flatMap((path) => paths.sourcesOf(path)),
    ...scriptWords
      .filter((word) => isCode(word) && !word.includes('*'))
      .flatMap((word) => paths.sourcesOf(word)),
    ...project.files
      .map(({ fileName }) => fileName)
      .filter((name) => LOADED_BY_TOOLS.test(basename(name))),
  ];
}

/** The files whose exports the outside world may use. `given` are paths from the table's root. */
export function findEntries(workspace: Workspace, given: readonly string[]): Set<string> {
  const { table, projects, files } = workspace;
  const paths = new BuiltPaths(table.root, projects[0].config, files.keys());
  const chosen = given.flatMap((entry) => {
    const found = paths.at(portablePath(table.root, resolve(table.root, entry)));
    if (found.length === 0) {
      const message = `the entry ${entry} is not a source file of the project in ${table.root}`;
      throw new SymbolsError('NOT_FOUND', message);
    }
    return found;
  });
  const declared = projects.flatMap((each) => projectEntries(workspace, each, table.warnings));
  return new Set([...chosen, ...declared]);
}
