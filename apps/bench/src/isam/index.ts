import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Benchmark, Measurement } from '../benchmark.js';
import { installPeers } from '../peers.js';
import type { OpenContender } from './contender.js';
import { openKit } from './contenders/kit.js';
import { openLmdb } from './contenders/lmdb.js';
import { openSqlite } from './contenders/sqlite.js';
import { runGrowth } from './growth.js';
import { runWorkload } from './workload.js';

type Workload = (open: OpenContender, path: string) => Measurement[];

function contender(run: Workload, open: OpenContender): (folder: string) => Measurement[] {
  return (folder) => {
    // Or the last contender's writes would still be going to disk.
    execFileSync('sync');
    const own = mkdtempSync(join(folder, 'store-'));
    try {
      return run(open, join(own, 'store'));
    } finally {
      rmSync(own, { recursive: true });
    }
  };
}

export const isam: Benchmark = {
  prepare: installPeers,
  rounds: 5,
  contenders: {
    kit: contender(runWorkload, openKit),
    'better-sqlite3': contender(runWorkload, openSqlite),
    lmdb: contender(runWorkload, openLmdb),
    encrypted: contender(runWorkload, (path, cacheSize) => openKit(path, cacheSize, 'password')),
  },
};

export const isamGrowth: Benchmark = {
  prepare: installPeers,
  contenders: {
    kit: contender(runGrowth, openKit),
    'better-sqlite3': contender(runGrowth, openSqlite),
  },
};
