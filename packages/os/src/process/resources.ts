import { availableParallelism, totalmem } from 'node:os';
import { runSync } from '@kit/internal';
import { cpuQuota, memoryLimit } from './cgroup.js';

/** How many jobs can run at once: the CPUs this process may use, within its quota. At least 1. */
export function usableCpus(): number {
  const quota = process.platform === 'linux' ? runSync(cpuQuota()) : Number.POSITIVE_INFINITY;
  return Math.max(1, Math.min(availableParallelism(), Math.ceil(quota)));
}

/** The machine's memory in bytes, or the container's limit if that is less. */
export function usableMemory(): number {
  const limit = process.platform === 'linux' ? runSync(memoryLimit()) : Number.POSITIVE_INFINITY;
  return Math.min(totalmem(), limit);
}
