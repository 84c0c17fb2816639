import type { Problem } from './diagnostic.js';
import { Expander } from './expand.js';
import { grammarOf } from './grammar/index.js';
import { apply, INVALID, type Rule } from './rules.js';
import type { LayoutContent, Palettes } from './types.js';

/** A layout under one state: references replaced, and whatever cannot run left out. */
export interface Resolved {
  content: LayoutContent;
  colors: Required<Palettes>;
  /** With the references replaced and nothing left out. */
  expanded: { content: unknown; styles: unknown };
  expander: Expander;
  /** What was left out. */
  dropped: Problem[];
}

export function resolve(layout: unknown, context: unknown): Resolved {
  const expander = new Expander(layout, context);
  const grammar = grammarOf('lenient');
  const dropped: Problem[] = [];
  function usable<Value>(rule: Rule, value: unknown, pointer: string): Partial<Value> {
    const checked = value === undefined ? INVALID : apply(rule, value, pointer, dropped);
    return checked === INVALID ? {} : (checked as Value);
  }
  const palettesOf = (styles: unknown): Palettes =>
    usable<{ colors: Palettes }>(grammar.palettes, styles, '/styles').colors ?? {};

  const expanded = {
    content: expander.expand('layout', '/content'),
    styles: expander.expand('layout', '/styles'),
  };
  const own = palettesOf(expanded.styles);
  const shared = palettesOf(expander.expand('context', '/styles'));
  const colors = {
    default: { ...shared.default, ...own.default },
    highContrast: { ...shared.highContrast, ...own.highContrast },
  };
  return {
    content: usable(grammar.content, expanded.content, '/content'),
    colors,
    expanded,
    expander,
    dropped,
  };
}
