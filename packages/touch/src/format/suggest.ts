const LONGEST_WORD = 40;
const MOST_COMPARED = 500;
const MOST_LISTED = 16;

/** Edits between two words, where swapping neighbours is one. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= a.length; row++) {
    rows[row] = [row];
    for (let column = 1; column <= b.length; column++) {
      const isSwap = row > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      rows[row][column] = Math.min(
        rows[row - 1][column] + 1,
        rows[row][column - 1] + 1,
        rows[row - 1][column - 1] + Number(a[row - 1] !== b[column - 1]),
        isSwap ? rows[row - 2][column - 2] + 1 : Number.POSITIVE_INFINITY,
      );
    }
  }
  return rows[a.length][b.length];
}

export function didYouMean(word: unknown, choices: readonly string[]): string | undefined {
  if (typeof word !== 'string' || word.length > LONGEST_WORD) {
    return undefined;
  }
  const [nearest] = choices
    .slice(0, MOST_COMPARED)
    .filter((choice) => choice.length <= LONGEST_WORD)
    .map((choice) => ({ choice, edits: distance(word.toLowerCase(), choice.toLowerCase()) }))
    .filter(({ edits }) => edits <= Math.max(1, word.length / 3))
    .sort((a, b) => a.edits - b.edits);
  return nearest && `Did you mean "${nearest.choice}"?`;
}

/** The nearest of `choices`, or else a list of them. */
export function suggest(
  word: unknown,
  choices: readonly string[],
  otherwise = 'Remove it',
): string {
  const listed = choices.slice(0, MOST_LISTED).join(', ');
  const list = `Use one of ${listed}${choices.length > MOST_LISTED ? '...' : ''}`;
  return didYouMean(word, choices) ?? (choices.length > 0 ? list : otherwise);
}
