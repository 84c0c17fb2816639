import type { Catalog } from './catalog.js';
import type { FileRow } from './tables.js';

export interface Match {
  path: string;
  file: FileRow;
}

export interface Duplicates {
  /** Of each file. */
  size: number;
  paths: string[];
}

/**
 * One form for every letter case, and for both ways to write an accent. Going down and then up
 * joins ß with SS and ς with σ; İ loses its dot so that it meets i.
 */
function foldCase(text: string): string {
  return text.toLowerCase().toUpperCase().replaceAll('I\u0307', 'I').normalize();
}

function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** The files whose name contains `text`, in order of path. */
export function findByName(catalog: Catalog, text: string): Match[] {
  const wanted = foldCase(text);
  const matches: Match[] = [];
  for (const file of catalog.files.scan()) {
    if (foldCase(file.name).includes(wanted)) {
      matches.push({ path: catalog.pathOf(file), file });
    }
  }
  return matches.sort((a, b) => compareText(a.path, b.path));
}

export function wastedBytes({ size, paths }: Duplicates): number {
  return size * (paths.length - 1);
}

/** Groups of non-empty files with the same size and SHA-256, the most wasteful first. */
export function findDuplicates(catalog: Catalog): Duplicates[] {
  const groups: Duplicates[] = [];
  for (const run of runsOfEqualContent(catalog)) {
    if (run.length > 1) {
      groups.push({ size: run[0].size, paths: run.map((file) => catalog.pathOf(file)).sort() });
    }
  }
  return groups.sort(
    (a, b) => wastedBytes(b) - wastedBytes(a) || compareText(a.paths[0], b.paths[0]),
  );
}

function* runsOfEqualContent(catalog: Catalog): Generator<FileRow[]> {
  let run: FileRow[] = [];
  for (const file of catalog.files.key('byContent').range({ gt: [0] })) {
    if (run.length > 0 && Buffer.compare(file.sha256, run[0].sha256) !== 0) {
      yield run;
      run = [];
    }
    run.push(file);
  }
  yield run;
}
