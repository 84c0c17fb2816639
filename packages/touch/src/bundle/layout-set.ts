// Before bundles, a game's layouts were one file, and each layout and layer had an id and a name.
import { isRecord } from '@kit/internal';
import { refuseErrors } from '../format/diagnostic.js';
import { JsonDocument } from '../format/document.js';
import { anything, list, object, problemsOf, text } from '../format/rules.js';

interface LayoutSet {
  layouts: { id: string }[];
}

const aFileName = text(
  'an id that can name a file, with no dot first and none of / \\ : * ? " < > |',
  /^(?!\.)[^/\\:*?"<>|]{1,200}$/,
);

// The controls are left for `verify`, which can then point into the new files.
const aLayout = object('a layout', { 'id!': aFileName }, () => anything);
const aLayoutSet = object('a layout set', { 'layouts!': list(aLayout, 1, 10_000) }, () => anything);

function contentOf(layout: unknown): unknown {
  if (!isRecord(layout)) {
    return layout;
  }
  const { id: _id, name: _name, ...content } = layout;
  if (isRecord(content.layers)) {
    const layers = Object.entries(content.layers).map(([name, layer]) => [name, contentOf(layer)]);
    content.layers = Object.fromEntries(layers);
  }
  return content;
}

/** Each layout's id, and its content in version 1 of the layout format. */
export function splitLayoutSet(bytes: Uint8Array, file: string): [id: string, content: unknown][] {
  const document = new JsonDocument(bytes, file);
  const diagnostics = document.check((value) => problemsOf(aLayoutSet, value));
  refuseErrors('BAD_LAYOUT', 'layout set', diagnostics);
  return (document.value as LayoutSet).layouts.map((layout) => [layout.id, contentOf(layout)]);
}
