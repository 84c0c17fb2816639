import type { Measurement } from './benchmark.js';

/** Every round's measurements, for each contender. The first is kit. */
export type Results = Map<string, Measurement[]>;

function median(values: number[]): number | undefined {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

function rounded(value: number): string {
  return value.toLocaleString('en', { maximumSignificantDigits: 3 });
}

/** A Markdown table of medians. Throws if their answers differ. */
export function report(results: Results): string {
  const names = [...results.keys()];
  const all = [...results.values()].flat();
  const lines = [
    ['Work', ...names, ...names.slice(1).map((peer) => `${peer} ÷ kit`)],
    Array(2 * names.length).fill('---'),
  ];
  for (const work of new Set(all.map((measurement) => measurement.work))) {
    const ofWork = (list: Measurement[]): Measurement[] => list.filter((m) => m.work === work);
    if (new Set(ofWork(all).map(({ answer }) => answer)).size > 1) {
      throw new Error(`the contenders gave different answers to: ${work}`);
    }
    const costs = [...results.values()].map((list) => median(ofWork(list).map(({ cost }) => cost)));
    lines.push([
      work,
      ...costs.map((cost) => (cost === undefined ? '' : rounded(cost))),
      ...costs.slice(1).map((cost) => (cost && costs[0] ? rounded(cost / costs[0]) : '')),
    ]);
  }
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
