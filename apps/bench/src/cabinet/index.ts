import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Benchmark, type Measurement, timed } from '../benchmark.js';
import { makeTree } from '../tree.js';
import { cabinet as run } from './command.js';
import { measureServer } from './serving.js';

const SCANNED = 100_000;
const SERVED = 1_000_000;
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
  rmSync(catalog, { force: true });
  // Untimed, so that the files are in the system's cache.
  checksum(folder);
  return [
    timed(FIRST_SCAN, 's', () => scan('read')),
    timed(RESCAN, 's', () => scan('unchanged')),
    timed(FIND, 's', () => JSON.parse(run(served, 'find', WANTED, '--json')).length),
    ...(await measureServer(served, SERVED)),
  ];
}

function find(folder: string): Measurement[] {
  const search = (): number => linesFrom(`find served -type f -iname '*${WANTED}*'`, folder);
  search();
  checksum(folder);
  return [
    timed(FIRST_SCAN, 's', () => checksum(folder)),
    timed(RESCAN, 's', () => linesFrom("find scanned -type f -printf '%s %T@\\n'", folder)),
    timed(FIND, 's', search),
  ];
}

export const cabinet: Benchmark = { prepare, startsPrograms: true, contenders: { kit, find } };
