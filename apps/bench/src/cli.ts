import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import type { Benchmark, Measurement } from './benchmark.js';
import { input } from './input.js';
import { isam } from './isam/index.js';
import { installPeers } from './peers.js';
import { type Results, report } from './report.js';

const BENCHMARKS: Record<string, Benchmark> = { isam, input };
const ROUNDS = 3;

/** A process each, so that no contender inherits another's heap or compiled code. */
function measureApart(name: string, contender: string): Measurement[] {
  const { nodeFlags = [] } = BENCHMARKS[name];
  const args = [...nodeFlags, fileURLToPath(import.meta.url), name, '--only', contender];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

function compare(name: string): void {
  const results: Results = new Map(
    Object.keys(BENCHMARKS[name].contenders).map((one) => [one, []]),
  );
  for (let round = 1; round <= ROUNDS; round++) {
    for (const [contender, measurements] of results) {
      console.error(`${name}, round ${round} of ${ROUNDS}: ${contender}`);
      measurements.push(...measureApart(name, contender));
    }
  }
  console.log(`\n## @kit/${name}\n\n${report(results)}`);
}

const { values, positionals } = parseArgs({
  options: { only: { type: 'string' } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(BENCHMARKS);
if (names.some((name) => !Object.hasOwn(BENCHMARKS, name))) {
  console.error(`The benchmarks are: ${Object.keys(BENCHMARKS).join(', ')}`);
  process.exitCode = 2;
} else if (values.only) {
  console.log(JSON.stringify(await BENCHMARKS[names[0]].contenders[values.only]()));
} else {
  installPeers();
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
  names.forEach(compare);
}
