import { aBoolean, aSignal, type Rule } from '@kit/internal';
import { asOwnError, checkOptions, guarded, guardedLoop } from '../errors.js';
import type { Store } from '../store/store.js';
import { BOUND_NAMES, mapValues, storedBounds } from './bounds.js';
import { OpenCursor } from './cursor.js';
import { KeyReader } from './key-reader.js';
import { countOf, findDocuments, idsOf, type Probe } from './lookup.js';
import type { IndexPlan } from './plan.js';
import type { IndexState } from './state.js';
import type { Bounds, IndexCursor, IndexKey, IndexStatus, KeyValues, XmlIndex } from './types.js';

/** Each component checks its own value. */
const someValues: Rule = { expected: "a key's values", accepts: () => true };
const BOUND_RULES = Object.fromEntries(BOUND_NAMES.map((name) => [name, someValues]));

/** It looks its index up on each call, so it outlasts a new definition. */
export class IndexHandle implements XmlIndex {
  readonly #store: Store;
  readonly #reference: string | number;

  constructor(store: Store, reference: string | number) {
    this.#store = store;
    this.#reference = reference;
  }

  find(values: KeyValues): number[] {
    return this.#use((plan) => {
      const wanted = mapValues(plan, values, (component, value) => component.wanted(value));
      return findDocuments(this.#store.documents, plan, wanted);
    });
  }

  range(bounds: Bounds = {}): number[] {
    checkOptions('range', bounds, BOUND_RULES);
    return this.#use((plan) => idsOf(this.#store.documents, probeOf(plan, bounds)));
  }

  count(bounds: Bounds = {}): number {
    checkOptions('count', bounds, BOUND_RULES);
    return this.#use((plan) => countOf(this.#store.documents, probeOf(plan, bounds)));
  }

  entries(options: Bounds & { reverse?: boolean } = {}): IterableIterator<IndexKey> {
    checkOptions('entries', options, { ...BOUND_RULES, reverse: aBoolean });
    return this.#use((plan) => guardedLoop(this.#walk(probeOf(plan, options), options.reverse)));
  }

  keys(options?: Bounds & { reverse?: boolean }): IterableIterator<IndexKey> {
    return this.entries(options);
  }

  cursor(): IndexCursor {
    return this.#use((plan) => new OpenCursor(this.#store.documents, plan));
  }

  status(): IndexStatus {
    return guarded(() => this.#state().status());
  }

  suspend(): void {
    this.#change((state) => state.suspend());
  }

  resume(): void {
    this.#change((state) => state.resume());
  }

  build(): void {
    this.#change((state) => state.build());
  }

  async whenOnline(options: { signal?: AbortSignal } = {}): Promise<void> {
    checkOptions('whenOnline', options, { signal: aSignal });
    try {
      await this.#state().whenOnline(options.signal);
    } catch (error) {
      throw asOwnError(error);
    }
  }

  *#walk({ plan, bounds }: Probe, reverse: boolean | undefined): Generator<IndexKey, void> {
    const { documents } = this.#store;
    const reader = new KeyReader(documents, plan);
    documents.prepareToRead(plan);
    const key = documents.key(plan, 'listed');
    for (const { id, data } of key.entries({ ...bounds, reverse })) {
      yield reader.keyOf(id, data);
      documents.prepareToRead(plan);
    }
  }

  #plan(): IndexPlan {
    const { dictionary, documents } = this.#store;
    return documents.plan(dictionary.get('index', this.#reference).number);
  }

  #state(): IndexState {
    const { documents } = this.#store;
    documents.catchUp();
    return documents.stateOf(this.#plan());
  }

  #use<Result>(action: (plan: IndexPlan) => Result): Result {
    return guarded(() => {
      const plan = this.#plan();
      this.#store.documents.prepareToRead(plan);
      return action(plan);
    });
  }

  #change(action: (state: IndexState) => void): void {
    guarded(() => this.#store.transactions.run(() => action(this.#state())));
  }
}

function probeOf(plan: IndexPlan, bounds: Bounds): Probe {
  return { plan, shelves: ['listed'], bounds: storedBounds(plan, bounds) };
}
