import { readFileSync } from 'node:fs';
import type { Measurement } from './benchmark.js';

export const PEAK_MEMORY = 'Peak memory, MB';

function fromKibibytes(work: string, kibibytes: number): Measurement {
  return { work, cost: (kibibytes * 1024) / 1e6, answer: 0 };
}

export function ownPeakMemory(): Measurement {
  return fromKibibytes(PEAK_MEMORY, process.resourceUsage().maxRSS);
}

/** Of a process that is still running, on Linux. */
export function peakMemoryOf(pid: number | undefined, work = PEAK_MEMORY): Measurement {
  const [, peak] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8')) ?? [];
  return fromKibibytes(work, Number(peak));
}
