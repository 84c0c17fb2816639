import type { Pager } from '../storage/pager.js';
import type { Root } from '../storage/root.js';

/** A counted B+tree from byte keys to byte values. Cursors read it and the forest changes it. */
export class Tree {
  readonly id: number;
  readonly pager: Pager;
  root: Root;
  /** Goes up with every change and rollback. A cursor placed before one must seek again. */
  version = 0;

  constructor(id: number, pager: Pager, root: Root) {
    this.id = id;
    this.pager = pager;
    this.root = root;
  }
}
