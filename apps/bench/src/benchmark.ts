/** `cost` is in the unit that `work` names. All contenders must give the same `answer`. */
export interface Measurement {
  work: string;
  cost: number;
  answer: number;
}

export interface Benchmark {
  /** By name, with kit first. Each runs in a process of its own. */
  contenders: Record<string, (folder: string) => Measurement[] | Promise<Measurement[]>>;
  /** Runs once, to fill the temporary folder that every contender is given. */
  prepare?(folder: string): void | Promise<void>;
  nodeFlags?: string[];
}
