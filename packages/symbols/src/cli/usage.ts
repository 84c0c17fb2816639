import { existsSync } from 'node:fs';
import { type CommandForm, readCommand, UsageError } from '@kit/internal/command-line';
import { FORMATS, type ReportOptions } from '../audit/report.js';

export const USAGE = `Usage: kit-symbols <command> [options]

  unused              What is declared and never used
    --transitive      Also what only unused code uses
    --locals          Also local variables
    --entry FILES     More files whose exports are used from outside; * is any text
    --fail            Exit with 1 if anything is listed
  refs <name>         Every reference to a symbol, such as Cart.add or node:path.join
    --exact           Not those to the members that it overrides, or that override it
  external [library]  Every reference to a library
    --standard        Also those to the language's own library
  definitions         Everything that is declared, with how often it is used (--locals)
  migrate <rules>     Print the diff that a rules file (.json, .mjs or .js) would make
    --write           Change the files instead
    --check           First compile the result, and stop if it has new errors
  finish <journal>    Complete a migration that was killed as it wrote
  save <file>         Write the symbol table to a file (--entry)

  -p, --project PATHS The tsconfigs or their folders. Default: the nearest tsconfig.json
  --table FILE        Read a saved table instead, for any list
  --only NAME         List for just one of the projects
  --format FORMAT     text, json or csv, for any list; --json is short for the second
  -h, --help          -V, --version

Give several paths with commas between them, or by repeating the option.`;

const LIST = ['project', 'table', 'only', 'format', 'json'];
const FORMS = {
  unused: { paths: [0, 0], options: [...LIST, 'transitive', 'locals', 'entry', 'fail'] },
  refs: { paths: [1, 1], options: [...LIST, 'exact'] },
  external: { paths: [0, 1], options: [...LIST, 'standard'] },
  definitions: { paths: [0, 0], options: [...LIST, 'locals'] },
  migrate: { paths: [1, 1], options: ['project', 'write', 'check'] },
  finish: { paths: [1, 1], options: [] },
  save: { paths: [1, 1], options: ['project', 'entry'] },
} satisfies Record<string, CommandForm>;
const VALUED = ['project', 'table', 'only', 'format', 'entry'];

export type CommandName = keyof typeof FORMS;

/** What a command was given. */
export interface Request {
  subject: string;
  given: Map<string, string>;
  projects: string[];
  entries: string[];
  format: ReportOptions['format'];
}

/** Every value of an option that may be repeated. */
function valuesOf(args: string[], option: string): string[] {
  const values = args.flatMap((arg, index) => {
    if (arg.startsWith(`--${option}=`)) {
      return arg.slice(arg.indexOf('=') + 1);
    }
    return arg === `--${option}` ? (args[index + 1] ?? []) : [];
  });
  return values.flatMap((value) => (existsSync(value) ? value : value.split(','))).filter(Boolean);
}

export function readCommandLine(
  typed: string[],
): Request & { name: CommandName | 'help' | 'version' } {
  const args = typed.map((arg) => (arg === '-p' ? '--project' : arg));
  const { name, paths, given } = readCommand(args, FORMS, VALUED);
  const wanted = given.get('format') ?? (given.has('json') ? 'json' : 'text');
  const format = FORMATS.find((each) => each === wanted.toLowerCase());
  if (!format) {
    throw new UsageError(`--format must be one of ${FORMATS.join(', ')}, got ${wanted}`);
  }
  const unwanted = ['project', 'entry'].find((option) => given.has('table') && given.has(option));
  if (unwanted) {
    throw new UsageError(`--table does not go with --${unwanted}`);
  }
  const [projects, entries] = [valuesOf(args, 'project'), valuesOf(args, 'entry')];
  return { name, subject: paths[0], given, projects, entries, format };
}
