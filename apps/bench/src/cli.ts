import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { type OpenContender, PEERS_FOLDER } from './contender.js';
import { openKit } from './contenders/kit.js';
import { openLmdb } from './contenders/lmdb.js';
import { openSqlite } from './contenders/sqlite.js';
import { type Results, report } from './report.js';
import { type Measurement, runWorkload } from './workload.js';

const CONTENDERS: Record<string, OpenContender> = {
  kit: openKit,
  'better-sqlite3': openSqlite,
  lmdb: openLmdb,
};
const ROUNDS = 3;

function installPeers(): void {
  if (!existsSync(new URL('node_modules/.package-lock.json', PEERS_FOLDER))) {
    console.error('Installing the peers; better-sqlite3 may take minutes to compile.');
    execSync('npm ci', { cwd: PEERS_FOLDER, stdio: ['ignore', 2, 2] });
  }
}

function measureHere(name: string): Measurement[] {
  const folder = mkdtempSync(join(tmpdir(), 'kit-bench-'));
  try {
    return runWorkload(CONTENDERS[name], join(folder, 'store'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A process each, so that no store inherits another's heap or compiled code. */
function measureApart(name: string): Measurement[] {
  const program = fileURLToPath(import.meta.url);
  const output = execFileSync(process.execPath, [program, '--only', name], { encoding: 'utf8' });
  return JSON.parse(output);
}

function compare(): void {
  installPeers();
  const results: Results = new Map(Object.keys(CONTENDERS).map((name) => [name, []]));
  for (let round = 1; round <= ROUNDS; round++) {
    for (const [name, measurements] of results) {
      console.error(`Round ${round} of ${ROUNDS}: ${name}`);
      measurements.push(...measureApart(name));
    }
  }
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}\n`);
  console.log(report(results));
}

const { values, positionals } = parseArgs({
  options: { only: { type: 'string' } },
  allowPositionals: true,
});
if (positionals.some((name) => name !== 'isam')) {
  console.error('The benchmarks are: isam');
  process.exitCode = 2;
} else if (values.only) {
  console.log(JSON.stringify(measureHere(values.only)));
} else {
  compare();
}
