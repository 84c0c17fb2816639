/** `cost` is in the unit that `work` names. All contenders must give the same `answer`. */
export interface Measurement {
  work: string;
  cost: number;
  answer: number;
}

export interface Benchmark {
  /** By name, with kit first. Each runs in a process of its own. */
  contenders: Record<string, () => Measurement[] | Promise<Measurement[]>>;
  nodeFlags?: string[];
}
