import { ByteReader } from '../storage/byte-reader.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { TreeBuilder } from './builder.js';
import { TreeCursor } from './cursor.js';
import type { Forest } from './forest.js';
import { RangeWalk } from './range.js';

const BYTES_PER_PAUSE = 2 ** 18;

export interface CopyProgress {
  done: number;
  total: number;
}

/**
 * Rebuilds every tree of `from`, with full nodes, in the open transaction of `to`, which may be
 * the same forest. It pauses often, to say how many entries it has copied.
 */
export function* copyForest(from: Forest, to: Forest): Generator<CopyProgress> {
  const trees = from.trees();
  const total = trees.reduce((sum, { root }) => sum + root.count, 0);
  const reader = new ByteReader();
  const value = new ByteWriter();
  let done = 0;
  let sincePause = 0;
  for (const tree of trees) {
    const builder = new TreeBuilder(to.pager);
    const walk = new RangeWalk(new TreeCursor(tree));
    while (walk.step()) {
      walk.cursor.openValue(reader);
      builder.add(walk.key, value.reset().append(reader.bytes, reader.position, reader.end));
      done++;
      sincePause += walk.key.length + value.length;
      if (sincePause >= BYTES_PER_PAUSE) {
        sincePause = 0;
        yield { done, total };
      }
    }
    to.replace(to.tree(tree.id), { ...builder.finish(), sequence: tree.root.sequence });
  }
  yield { done, total };
}
