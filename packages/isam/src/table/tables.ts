import type { KeySchema } from '../codec/key.js';
import { damaged } from '../errors.js';
import type { Forest } from '../tree/forest.js';
import type { Store } from '../tree/store.js';
import { Catalog } from './catalog.js';
import type { TableSchema } from './definition.js';
import { type Home, LiveTable } from './live-table.js';
import type { Spill } from './sorter.js';
import type { KeyState } from './stored-table.js';

/** The tables of one home. Each has one `LiveTable`, made when it is first asked for. */
export class Tables {
  readonly home: Home;
  readonly #open = new Map<string, LiveTable>();

  constructor(forest: Forest, setting: Omit<Home, 'forest' | 'catalog'>) {
    this.home = { ...setting, forest, catalog: new Catalog(forest) };
  }

  names(): string[] {
    this.home.checkUsable();
    return this.home.catalog.names();
  }

  find(name: string): LiveTable | undefined {
    let table = this.#open.get(name);
    if (!table) {
      const stored = this.home.catalog.find(name);
      table = stored && new LiveTable(this.home, stored);
    }
    if (table) {
      this.#open.set(name, table);
    }
    return table;
  }

  all(): LiveTable[] {
    return this.names().map((name) => {
      const table = this.find(name);
      if (!table) {
        throw damaged(`the catalog lists table ${name} in the wrong place`);
      }
      return table;
    });
  }

  create(schema: TableSchema, stateOf: (key: KeySchema) => KeyState = () => 'online'): LiveTable {
    const { store, forest, catalog } = this.home;
    this.home.checkWritable();
    return store.transaction(() => {
      const stored = catalog.place(schema, stateOf);
      catalog.put(stored);
      const table = new LiveTable(this.home, stored);
      this.#open.set(schema.name, table);
      forest.onRollback(() => {
        table.fate = 'was created in a transaction that was rolled back';
        this.#open.delete(schema.name);
      });
      return table;
    });
  }

  drop(table: LiveTable): void {
    const { forest, catalog } = this.home;
    table.transaction(() => {
      catalog.remove(table.name);
      table.dropTrees(table.parts.stored, []);
      table.fate = 'was dropped';
      this.#open.delete(table.name);
      forest.onRollback(() => {
        table.fate = undefined;
        this.#open.set(table.name, table);
      });
    });
  }
}

/** The tables in a store's file. */
export function storedTables(
  store: Store,
  spill: Spill,
  onKeyToBuild: Home['onKeyToBuild'] = () => {},
): Tables {
  return new Tables(store.forest, {
    store,
    spill,
    checkUsable: () => store.checkUsable(),
    checkWritable: () => store.checkWritable(),
    onKeyToBuild,
  });
}
