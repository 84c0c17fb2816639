import { aFunction, aSignal, type Rule, runAsync, runSync, type Steps } from '@kit/internal';
import type { FinalizeOptions, ResultSet } from './api.js';
import { save } from './disk/saved-file.js';
import type { Sequence } from './entries/sequence.js';
import { KeptSpan, type Span } from './entries/span.js';
import { checkArgument, checkOptions, ResultSetError } from './errors.js';
import {
  type Adding,
  type Reading,
  refusal,
  release,
  type Stage,
  WatchedSequence,
} from './lifecycle.js';
import { OrderWatch } from './order-watch.js';
import { paced } from './pacing.js';
import { checkReplacement, findFirst } from './search.js';
import type { Settings } from './settings.js';
import { Sorter } from './sorter.js';

const aPosition: Rule = { expected: 'an integer', accepts: Number.isInteger };

export class SortedSet<Entry> implements ResultSet<Entry> {
  readonly #settings: Settings<Entry>;
  readonly #given = new KeptSpan();
  #stage: Stage;

  constructor(settings: Settings<Entry>, saved?: Sequence) {
    this.#settings = settings;
    this.#stage = saved ? this.#readingStage(saved) : this.#addingStage();
  }

  get size(): number {
    return 'sorter' in this.#stage ? this.#stage.sorter.count : this.#reading().entries.size;
  }

  get isFinalized(): boolean {
    return this.#stage.name === 'reading';
  }

  add(entry: Entry): void {
    const { format } = this.#settings;
    const bytes = format.encode(entry);
    const stage = this.#adding();
    format.checkSize(bytes);
    if (stage.watch && !stage.watch.admit(bytes)) {
      return;
    }
    if (stage.sorter.hasRoom(bytes)) {
      stage.sorter.add(bytes);
    } else {
      this.#spillAndAdd(stage, bytes);
    }
  }

  finalize(options: FinalizeOptions = {}): number {
    return runSync(this.#finalizing(options));
  }

  finalizeAsync(options: FinalizeOptions = {}): Promise<number> {
    return runAsync(this.#finalizing(options));
  }

  *drain(): Generator<Entry, undefined> {
    const { sorter } = this.#adding();
    const { format } = this.#settings;
    const sorting: Stage = { name: 'sorting', sorter };
    this.#stage = sorting;
    try {
      const source = sorter.drain();
      this.#requireStill(sorting);
      for (let entry = source.next(); entry; entry = source.next()) {
        yield format.decode(entry);
        this.#requireStill(sorting);
      }
    } catch (error) {
      this.#fail(sorting, error);
      throw error;
    } finally {
      if (this.#stage === sorting) {
        this.reset();
      }
    }
  }

  at(position: number): Entry | undefined {
    checkArgument('position', position, aPosition);
    const { entries } = this.#reading();
    const fromStart = position < 0 ? position + entries.size : position;
    const isInside = fromStart >= 0 && fromStart < entries.size;
    return isInside ? this.#settings.format.decode(entries.at(fromStart)) : undefined;
  }

  find(entry: Entry): Entry | undefined {
    const position = findFirst(this.#reading().entries, this.#spanOf(entry), this.#settings.order);
    return position === undefined ? undefined : this.#moveTo(position);
  }

  get position(): number | undefined {
    return this.#reading().position;
  }

  set position(position: number | undefined) {
    const stage = this.#reading();
    if (position !== undefined) {
      checkArgument('position', position, aPosition);
      if (position < 0 || position >= stage.entries.size) {
        const message = `there is no position ${position} among ${stage.entries.size} entries`;
        throw new ResultSetError('OUT_OF_RANGE', message);
      }
    }
    stage.position = position;
  }

  current(): Entry | undefined {
    return this.#moveTo(this.position ?? -1);
  }

  moveTo(position: number): Entry | undefined {
    checkArgument('position', position, aPosition);
    return this.#moveTo(position);
  }

  first(): Entry | undefined {
    return this.#moveTo(0);
  }

  last(): Entry | undefined {
    return this.#moveTo(this.size - 1);
  }

  next(): Entry | undefined {
    return this.#moveTo((this.position ?? -1) + 1);
  }

  previous(): Entry | undefined {
    return this.#moveTo((this.position ?? this.size) - 1);
  }

  modifyCurrent(entry: Entry): void {
    const { entries, position } = this.#reading();
    if (position === undefined) {
      throw new ResultSetError('NO_CURRENT_ENTRY', 'move to an entry before modifying it');
    }
    const replacement = this.#spanOf(entry);
    checkReplacement(entries, position, replacement, this.#settings);
    entries.replace(position, replacement);
  }

  [Symbol.iterator](): Iterator<Entry> {
    const stage = this.#reading();
    const { format } = this.#settings;
    let position = 0;
    const next = (): IteratorResult<Entry> => {
      this.#requireStill(stage);
      return position < stage.entries.size
        ? { done: false, value: format.decode(stage.entries.at(position++)) }
        : { done: true, value: undefined };
    };
    return { next };
  }

  save(path: string): void {
    save(path, this.#reading().entries, this.#settings);
  }

  flush(path: string): void {
    this.save(path);
  }

  reset(): void {
    if (this.#stage.name === 'closed') {
      throw refusal(this.#stage);
    }
    this.#leaveFor(this.#addingStage());
  }

  close(): void {
    this.#leaveFor({ name: 'closed' });
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #spillAndAdd(stage: Adding, bytes: Uint8Array): void {
    const sorting: Stage = { name: 'sorting', sorter: stage.sorter };
    this.#stage = sorting;
    try {
      stage.sorter.spill();
      this.#requireStill(sorting);
    } catch (error) {
      this.#fail(sorting, error);
      throw error;
    }
    this.#stage = stage;
    stage.sorter.add(bytes);
  }

  *#finalizing(options: FinalizeOptions): Steps<number> {
    checkOptions('finalize', options, { signal: aSignal, onProgress: aFunction });
    const { signal, onProgress } = options;
    signal?.throwIfAborted();
    if (this.isFinalized) {
      return this.size;
    }
    const { sorter } = this.#adding();
    const total = sorter.workLeft();
    const sorting: Stage = { name: 'sorting', sorter };
    this.#stage = sorting;
    let entries: Sequence;
    try {
      entries = yield* paced(sorter.finish(), total, onProgress, () => {
        this.#requireStill(sorting);
        signal?.throwIfAborted();
      });
    } catch (error) {
      this.#fail(sorting, error);
      throw error;
    }
    this.#stage = this.#readingStage(entries);
    onProgress?.({ done: total, total });
    return entries.size;
  }

  #moveTo(position: number): Entry | undefined {
    const stage = this.#reading();
    const isInside = position >= 0 && position < stage.entries.size;
    const entry = isInside ? this.#settings.format.decode(stage.entries.at(position)) : undefined;
    stage.position = isInside ? position : undefined;
    return entry;
  }

  #spanOf(entry: Entry): Span {
    const { format, order } = this.#settings;
    return order.prepare(this.#given.keepBytes(format.encode(entry)));
  }

  #addingStage(): Adding {
    const watch = this.#settings.inOrder ? new OrderWatch(this.#settings) : undefined;
    return { name: 'adding', sorter: new Sorter(this.#settings), watch };
  }

  #readingStage(sorted: Sequence): Reading {
    const entries = new WatchedSequence(sorted, (error) => this.#fail(stage, error));
    const stage: Reading = { name: 'reading', entries, position: undefined };
    return stage;
  }

  #adding(): Adding {
    if (this.#stage.name !== 'adding') {
      throw refusal(this.#stage);
    }
    return this.#stage;
  }

  #reading(): Reading {
    if (this.#stage.name !== 'reading') {
      throw refusal(this.#stage);
    }
    return this.#stage;
  }

  /** For work that has let the caller's code run since it began. */
  #requireStill(stage: Stage): void {
    if (this.#stage !== stage) {
      const hasEnded = this.#stage.name === 'closed' || this.#stage.name === 'failed';
      throw hasEnded
        ? refusal(this.#stage)
        : new ResultSetError('CLOSED', 'the result set was reset');
    }
  }

  #fail(stage: Stage, cause: unknown): void {
    if (this.#stage === stage) {
      this.#stage = { name: 'failed', cause };
    }
    release(stage);
  }

  #leaveFor(next: Stage): void {
    const stage = this.#stage;
    this.#stage = next;
    release(stage);
  }
}
