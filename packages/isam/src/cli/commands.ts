import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { deleteFileSync, fileExistsSync, fileInfoSync, writeFileAtomicSync } from '@kit/filehdl';
import { codeOf, messageOf, printable, printableJson } from '@kit/internal';
import type { Database } from '../api/database-types.js';
import { openDatabase } from '../api/open.js';
import type { CheckResult } from '../care/check.js';
import { salvageDatabase } from '../care/salvage/salvage.js';
import { IsamError } from '../errors.js';
import { batches, linesOf } from './lines.js';
import { counted, describeDatabase, describeSalvage } from './reports.js';
import type { CommandName, Flags } from './usage.js';

export const FAILED = 1;

type Command = (files: string[], flags: Flags) => Promise<number>;

async function using<Result>(
  path: string,
  { password, lockTimeout }: Flags,
  readOnly: boolean,
  work: (db: Database) => Result | Promise<Result>,
): Promise<Result> {
  const db = openDatabase(path, { password, lockTimeout, readOnly });
  try {
    return await work(db);
  } finally {
    db.close();
  }
}

function print({ json }: Flags, result: unknown, lines: string[]): void {
  console.log(json ? printableJson(result) : lines.map(printable).join('\n'));
}

const info: Command = ([path], flags) =>
  using(path, flags, true, (db) => {
    const statistics = db.statistics();
    const tables = statistics.tables.map((table) => ({
      ...table,
      definition: db.describe(table.name),
    }));
    print(flags, { ...statistics, tables }, describeDatabase(path, db, statistics));
    return 0;
  });

const check: Command = async ([path], flags) => {
  const result = await using(path, flags, true, (db) => db.check()).catch((error): CheckResult => {
    if (codeOf(error) !== 'CORRUPT') {
      throw error;
    }
    return { ok: false, problems: [messageOf(error)] };
  });
  print(
    flags,
    result,
    result.ok ? [`${path} is sound`] : [...result.problems, `${path} is damaged`],
  );
  return result.ok ? 0 : FAILED;
};

const backup: Command = ([path, copy], flags) =>
  using(path, flags, true, (db) => {
    db.backup(copy, { overwrite: flags.overwrite });
    const { size } = fileInfoSync(copy);
    print(flags, { bytes: size }, [`Wrote ${counted(size, 'byte')} to ${copy}`]);
    return 0;
  });

const dump: Command = ([path, file = '-'], flags) =>
  using(path, flags, true, async (db) => {
    if (file === '-') {
      await pipeline(Readable.from(batches(db.dump())), process.stdout);
      return 0;
    }
    const { identity, permissions: old } = fileInfoSync(path);
    if (fileExistsSync(file) && fileInfoSync(file).identity === identity) {
      throw new IsamError('INVALID_ARGUMENT', `${file} is the database itself`);
    }
    // A dump is never encrypted.
    const permissions = flags.password === undefined ? (old & 0o666) | 0o600 : 0o600;
    writeFileAtomicSync(file, batches(db.dump()), { overwrite: flags.overwrite, permissions });
    return 0;
  });

const load: Command = async ([path, file = '-'], flags) => {
  const isNew = !fileExistsSync(path);
  const counts = await using(path, flags, false, (db) => {
    try {
      return db.load(linesOf(file));
    } catch (error) {
      if (isNew && db.tableNames().length === 0) {
        db.close();
        deleteFileSync(path);
      }
      throw error;
    }
  });
  print(flags, counts, [
    `Loaded ${counted(counts.rows, 'row')} in ${counted(counts.tables, 'table')}`,
  ]);
  return 0;
};

const compact: Command = async ([path], flags) => {
  const before = fileInfoSync(path).size;
  await using(path, flags, false, (db) => db.compact());
  const after = fileInfoSync(path).size;
  print(flags, { before, after }, [
    `${path} went from ${counted(before, 'byte')} to ${counted(after, 'byte')}`,
  ]);
  return 0;
};

const salvage: Command = async ([path, copy], flags) => {
  const { password, overwrite, lockTimeout } = flags;
  const report = salvageDatabase(path, copy, { password, overwrite, lockTimeout });
  print(flags, report, describeSalvage(report));
  return 0;
};

export const COMMANDS: Record<CommandName, Command> = {
  info,
  check,
  backup,
  dump,
  load,
  compact,
  salvage,
};
