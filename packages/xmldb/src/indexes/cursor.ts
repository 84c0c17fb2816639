import { guarded } from '../errors.js';
import type { Documents } from '../store/documents.js';
import { storedValues } from './bounds.js';
import { KeyReader } from './key-reader.js';
import type { IndexPlan } from './plan.js';
import type { StoredCursor } from './stored-key.js';
import type { IndexCursor, IndexKey, KeyValues } from './types.js';

type Find = 'findEqual' | 'findGreater' | 'findGreaterOrEqual' | 'findLess' | 'findLessOrEqual';

export class OpenCursor implements IndexCursor {
  readonly #documents: Documents;
  readonly #plan: IndexPlan;
  readonly #reader: KeyReader;
  readonly #stored: StoredCursor;

  constructor(documents: Documents, plan: IndexPlan) {
    this.#documents = documents;
    this.#plan = plan;
    this.#reader = new KeyReader(documents, plan);
    this.#stored = documents.key(plan, 'listed').cursor();
  }

  get key(): IndexKey | undefined {
    return this.#use(({ id, data }) =>
      id === undefined || data === undefined ? undefined : this.#reader.keyOf(id, data),
    );
  }

  get position(): number | undefined {
    return this.#use((stored) => stored.position);
  }

  moveTo(position: number): boolean {
    return this.#use((stored) => stored.moveTo(position));
  }

  first(): boolean {
    return this.#use((stored) => stored.first());
  }

  last(): boolean {
    return this.#use((stored) => stored.last());
  }

  next(): boolean {
    return this.#use((stored) => stored.next());
  }

  previous(): boolean {
    return this.#use((stored) => stored.previous());
  }

  findEqual(values: KeyValues): boolean {
    return this.#find('findEqual', values);
  }

  findGreater(values: KeyValues): boolean {
    return this.#find('findGreater', values);
  }

  findGreaterOrEqual(values: KeyValues): boolean {
    return this.#find('findGreaterOrEqual', values);
  }

  findLess(values: KeyValues): boolean {
    return this.#find('findLess', values);
  }

  findLessOrEqual(values: KeyValues): boolean {
    return this.#find('findLessOrEqual', values);
  }

  #find(move: Find, values: KeyValues): boolean {
    return this.#use((stored) => stored[move](storedValues(this.#plan, values)));
  }

  #use<Result>(action: (stored: StoredCursor) => Result): Result {
    return guarded(() => {
      this.#documents.prepareToRead(this.#plan);
      return action(this.#stored);
    });
  }
}
