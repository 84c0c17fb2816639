/** `cost` is in the unit that `work` names. All contenders must give the same `answer`. */
export interface Measurement {
  work: string;
  cost: number;
  answer: number;
}

export interface Benchmark {
  /** By name, with kit first. Each runs in a process of its own. */
  contenders: Record<string, (folder: string) => Measurement[] | Promise<Measurement[]>>;
  /** Runs once, to fill the temporary folder that every contender is given. */
  prepare?(folder: string): void | Promise<void>;
  nodeFlags?: string[];
  /** Other programs do the work, so the contenders must report any memory themselves. */
  startsPrograms?: boolean;
  /** Default: 3. */
  rounds?: number;
}

const PER_MILLISECOND = { s: 1e-3, ms: 1, µs: 1e3, ns: 1e6 };

export type Unit = keyof typeof PER_MILLISECOND;

function since(
  start: number,
  work: string,
  unit: Unit,
  answer: number,
  count: number,
): Measurement {
  const cost = ((performance.now() - start) * PER_MILLISECOND[unit]) / count;
  return { work: `${work}, ${unit}`, cost, answer };
}

/** Times `action`, which does `count` things and gives its answer. */
export function timed(work: string, unit: Unit, action: () => number, count = 1): Measurement {
  const start = performance.now();
  return since(start, work, unit, action(), count);
}

export async function timedAsync(
  work: string,
  unit: Unit,
  action: () => Promise<number>,
  count = 1,
): Promise<Measurement> {
  const start = performance.now();
  return since(start, work, unit, await action(), count);
}

/** For work so short that one pause would decide it. The first run only warms up. */
export async function medianOf(
  runs: number,
  measure: () => Measurement | Promise<Measurement>,
): Promise<Measurement> {
  const all: Measurement[] = [];
  for (let run = 0; run <= runs; run++) {
    all.push(await measure());
  }
  return all.slice(1).sort((a, b) => a.cost - b.cost)[Math.floor(runs / 2)];
}

/** A sum that also depends on the order of what goes into it. */
export function fold(sum: number, value: number): number {
  return (Math.imul(sum, 31) + value) | 0;
}
