/** Where the variables of one scope are kept. With `raw`, a value may refer to other variables. */
export interface VariableStore {
  get(name: string, raw: boolean): string | undefined;
  set(name: string, value: string, raw: boolean): void;
  /** Gives `false` if there was none. */
  delete(name: string): boolean;
  /** Tells running programs of a change, where the system has a way to. */
  notify?(): void;
}
