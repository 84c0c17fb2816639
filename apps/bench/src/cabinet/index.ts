import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Benchmark, type Measurement, medianOf, timed } from '../benchmark.js';
import { makeTree } from '../tree.js';
import { cabinet as run } from './command.js';
import { measureServer } from './serving.js';

const SCANNED = 100_000;
const SERVED = 1_000_000;
/** After one more that is not timed, which brings the files into the system's cache. */
const RUNS = 3;
const FIRST_SCAN = 'First scan of 100,000 files';
const RESCAN = 'Unchanged rescan';
const FIND = 'One search of 1,000,000 files from the command line';
const WANTED = 'img_1234';

function linesFrom(command: string, folder: string): number {
  const options = { cwd: folder, encoding: 'utf8' } as const;
  return Number(execFileSync('sh', ['-c', `${command} | wc -l`], options));
}

function checksum(folder: string): number {
  return linesFrom('find scanned -type f -print0 | xargs -0 cksum', folder);
}

function prepare(folder: string): void {
  console.error('Writing 1,100,000 files, about 6 GB.');
  makeTree(join(folder, 'served'), SERVED, 2 ** 10);
  run(join(folder, 'served.kit'), 'scan', join(folder, 'served'));
  makeTree(join(folder, 'scanned'), SCANNED, 2 ** 16);
  execFileSync('sync');
}

async function kit(folder: string): Promise<Measurement[]> {
  const catalog = join(folder, 'scanned.kit');
  const served = join(folder, 'served.kit');
  function scan(counted: string): number {
    const summary = run(catalog, 'scan', join(folder, 'scanned')).replaceAll(',', '');
    return Number(new RegExp(`(\\d+) ${counted}`).exec(summary)?.[1]);
  }
  function firstScan(): Measurement {
    rmSync(catalog, { force: true });
    return timed(FIRST_SCAN, 's', () => scan('read'));
  }
  return [
    await medianOf(RUNS, firstScan),
    await medianOf(RUNS, () => timed(RESCAN, 's', () => scan('unchanged'))),
    timed(FIND, 's', () => JSON.parse(run(served, 'find', WANTED, '--json')).length),
    ...(await measureServer(served, SERVED)),
  ];
}

async function find(folder: string): Promise<Measurement[]> {
  const list = (): number => linesFrom("find scanned -type f -printf '%s %T@\\n'", folder);
  const search = (): number => linesFrom(`find served -type f -iname '*${WANTED}*'`, folder);
  search();
  return [
    await medianOf(RUNS, () => timed(FIRST_SCAN, 's', () => checksum(folder))),
    await medianOf(RUNS, () => timed(RESCAN, 's', list)),
    timed(FIND, 's', search),
  ];
}

export const cabinet: Benchmark = { prepare, startsPrograms: true, contenders: { kit, find } };
