// Reads what it can of a damaged file, and never writes to it.
import { messageOf } from '@kit/internal';
import { IsamError } from '../../errors.js';
import { readChain } from '../../storage/chain.js';
import { Encryption, type Secret } from '../../storage/encryption.js';
import { type Header, HeaderPair, NO_LOG } from '../../storage/header.js';
import { readLog } from '../../storage/log.js';
import { HEADER_PAGES, PAGE_SIZE } from '../../storage/page.js';
import { PageMap } from '../../storage/page-map.js';
import { Pager } from '../../storage/pager.js';
import type { Storage } from '../../storage/storage.js';
import { cellEnd, isChained, valueStart } from '../../tree/cell.js';
import { keyOf, layoutFlaw } from '../../tree/check.js';
import { chainedValue } from '../../tree/leaf-cell.js';
import { nodeLevel } from '../../tree/node.js';
import { cellsOf, childAt, type Link, readNode } from '../../tree/nodes.js';
import type { Problems } from '../../tree/problems.js';
import { encryptionOf } from '../../tree/recovery.js';

/** Keys from `low` up to but not including `high`, whose entries could not be reached. */
export interface Gap {
  low: Buffer;
  high: Buffer | undefined;
}

export interface Entry {
  key: Buffer;
  /** Absent if it lay in a chain that is damaged. */
  value: Buffer | undefined;
}

export interface Leaf extends Link {
  keys: Buffer[];
  entries(): Generator<Entry>;
}

export const EVERY_KEY: Gap = { low: Buffer.of(), high: undefined };

const CACHE_SIZE = 8 * 2 ** 20;
/** On a failing disk a read error is damage too. */
const DAMAGE_CODES = ['CORRUPT', 'IO_ERROR', 'NOT_A_DATABASE', 'LOG_MISSING', 'LOG_MISMATCH'];

export function isDamage(error: unknown): boolean {
  return error instanceof IsamError && DAMAGE_CODES.includes(error.code);
}

export function isInside(key: Buffer, { low, high }: Gap): boolean {
  return key.compare(low) >= 0 && (!high || key.compare(high) < 0);
}

export class Wreck {
  readonly header: Header | undefined;
  readonly encryption: Encryption | undefined;
  /** The pages of the last checkpoint. Without it, a stray leaf may be an old copy. */
  readonly used: PageMap | undefined;
  readonly #storage: Storage;
  readonly #problems: Problems;
  readonly #pager: Pager;
  readonly #reached = new PageMap();

  constructor(storage: Storage, secret: Secret | undefined, problems: Problems) {
    this.#storage = storage;
    this.#problems = problems;
    this.header = this.attempt(() => new HeaderPair(storage).newest());
    this.encryption = this.header
      ? encryptionOf(storage.name, this.header, secret)
      : this.#findKey(secret);
    this.#pager = new Pager(storage, CACHE_SIZE, this.encryption);
    this.used = this.attempt(() => this.#readUsed());
  }

  /** Gives `undefined` for damage, and notes it. */
  attempt<Result>(action: () => Result): Result | undefined {
    return unlessDamaged(action, (error) => this.#problems.add(messageOf(error)));
  }

  /** The leaves that can be reached from a root, in order. It adds what cannot be to `gaps`. */
  *leavesUnder(link: Link, gaps: Gap[], range = EVERY_KEY, level?: number): Generator<Leaf> {
    const node = this.#reached.has(link.page)
      ? undefined
      : this.attempt(() => this.#node(link, level));
    if (!node) {
      gaps.push(range);
      return;
    }
    this.#reached.add(link.page);
    if (nodeLevel(node, 0) === 0) {
      yield this.#leaf(link, node);
      return;
    }
    const cells = cellsOf(node);
    for (const [index, cell] of cells.entries()) {
      const high = index + 1 < cells.length ? keyOf(node, cells[index + 1]) : range.high;
      const low = keyOf(node, cell);
      yield* this.leavesUnder(childAt(node, cell), gaps, { low, high }, nodeLevel(node, 0) - 1);
    }
  }

  /** The intact leaves that no walk has reached, apart from those that are known to be free. */
  *strayLeaves(): Generator<Leaf> {
    const end = Math.floor(this.#storage.data.size() / PAGE_SIZE);
    for (let page = HEADER_PAGES; page < end; page++) {
      const isStray = !this.#reached.has(page) && this.used?.has(page) !== false;
      const leaf = isStray ? this.leafAt(page) : undefined;
      if (leaf) {
        yield leaf;
      }
    }
  }

  leafAt(page: number): Leaf | undefined {
    return unlessDamaged(() => {
      const link = { page, stamp: this.#pager.cache.stampOf(page) };
      return this.#leaf(link, this.#node(link, 0));
    });
  }

  isIntact(link: Link): boolean {
    return unlessDamaged(() => this.#node(link, undefined)) !== undefined;
  }

  /** How many links under a root lead to no intact node. */
  countBrokenLinks(root: Link): number {
    const seen = new PageMap();
    const waiting = [root];
    let broken = 0;
    for (let link = waiting.pop(); link; link = waiting.pop()) {
      const target = link;
      const node = seen.has(link.page)
        ? undefined
        : unlessDamaged(() => this.#node(target, undefined));
      if (!node) {
        broken++;
        continue;
      }
      seen.add(link.page);
      if (nodeLevel(node, 0) > 0) {
        waiting.push(...cellsOf(node).map((cell) => childAt(node, cell)));
      }
    }
    return broken;
  }

  /** The changes of each commit since the checkpoint, up to the first that is damaged. */
  commits(): Buffer[] {
    const { header } = this;
    const commits: Buffer[] = [];
    if (!header && this.#storage.openLog()) {
      this.#problems.add(`with no header, the commits in ${this.#storage.logName} cannot be used`);
    }
    if (header && header.logId !== NO_LOG) {
      this.attempt(() => {
        for (const changes of readLog(this.#storage, header, this.encryption)) {
          commits.push(changes);
        }
      });
    }
    return commits;
  }

  close(): void {
    this.#pager.cache.close();
    this.encryption?.close();
  }

  #node(link: Link, level: number | undefined): Buffer {
    const node = readNode(this.#pager, link);
    const flaw = layoutFlaw(node, level);
    if (flaw) {
      throw new IsamError('CORRUPT', `page ${link.page} ${flaw}`);
    }
    return node;
  }

  #leaf({ page, stamp }: Link, node: Buffer): Leaf {
    const cells = cellsOf(node);
    const keys = cells.map((cell) => keyOf(node, cell));
    const valueAt = (cell: number): Buffer | undefined =>
      isChained(node, cell)
        ? this.attempt(() => chainedValue(this.#pager, node, cell))
        : node.subarray(valueStart(node, cell), cellEnd(node, cell));
    function* entries(): Generator<Entry> {
      for (const [index, cell] of cells.entries()) {
        yield { key: keys[index], value: valueAt(cell) };
      }
    }
    return { page, stamp, keys, entries };
  }

  #readUsed(): PageMap | undefined {
    const chain = this.header?.usedPages;
    const map = chain && Buffer.alloc(chain.length);
    if (chain) {
      readChain(this.#pager, chain, map);
    }
    return map && new PageMap(map);
  }

  /** A wrapped key has its own checksum, so it can outlive the header around it. */
  #findKey(secret: Secret | undefined): Encryption | undefined {
    if (!secret) {
      return undefined;
    }
    const failures: unknown[] = [];
    for (const wrappedKey of new HeaderPair(this.#storage).wrappedKeys()) {
      try {
        return Encryption.unlock(wrappedKey, secret.password);
      } catch (error) {
        failures.push(error);
      }
    }
    throw failures.find((error) => !isDamage(error)) ?? failures[0];
  }
}

export function unlessDamaged<Result>(
  action: () => Result,
  onDamage?: (error: unknown) => void,
): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!isDamage(error)) {
      throw error;
    }
    onDamage?.(error);
    return undefined;
  }
}
