import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import type { Measurement } from './benchmark.js';
import { BENCHMARKS } from './benchmarks.js';
import { chartOf } from './chart.js';
import { ownPeakMemory } from './memory.js';
import { type Results, report } from './report.js';

/** A process each, so that no contender inherits another's heap or compiled code. */
function measureApart(name: string, contender: string, folder: string): Measurement[] {
  const { nodeFlags = [] } = BENCHMARKS[name];
  const options = ['--only', contender, '--folder', folder];
  const args = [...nodeFlags, fileURLToPath(import.meta.url), name, ...options];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

function compare(name: string, folder: string): void {
  const results: Results = new Map(
    Object.keys(BENCHMARKS[name].contenders).map((one) => [one, []]),
  );
  const { rounds = 3 } = BENCHMARKS[name];
  for (let round = 1; round <= rounds; round++) {
    for (const [contender, measurements] of results) {
      console.error(`${name}, round ${round} of ${rounds}: ${contender}`);
      measurements.push(...measureApart(name, contender, folder));
    }
  }
  console.log(`\n## ${name}\n\n${report(results)}`);
}

async function run(name: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'kit-bench-'));
  try {
    await BENCHMARKS[name].prepare?.(folder);
    compare(name, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const { values, positionals } = parseArgs({
  options: {
    chart: { type: 'string' },
    only: { type: 'string' },
    folder: { type: 'string', default: tmpdir() },
  },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(BENCHMARKS);
if (names.some((name) => !Object.hasOwn(BENCHMARKS, name))) {
  console.error(`The benchmarks are: ${Object.keys(BENCHMARKS).join(', ')}`);
  process.exitCode = 2;
} else if (values.chart) {
  console.log(chartOf(readFileSync(values.chart, 'utf8')));
} else if (values.only) {
  const { contenders, startsPrograms } = BENCHMARKS[names[0]];
  const measurements = await contenders[values.only](values.folder);
  console.log(JSON.stringify(startsPrograms ? measurements : [...measurements, ownPeakMemory()]));
} else {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
  for (const name of names) {
    await run(name);
  }
}
