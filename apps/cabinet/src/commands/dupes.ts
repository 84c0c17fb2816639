import { printable, printableJson } from '@kit/internal';
import { compareNames } from '@kit/path';
import { createResultSet, jsonCodec } from '@kit/resultset';
import { DuplicateFinder, wastedBytes } from '../catalog/duplicates.js';
import type { FileRow } from '../catalog/tables.js';
import { formatBytes, formatCount } from '../format.js';
import { print, printArray } from '../terminal/output.js';
import type { Access } from './access.js';

export interface DupesOptions {
  json?: boolean;
  minSize?: number;
  limit?: number;
}

/** As JSON, these sort by the first field and then by the first path. */
type Group = [rank: string, paths: string[], size: number, copies: number];

function rankOf(wasted: number): string {
  return (Number.MAX_SAFE_INTEGER - wasted).toFixed().padStart(16, '0');
}

function* describe(groups: Iterable<Group>): Generator<string> {
  let count = 0;
  let wasted = 0;
  for (const [, paths, size, copies] of groups) {
    const links = copies < paths.length ? ` (${copies} copies; the rest are hard links)` : '';
    yield `${formatCount(paths.length, 'file')} of ${formatBytes(size)}${links}`;
    yield* paths.map((path) => `  ${printable(path)}`);
    yield '';
    count++;
    wasted += wastedBytes({ size, copies });
  }
  yield `${formatCount(count, 'group')}, ${formatBytes(wasted)} in extra copies`;
}

export async function dupesCommand(access: Access, options: DupesOptions): Promise<void> {
  const { minSize = 0, limit = Number.POSITIVE_INFINITY } = options;
  using catalog = await access.read();
  using groups = createResultSet({
    codec: jsonCodec<Group>(),
    dropDuplicates: false,
    encryptTemp: access.isEncrypted,
  });
  using finder = new DuplicateFinder({ encryptTemp: access.isEncrypted });
  for (const file of catalog.files.scan()) {
    if (file.size >= minSize) {
      finder.add(file);
    }
  }
  for (const group of finder.groups()) {
    const paths = group.ids.map((id) => catalog.pathOf(catalog.files.get(id) as FileRow));
    groups.add([rankOf(wastedBytes(group)), paths.sort(compareNames), group.size, group.copies]);
  }
  catalog.db.close();
  const count = Math.min(groups.finalize(), limit);

  function* shown<Item>(itemOf: (group: Group) => Item): Generator<Item> {
    for (let position = 0; position < count; position++) {
      yield itemOf(groups.at(position) as Group);
    }
  }

  await (options.json
    ? printArray(shown(([, paths]) => printableJson(paths)))
    : print(describe(shown((group) => group))));
}
