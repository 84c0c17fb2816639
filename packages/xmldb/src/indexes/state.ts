import { hasCode } from '@kit/internal';
import type { Key, Table } from '@kit/isam';
import type { Dictionary } from '../dictionary/dictionary.js';
import { describeDefinition } from '../dictionary/fields.js';
import { asOwnError, XmlDbError } from '../errors.js';
import type { IndexPlan } from './plan.js';
import type { IndexStatus } from './types.js';

type BuiltKey = Pick<Key, 'status' | 'suspend' | 'resume' | 'build' | 'whenOnline'>;

/** Treats an index's one or two stored keys as one. A change needs a transaction. */
export class IndexState {
  readonly #dictionary: Dictionary;
  readonly #number: number;
  readonly #keys: BuiltKey[] = [];

  constructor(table: Table, plan: IndexPlan, dictionary: Dictionary) {
    this.#dictionary = dictionary;
    this.#number = plan.entry.number;
    for (const name of plan.keys.keys()) {
      this.#keys.push(table.key(name));
    }
  }

  get isOnline(): boolean {
    return this.#keys.every((key) => key.status().state === 'online');
  }

  status(): IndexStatus {
    const all = this.#keys.map((key) => key.status());
    const { state, total, error } =
      all.find((one) => one.error !== undefined) ??
      all.find((one) => one.state === 'suspended') ??
      all.find((one) => one.state === 'building') ??
      all[0];
    // The keys are built in turn, so the least of them would stand still for half of the time.
    const done = Math.floor(all.reduce((sum, one) => sum + one.done, 0) / all.length);
    return { state, done, total, ...(error !== undefined && { error: asOwnError(error) }) };
  }

  suspend(): void {
    for (const key of this.#keys) {
      key.suspend();
    }
  }

  resume(): void {
    for (const key of this.#keys) {
      key.resume();
    }
  }

  build(): void {
    for (const key of this.#keys) {
      key.build();
    }
  }

  checkOnline(): void {
    if (!this.isOnline) {
      throw this.#offline();
    }
  }

  async whenOnline(signal: AbortSignal | undefined): Promise<void> {
    for (const key of this.#keys) {
      try {
        await key.whenOnline({ signal });
      } catch (error) {
        throw this.#reword(error);
      }
    }
  }

  /** The store's messages name its key, which users never see. */
  #reword(error: unknown): unknown {
    if (hasCode(error, 'KEY_NOT_FOUND')) {
      const message = `index ${this.#number} was removed while it was awaited`;
      return new XmlDbError('DEFINITION_NOT_FOUND', message, { cause: error });
    }
    return hasCode(error, 'KEY_OFFLINE') ? this.#offline() : error;
  }

  #offline(): XmlDbError {
    const subject = describeDefinition(this.#dictionary.stored('index', this.#number));
    const problem =
      this.status().state === 'building'
        ? 'is still being built: await whenOnline(), or call build()'
        : 'is suspended: call resume() or build()';
    return new XmlDbError('KEY_OFFLINE', `${subject} ${problem}`);
  }
}
