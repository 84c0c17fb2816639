/** One `NAME=value` of a file, and where its text lies, with the line end. */
export interface Assignment {
  name: string;
  value: string;
  start: number;
  end: number;
}

const LINE_ENDS = '\r\n';
const ESCAPED_IN_QUOTES = '"\\`$';

/** Reads a file of `environment.d` as systemd does. A value in quotes may take several lines. */
export function systemdAssignments(text: string): Assignment[] {
  const assignments: Assignment[] = [];
  const lineStart = /[ \t]*(?:([^#;=\s][^=\r\n]*)=)?/y;
  for (let start = 0; start < text.length; ) {
    lineStart.lastIndex = start;
    const name = lineStart.exec(text)?.[1]?.trimEnd();
    const [value, valueEnd] = name ? readValue(text, lineStart.lastIndex) : ['', start];
    const end = endOfLine(text, valueEnd);
    // systemd passes over an empty value.
    if (name && value) {
      assignments.push({ name, value, start, end });
    }
    start = end;
  }
  return assignments;
}

function endOfLine(text: string, from: number): number {
  const rest = /[^\r\n]*(\r\n?|\n)?/y;
  rest.lastIndex = from;
  rest.exec(text);
  return rest.lastIndex;
}

/** Any number of quoted parts, and then a bare one in which quotes are plain. */
function readValue(text: string, from: number): [value: string, end: number] {
  let value = '';
  let quote = '';
  let isBare = false;
  let kept = 0;
  let at = from;
  for (; at < text.length && (quote || !LINE_ENDS.includes(text[at])); at++) {
    const character = text[at];
    const isBlank = !quote && (character === ' ' || character === '\t');
    if (character === '\\' && quote !== "'") {
      const next = text[++at] ?? '';
      isBare ||= !quote;
      if (quote && next !== '\n') {
        value += ESCAPED_IN_QUOTES.includes(next) ? next : character + next;
      } else if (!LINE_ENDS.includes(next)) {
        value += next;
      }
    } else if (character === quote) {
      quote = '';
    } else if (!quote && !isBare && (character === '"' || character === "'")) {
      quote = character;
    } else if (isBare || !isBlank) {
      isBare ||= !quote;
      value += character;
    }
    kept = isBlank ? kept : value.length;
  }
  return [value.slice(0, kept), Math.min(at, text.length)];
}

export function quoteForSystemd(value: string): string {
  return `"${value.replace(/["\\`]/g, '\\$&')}"`;
}

const REFERENCE = /\$(?:(\$)|(\w+)|\{([^:{}]*)(?::([-+])((?:[^{}]|\{[^{}]*\})*))?\})/g;

/** Replaces `$NAME`, `${NAME}`, `${NAME:-default}`, `${NAME:+alternative}` and `$$`. */
export function expandReferences(
  value: string,
  lookUp: (name: string) => string | undefined,
): string {
  return value.replace(REFERENCE, (_, dollar, bare, braced, operator, operand) => {
    const found = dollar ?? lookUp(bare ?? braced);
    const usesOperand = operator === (found === undefined ? '-' : '+');
    return usesOperand ? expandReferences(operand, lookUp) : (found ?? '');
  });
}

/** Reads `/etc/environment` as PAM does: a `#` starts a comment even in quotes. */
export function pamAssignments(text: string): Assignment[] {
  const lines = text.matchAll(/^[ \t]*(?:export )?(\w+)=((?:\\\n|[^\n])*)\n?/gm);
  return Array.from(lines, (match) => {
    const [line, name, stored] = match;
    const [uncommented] = stored.replaceAll('\\\n', '').replace(/\r$/, '').split('#', 1);
    const isQuoted = /^["']/.test(uncommented);
    const value = isQuoted ? uncommented.slice(1).replace(/["']$/, '') : uncommented;
    return { name, value, start: match.index, end: match.index + line.length };
  });
}
