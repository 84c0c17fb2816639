import { damaged } from '../errors.js';
import { ByteReader } from '../storage/byte-reader.js';
import { ByteWriter } from '../storage/byte-writer.js';
import { pageNumber } from '../storage/page.js';
import type { Pager } from '../storage/pager.js';
import { emptyRoot, encodeRoot, getRoot, ROOT_SIZE, type Root } from '../storage/root.js';
import { TreeCursor } from './cursor.js';
import { TreeEditor } from './editor.js';
import { chainPagesOf } from './leaf-cell.js';
import { nodeLevel } from './node.js';
import { cellsOf, nodesUnder } from './nodes.js';
import { RangeWalk } from './range.js';
import { Redo, replay } from './redo.js';
import { Tree } from './tree.js';

/** What it takes to undo one level of transaction, besides freeing its pages. */
interface Savepoint {
  roots: Map<Tree, Root>;
  redoSize: number;
  onRollback: (() => void)[];
}

const DIRECTORY_ID = 0;
export const TREE_ID_SIZE = 4;

/** A database's trees, under nested transactions. Making a commit durable is the journal's job. */
export class Forest {
  readonly pager: Pager;
  readonly redo = new Redo();
  /** Maps each other tree's number to its root, as of the last checkpoint. */
  readonly directory: Tree;
  /** Stays set if a begin, commit or rollback was cut short, as by a stack overflow. */
  #isTorn = false;
  readonly #trees = new Map<number, Tree>();
  readonly #editor: TreeEditor;
  readonly #savepoints: Savepoint[] = [];

  constructor(pager: Pager, directoryRoot: Root) {
    this.pager = pager;
    this.#editor = new TreeEditor(pager);
    this.directory = new Tree(DIRECTORY_ID, pager, { ...directoryRoot });
    const walk = new RangeWalk(new TreeCursor(this.directory));
    while (walk.step()) {
      if (walk.key.length !== TREE_ID_SIZE) {
        throw damaged('the directory of trees has a bad entry');
      }
      const stored = walk.cursor.openValue(new ByteReader());
      this.tree(walk.key.bytes.readUInt32BE()).root = getRoot(stored.bytes, stored.take(ROOT_SIZE));
    }
  }

  /** How many transactions are open. */
  get depth(): number {
    return this.#savepoints.length;
  }

  /** True if exactly this many transactions are open, and none is half begun or half ended. */
  isWholeAt(depth: number): boolean {
    return !this.#isTorn && this.#savepoints.length === depth;
  }

  /** The tree with this number. One that was never written to is empty. */
  tree(id: number): Tree {
    let tree = this.#trees.get(id);
    if (!tree) {
      if (id === DIRECTORY_ID || id >= 2 ** (8 * TREE_ID_SIZE)) {
        throw damaged(`no tree can have the number ${id}`);
      }
      tree = new Tree(id, this.pager, emptyRoot());
      this.#trees.set(id, tree);
    }
    return tree;
  }

  /** Every tree but the directory. */
  trees(): Tree[] {
    return [...this.#trees.values()];
  }

  begin(): void {
    this.#isTorn = true;
    this.pager.begin();
    this.#savepoints.push({ roots: new Map(), redoSize: this.redo.size, onRollback: [] });
    this.#isTorn = false;
  }

  commit(): void {
    this.#isTorn = true;
    this.pager.commit();
    const inner = this.#savepoints.pop() as Savepoint;
    const outer = this.#savepoints.at(-1);
    if (outer) {
      mergeInto(outer, inner);
    } else {
      this.redo.rewind(0);
    }
    this.#isTorn = false;
  }

  rollback(): void {
    this.#isTorn = true;
    this.pager.rollback();
    const { roots, redoSize, onRollback } = this.#savepoints.pop() as Savepoint;
    for (const [tree, root] of roots) {
      tree.root = root;
      tree.version++;
    }
    this.redo.rewind(redoSize);
    for (const undo of onRollback.reverse()) {
      undo();
    }
    this.#isTorn = false;
  }

  /** Calls `undo` if what the open transaction has done so far is rolled back. */
  onRollback(undo: () => void): void {
    this.#savepoints[this.#savepoints.length - 1].onRollback.push(undo);
  }

  /** Adds or replaces an entry. The cursor must have just sought `key`. */
  put(cursor: TreeCursor, key: ByteWriter, value: ByteWriter): void {
    this.#remember(cursor.tree);
    this.redo.put(cursor.tree.id, key, value);
    this.#editor.put(cursor, key, value);
  }

  /** Removes an entry. The cursor must have just found `key`. */
  remove(cursor: TreeCursor, key: ByteWriter): void {
    this.#remember(cursor.tree);
    this.redo.remove(cursor.tree.id, key);
    this.#editor.remove(cursor);
  }

  setSequence(tree: Tree, sequence: number): void {
    this.#remember(tree);
    this.redo.setSequence(tree.id, sequence);
    tree.root.sequence = sequence;
  }

  /** Frees all of a tree's pages, and makes it the tree under `root`. */
  replace(tree: Tree, root: Root): void {
    const { pager } = this;
    this.#remember(tree);
    this.redo.stopRecording();
    tree.version++;
    for (const node of nodesUnder(pager, tree.root)) {
      const cells = nodeLevel(node, 0) === 0 ? cellsOf(node) : [];
      for (const page of cells.flatMap((cell) => chainPagesOf(pager, node, cell))) {
        pager.release(page);
      }
      pager.release(pageNumber(node, 0));
    }
    tree.root = root;
  }

  /** The trees as of the last commit, to read until `release` is called. */
  snapshot(): { forest: Forest; release: () => void } {
    const forest = new Forest(this.pager, emptyRoot());
    for (const tree of this.#trees.values()) {
      const firstChange = this.#savepoints.find(({ roots }) => roots.has(tree));
      forest.tree(tree.id).root = { ...(firstChange?.roots.get(tree) ?? tree.root) };
    }
    return { forest, release: this.pager.holdCommitted() };
  }

  /** Does again what a log record holds. */
  replay(changes: Buffer): void {
    replay(changes, {
      put: (id, key, value) => this.put(seeking(this.tree(id), key), key, value),
      remove: (id, key) => {
        const cursor = seeking(this.tree(id), key);
        if (!cursor.found) {
          throw damaged(`the log removes an entry that tree ${id} does not have`);
        }
        this.remove(cursor, key);
      },
      setSequence: (id, sequence) => this.setSequence(this.tree(id), sequence),
    });
  }

  /** Brings the directory up to date, ahead of a checkpoint. */
  saveRoots(): void {
    const key = new ByteWriter();
    const value = new ByteWriter();
    for (const tree of this.#trees.values()) {
      key.length = key.reset().reserve(TREE_ID_SIZE).writeUInt32BE(tree.id);
      const cursor = seeking(this.directory, key);
      if (tree.root.count > 0 || tree.root.sequence > 0) {
        this.put(cursor, key, value.reset().appendAll(encodeRoot(tree.root)));
      } else if (cursor.found) {
        this.remove(cursor, key);
      }
    }
  }

  #remember(tree: Tree): void {
    const { roots } = this.#savepoints[this.#savepoints.length - 1];
    if (!roots.has(tree)) {
      roots.set(tree, { ...tree.root });
    }
  }
}

function mergeInto(outer: Savepoint, inner: Savepoint): void {
  for (const [tree, root] of inner.roots) {
    if (!outer.roots.has(tree)) {
      outer.roots.set(tree, root);
    }
  }
  for (const undo of inner.onRollback) {
    outer.onRollback.push(undo);
  }
}

export function seeking(tree: Tree, key: ByteWriter): TreeCursor {
  const cursor = new TreeCursor(tree);
  cursor.seek(key);
  return cursor;
}
