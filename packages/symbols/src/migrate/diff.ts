import { diffArrays, FILE_HEADERS_ONLY, formatPatch, type StructuredPatchHunk } from 'diff';

/** The search for the shortest diff takes the square of this. Past it, a longer diff will do. */
const MOST_MOVED_LINES = 2000;

/** The indexes of a line that is in both texts. */
type Pair = [before: number, after: number];

/** A run of old lines, and the run of new ones that takes its place. Either may be empty. */
interface Change {
  from: Pair;
  to: Pair;
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function indexesAlsoIn(lines: string[], others: string[]): number[] {
  const present = new Set(others);
  return [...lines.keys()].filter((index) => present.has(lines[index]));
}

/** A migration changes many lines and moves few, so those on one side only are set aside first. */
function commonLines(before: string[], after: string[]): Pair[] {
  const [olds, news] = [indexesAlsoIn(before, after), indexesAlsoIn(after, before)];
  const runs = diffArrays(olds, news, {
    comparator: (old, fresh) => before[old] === after[fresh],
    maxEditLength: MOST_MOVED_LINES,
  });
  const pairs: Pair[] = [];
  let [oldAt, newAt] = [0, 0];
  for (const { added, removed, count } of runs ?? []) {
    for (let step = 0; step < count && !added && !removed; step++) {
      pairs.push([olds[oldAt + step], news[newAt + step]]);
    }
    oldAt += added ? 0 : count;
    newAt += removed ? 0 : count;
  }
  return pairs;
}

/** The changes, with those that are near enough to share their context in one group. */
function groupedChanges(before: string[], after: string[], context: number): Change[][] {
  const groups: Change[][] = [];
  const ends: Pair = [before.length, after.length];
  let from: Pair = [0, 0];
  for (const to of [...commonLines(before, after), ends]) {
    if (to[0] > from[0] || to[1] > from[1]) {
      const last = groups.at(-1);
      if (last && from[0] - last[last.length - 1].to[0] <= 2 * context) {
        last.push({ from, to });
      } else {
        groups.push([{ from, to }]);
      }
    }
    from = [to[0] + 1, to[1] + 1];
  }
  return groups;
}

function marked(sign: string, lines: string[]): string[] {
  return lines.flatMap((line) =>
    line.endsWith('\n') ? sign + line.slice(0, -1) : [sign + line, '\\ No newline at end of file'],
  );
}

function hunkOf(
  group: Change[],
  before: string[],
  after: string[],
  context: number,
): StructuredPatchHunk {
  const [first, last] = [group[0].from, group[group.length - 1].to];
  const lead = Math.min(context, first[0]);
  const trail = Math.min(context, before.length - last[0]);
  const body = group.flatMap(({ from, to }, index) => [
    ...marked('-', before.slice(from[0], to[0])),
    ...marked('+', after.slice(from[1], to[1])),
    ...marked(' ', before.slice(to[0], group[index + 1]?.from[0] ?? to[0] + trail)),
  ]);
  return {
    oldStart: first[0] - lead + 1,
    oldLines: last[0] - first[0] + lead + trail,
    newStart: first[1] - lead + 1,
    newLines: last[1] - first[1] + lead + trail,
    lines: marked(' ', before.slice(first[0] - lead, first[0])).concat(body),
  };
}

export function unifiedDiff(
  path: string,
  oldText: string,
  newText: string,
  context: number,
): string {
  const [before, after] = [linesOf(oldText), linesOf(newText)];
  const hunks = groupedChanges(before, after, context).map((group) =>
    hunkOf(group, before, after, context),
  );
  const names = { oldFileName: `a/${path}`, newFileName: `b/${path}` };
  return formatPatch(
    { ...names, oldHeader: undefined, newHeader: undefined, hunks },
    FILE_HEADERS_ONLY,
  );
}
