import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Benchmark, Measurement } from '../benchmark.js';
import { installPeers } from '../peers.js';
import type { OpenContender } from './contender.js';
import { openKit } from './contenders/kit.js';
import { openLmdb } from './contenders/lmdb.js';
import { openSqlite } from './contenders/sqlite.js';
import { runWorkload } from './workload.js';

function measure(open: OpenContender): Measurement[] {
  const folder = mkdtempSync(join(tmpdir(), 'kit-bench-'));
  try {
    return runWorkload(open, join(folder, 'store'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const isam: Benchmark = {
  prepare: installPeers,
  contenders: {
    kit: () => measure(openKit),
    'better-sqlite3': () => measure(openSqlite),
    lmdb: () => measure(openLmdb),
  },
};
