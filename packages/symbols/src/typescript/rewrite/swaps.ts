import type { Span } from '../../table/source.js';

export interface Swap extends Span {
  text: string;
}

export function withSwaps(text: string, swaps: Swap[]): string {
  let result = '';
  let at = 0;
  for (const swap of swaps.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(at, Math.max(at, swap.start)) + swap.text;
    at = Math.max(at, swap.end);
  }
  return result + text.slice(at);
}
