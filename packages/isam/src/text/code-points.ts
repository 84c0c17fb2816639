// Text as code points. JavaScript's own comparisons and searches see the halves of a pair.

export function nextCodePoint(text: string, index: number): number {
  return index + ((text.codePointAt(index) as number) > 0xffff ? 2 : 1);
}

export function countCodePoints(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++) {
    index = nextCodePoint(text, index);
  }
  return count;
}

export function firstCodePoints(text: string, count: number): string {
  if (text.length <= count) {
    return text;
  }
  let end = 0;
  for (let taken = 0; taken < count && end < text.length; taken++) {
    end = nextCodePoint(text, end);
  }
  return text.slice(0, end);
}

function splitsPair(text: string, index: number): boolean {
  return index > 0 && (text.codePointAt(index - 1) as number) > 0xffff;
}

export function compareCodePoints(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  let index = 0;
  while (index < shared && a.charCodeAt(index) === b.charCodeAt(index)) {
    index++;
  }
  if (splitsPair(a, index) || splitsPair(b, index)) {
    index--;
  }
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

export function startsWith(text: string, part: string): boolean {
  return text.startsWith(part) && !splitsPair(text, part.length);
}

export function contains(text: string, part: string): boolean {
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) {
    if (!splitsPair(text, at) && !splitsPair(text, at + part.length)) {
      return true;
    }
  }
  return false;
}
