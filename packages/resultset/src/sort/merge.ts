import type { Order } from '../entries/order.js';
import { EFFORT_PER_SLICE, effortOf, type Source, type Work } from '../entries/sequence.js';
import { KeptSpan, type Span } from '../entries/span.js';

/** A tournament that remembers each match's loser, so a new entry costs log2(sources) comparisons. */
class LoserTree {
  readonly #sources: Source[];
  readonly #order: Order;
  readonly #heads: (Span | undefined)[];
  /** Node n has the children 2n and 2n + 1. Source s is the leaf `sources.length + s`. */
  readonly #losers: Int32Array;
  #winner: number;

  constructor(sources: Source[], order: Order) {
    this.#sources = sources;
    this.#order = order;
    this.#heads = sources.map((source) => this.#nextOf(source));
    this.#losers = new Int32Array(sources.length);
    this.#winner = this.#play(1);
  }

  /** The least entry of all, if any is left. */
  get least(): Span | undefined {
    return this.#heads[this.#winner];
  }

  advance(): void {
    const losers = this.#losers;
    let winner = this.#winner;
    this.#heads[winner] = this.#nextOf(this.#sources[winner]);
    for (let node = (losers.length + winner) >> 1; node > 0; node >>= 1) {
      const rival = losers[node];
      if (this.#beats(rival, winner)) {
        losers[node] = winner;
        winner = rival;
      }
    }
    this.#winner = winner;
  }

  #nextOf(source: Source): Span | undefined {
    const span = source.next();
    return span && this.#order.prepare(span);
  }

  #play(node: number): number {
    if (node >= this.#sources.length) {
      return node - this.#sources.length;
    }
    const left = this.#play(2 * node);
    const right = this.#play(2 * node + 1);
    const leftWins = this.#beats(left, right);
    this.#losers[node] = leftWins ? right : left;
    return leftWins ? left : right;
  }

  /** The earlier source wins a tie, which keeps equal entries in the order they were added. */
  #beats(source: number, rival: number): boolean {
    const head = this.#heads[source];
    const rivalHead = this.#heads[rival];
    if (!head || !rivalHead) {
      return head !== undefined;
    }
    return (this.#order.compare(head, rivalHead) || source - rival) < 0;
  }
}

interface MergeSettings {
  order: Order;
  dropDuplicates: boolean;
}

/** Gives the test of whether an entry, the next in order, is to be kept. */
function keeper({ order, dropDuplicates }: MergeSettings): (entry: Span) => boolean {
  let previous: KeptSpan | undefined;
  return (entry) => {
    if (previous && order.compare(previous, entry) === 0) {
      return false;
    }
    if (dropDuplicates) {
      previous = (previous ?? new KeptSpan()).keep(entry);
    }
    return true;
  };
}

/** Merges one or more sorted sources, which are in the order their entries were added. */
export function* merge(
  sources: Source[],
  settings: MergeSettings,
  emit: (entry: Span) => void,
): Work<void> {
  const tree = new LoserTree(sources, settings.order);
  const keeps = keeper(settings);

  function mergeSlice(): number {
    let count = 0;
    let effort = 0;
    for (let entry = tree.least; entry && effort < EFFORT_PER_SLICE; entry = tree.least) {
      if (keeps(entry)) {
        emit(entry);
      }
      effort += effortOf(entry);
      count++;
      tree.advance();
    }
    return count;
  }

  while (tree.least) {
    yield mergeSlice();
  }
}

/** The same merge, an entry at a time. */
export function merged(sources: Source[], settings: MergeSettings): Source {
  const tree = new LoserTree(sources, settings.order);
  const keeps = keeper(settings);
  let isTaken = false;
  return {
    next() {
      do {
        // Not until now, since it may overwrite the entry that was given last.
        if (isTaken) {
          tree.advance();
        }
        isTaken = true;
      } while (tree.least && !keeps(tree.least));
      return tree.least;
    },
  };
}
