import { FOLD_RUNS, LONG_FOLDS } from './unicode-17.js';

const NOT_ASCII = /[^\0-\x7f]/;
const MAY_FOLD = /[^\0-@[-\x7f]/gu;

let folds: Map<string, string> | undefined;

function rowsOf(table: string): number[][] {
  const rows = table.trim().split(/\s/);
  return rows.map((row) => row.split(',').map((digits) => Number.parseInt(digits, 16)));
}

function readFolds(): Map<string, string> {
  const table = new Map<string, string>();
  for (const [first, folded, count, spacing] of rowsOf(FOLD_RUNS)) {
    for (let offset = 0; offset < count * spacing; offset += spacing) {
      table.set(String.fromCodePoint(first + offset), String.fromCodePoint(folded + offset));
    }
  }
  for (const [character, ...folded] of rowsOf(LONG_FOLDS)) {
    table.set(String.fromCodePoint(character), String.fromCodePoint(...folded));
  }
  return table;
}

/** One form for all the cases of a text. Each character folds alone, whatever its neighbours. */
export function foldCase(text: string): string {
  if (!NOT_ASCII.test(text)) {
    return text.toLowerCase();
  }
  folds ??= readFolds();
  const table = folds;
  return text.replace(MAY_FOLD, (character) => table.get(character) ?? character);
}
