// Draws the times in a page of results, so that the chart never needs figures of its own.

interface Bar {
  label: string;
  /** The peer's time ÷ kit's. A heading has none. */
  ratio?: number;
}

const TIME = /, (s|ms|µs|ns)$/;
const RATIO = / ÷ kit$/;

const WIDTH = 900;
const ROW = 18;
const TOP = 46;
const LABEL_END = 470;
const EVEN = 640;
const PER_DOUBLING = 48;
/** A longer bar is cut off here. Its number is still exact. */
const MOST_DOUBLINGS = { faster: 4.25, slower: 2.5 };
const COLOURS = { faster: '#1a7f64', slower: '#c4482b', text: '#24292f', line: '#d0d7de' };

function barsOf(page: string): Bar[] {
  const bars: Bar[] = [];
  let columns: string[] = [];
  for (const line of page.split('\n')) {
    const cells = line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim());
    if (line.startsWith('## ')) {
      bars.push({ label: line.slice(3) });
    } else if (cells.length === 0 || cells[0] === 'Work') {
      columns = cells;
    } else if (TIME.test(cells[0] ?? '')) {
      for (const [at, column] of columns.entries()) {
        if (RATIO.test(column) && cells[at] !== '') {
          const label = `${cells[0].replace(TIME, '')} · ${column.replace(RATIO, '')}`;
          bars.push({ label, ratio: Number.parseFloat(cells[at].replace(/[*,]/g, '')) });
        }
      }
    }
  }
  return bars.filter(({ ratio }, at) => ratio !== undefined || bars[at + 1]?.ratio !== undefined);
}

function text(x: number, y: number, content: string, attributes: string): string {
  const escaped = content.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<text x="${Math.round(x)}" y="${y}" ${attributes}>${escaped}</text>`;
}

function shapesOf({ label, ratio }: Bar, row: number): string[] {
  const y = TOP + (row + 1) * ROW;
  if (ratio === undefined) {
    return [text(12, y, label, 'font-weight="bold"')];
  }
  const side = ratio < 1 ? 'slower' : 'faster';
  const length = Math.round(
    Math.min(Math.abs(Math.log2(ratio)), MOST_DOUBLINGS[side]) * PER_DOUBLING,
  );
  const left = side === 'slower' ? EVEN - length : EVEN;
  const number = `${ratio.toLocaleString('en')}×`;
  return [
    text(LABEL_END, y, label, 'text-anchor="end"'),
    `<rect x="${left}" y="${y - 11}" width="${Math.max(length, 1)}" height="13" fill="${COLOURS[side]}"/>`,
    side === 'slower'
      ? text(left - 5, y, number, 'text-anchor="end"')
      : text(left + length + 5, y, number, ''),
  ];
}

export function chartOf(page: string): string {
  const bars = barsOf(page);
  const height = TOP + (bars.length + 1) * ROW;
  const title = "Kit's speed as a multiple of each peer's";
  const grid = [0.25, 1, 4, 16].flatMap((ratio) => {
    const x = EVEN + Math.log2(ratio) * PER_DOUBLING;
    const line = `<path d="M${x} ${TOP}V${height - 8}" stroke="${COLOURS.line}"/>`;
    return [line, text(x, TOP - 6, `${ratio}×`, 'text-anchor="middle"')];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12" fill="${COLOURS.text}">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="white"/>`,
    text(12, 24, title, 'font-size="15" font-weight="bold"'),
    ...grid,
    ...bars.flatMap(shapesOf),
    '</svg>',
  ].join('\n');
}
