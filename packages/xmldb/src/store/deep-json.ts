function stringifyWithoutRecursion(root: unknown[]): string {
  let text = '[';
  const open = [{ items: root, next: 0 }];
  for (let list = open.at(-1); list; list = open.at(-1)) {
    if (list.next === list.items.length) {
      text += ']';
      open.pop();
      continue;
    }
    text += list.next > 0 ? ',' : '';
    const item = list.items[list.next++];
    if (Array.isArray(item)) {
      text += '[';
      open.push({ items: item, next: 0 });
    } else {
      text += JSON.stringify(item);
    }
  }
  return text;
}

/** For arrays within arrays. On Windows, `JSON.stringify` runs out of stack on the deepest document. */
export function stringifyDeep(lists: unknown[]): string {
  try {
    return JSON.stringify(lists);
  } catch {
    return stringifyWithoutRecursion(lists);
  }
}
