import type { AnyDefinition } from '../table/definition-types.js';
import type { TablesSnapshot } from '../table/snapshot.js';
import { describeTable, findTable, openByDefinition, openByName } from './opening.js';
import { OpenTable } from './table.js';

/** Implements `Snapshot`. */
export class OpenSnapshot {
  readonly #snapshot: TablesSnapshot;

  constructor(snapshot: TablesSnapshot) {
    this.#snapshot = snapshot;
  }

  table(given: AnyDefinition | string): OpenTable {
    const { tables } = this.#snapshot;
    const table =
      typeof given === 'string'
        ? openByName(tables, given)
        : openByDefinition(tables, given, { canWrite: false });
    return OpenTable.of(table);
  }

  hasTable(name: string): boolean {
    return findTable(this.#snapshot.tables, name) !== undefined;
  }

  tableNames(): string[] {
    return this.#snapshot.tables.names();
  }

  describe(name: string): AnyDefinition | undefined {
    return describeTable(findTable(this.#snapshot.tables, name));
  }

  close(): void {
    this.#snapshot.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
