import { async } from './async.js';
import type { Benchmark } from './benchmark.js';
import { cabinet } from './cabinet/index.js';
import { crypt } from './crypt.js';
import { dir } from './dir.js';
import { filehdl } from './filehdl.js';
import { input } from './input.js';
import { isam, isamGrowth } from './isam/index.js';
import { path } from './path.js';
import { resultset } from './resultset.js';
import { symbols } from './symbols.js';
import { xmldb } from './xmldb/index.js';

export const BENCHMARKS: Record<string, Benchmark> = {
  isam,
  'isam-growth': isamGrowth,
  resultset,
  dir,
  async,
  crypt,
  filehdl,
  path,
  input,
  xmldb,
  symbols,
  cabinet,
};
