import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, printable } from '@kit/internal';
import { formatReport } from '../audit/report.js';
import type { DefinitionRow, ReferenceRow } from '../audit/rows.js';
import { SymbolsError } from '../errors.js';
import { readBytes } from '../files.js';
import { finishMigration } from '../migrate/journal.js';
import { checkRules, type MigrationRules, migrate, readRules } from '../migrate/rules.js';
import { loadTable } from '../table/load.js';
import type { SymbolTable } from '../table/table.js';
import { loadProject } from '../typescript/load-project.js';
import type { CommandName, Request } from './usage.js';

function tell(message: string): void {
  console.error(`kit-symbols: ${printable(message)}`);
}

function warn(warnings: readonly { message: string }[]): void {
  for (const { message } of warnings) {
    tell(`warning: ${message}`);
  }
}

function nearestConfig(): string {
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    const path = join(folder, 'tsconfig.json');
    if (existsSync(path)) {
      return path;
    }
    if (dirname(folder) === folder) {
      const message = `there is no tsconfig.json in ${process.cwd()} or above it`;
      throw new SymbolsError('NOT_FOUND', `${message}; name one with --project`);
    }
  }
}

function open({ given, projects, entries }: Request): SymbolTable {
  const saved = given.get('table');
  if (saved !== undefined) {
    return loadTable(saved);
  }
  const options = { entries: entries.map((entry) => resolve(entry)) };
  const table = loadProject(projects.length > 0 ? projects : nearestConfig(), options);
  warn(table.warnings);
  return table;
}

function print(rows: (DefinitionRow | ReferenceRow)[], { format }: Request): true {
  process.stdout.write(formatReport(rows, { format }));
  return true;
}

async function rulesIn(path: string): Promise<MigrationRules> {
  if (!/\.[cm]?js$/i.test(path)) {
    return readRules(path);
  }
  readBytes(path, 'the rules file');
  const module = await import(pathToFileURL(resolve(path)).href).catch((error) => {
    throw new SymbolsError('BAD_RULES', `${path}: ${messageOf(error)}`, { cause: error });
  });
  return checkRules(module.default ?? { ...module }, path);
}

/** A pipe gets the diff exactly, for `git apply`. A terminal must not obey what is in it. */
function printDiff(diff: string): void {
  const safe = (): string => diff.replace(/\r\n/g, '\n').replace(/[^\n\t]+/g, printable);
  process.stdout.write(process.stdout.isTTY ? safe() : diff);
}

function countOfFiles({ length }: readonly unknown[]): string {
  return length === 1 ? '1 file' : `${length} files`;
}

async function migrateCommand(request: Request): Promise<boolean> {
  const rules = await rulesIn(request.subject);
  const plan = migrate(open(request), rules);
  warn(plan.warnings);
  const problems = request.given.has('check') ? plan.check() : [];
  const files = countOfFiles(plan.changes);
  if (!request.given.has('write')) {
    printDiff(plan.diff());
  }
  if (problems.length > 0) {
    for (const { message } of problems) {
      tell(`after the migration: ${message}`);
    }
    tell('nothing was written');
  } else if (request.given.has('write')) {
    plan.write();
    tell(`changed ${files}`);
  } else {
    tell(`${files} would change${plan.changes.length > 0 ? '; give --write to do it' : ''}`);
  }
  return problems.length === 0;
}

/** Each gives whether it succeeded. */
export const COMMANDS: Record<CommandName, (request: Request) => boolean | Promise<boolean>> = {
  unused(request) {
    const { given } = request;
    const rows = open(request).unused({
      project: given.get('only'),
      transitive: given.has('transitive'),
      locals: given.has('locals'),
    });
    print(rows, request);
    return rows.length === 0 || !given.has('fail');
  },
  refs(request) {
    const { subject, given } = request;
    const table = open(request);
    const symbols = table.findAll(subject);
    if (symbols.length === 0) {
      throw new SymbolsError('UNKNOWN_SYMBOL', `there is no symbol ${subject}`);
    }
    const options = { project: given.get('only'), related: !given.has('exact') };
    return print(
      symbols.flatMap((symbol) => table.references({ symbol, ...options })),
      request,
    );
  },
  external(request) {
    const { subject: library, given } = request;
    const options = { library, project: given.get('only'), standard: given.has('standard') };
    return print(open(request).externalReferences(options), request);
  },
  definitions(request) {
    const options = { project: request.given.get('only'), locals: request.given.has('locals') };
    return print(open(request).definitions(options), request);
  },
  migrate: migrateCommand,
  finish({ subject }) {
    tell(`changed ${countOfFiles(finishMigration(subject))}`);
    return true;
  },
  save(request) {
    open(request).save(request.subject);
    return true;
  },
};
