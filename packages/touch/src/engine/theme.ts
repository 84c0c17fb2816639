import { isRecord } from '@kit/internal';
import type { SYSTEM_COLORS } from '../format/names.js';
import type { Action, ColorFill, Palettes, Stroke } from '../format/types.js';

export type SystemColor = (typeof SYSTEM_COLORS)[number];

const CLEAR = '#0000';
const PALE = '#ffffffe6';

const SYSTEM: Record<SystemColor, [normal: string, highContrast: string]> = {
  contentPrimary: ['#fff', '#fff'],
  contentSecondary: ['#ffffff1a', '#fff'],
  contrastPrimary: [CLEAR, '#000000bf'],
  contrastSecondary: [CLEAR, '#fff'],
  actionColorDefault: ['#fff', PALE],
  actionColorA: ['#7eb902', PALE],
  actionColorB: ['#f25127', PALE],
  actionColorX: ['#00a2ee', PALE],
  actionColorY: ['#ffb807', PALE],
  accentPrimary: ['#fff', '#fff'],
  accentSecondary: ['#fff', '#fff'],
};

const DISABLED_OPACITY = 0.4;

export function system(name: SystemColor): string {
  return `colors/system_${name}`;
}

export function fill(name: SystemColor, opacity = 1): ColorFill {
  return { type: 'color', value: system(name), opacity };
}

export const PLAIN_STROKE: Stroke = { color: system('contentPrimary') };

/** The letter, if `actions` are just one of A, B, X and Y. */
export function letterOf(actions: Action[]): string | undefined {
  const [only] = actions;
  return actions.length === 1 && typeof only === 'string'
    ? /^gamepad(.)$/.exec(only)?.[1]
    : undefined;
}

export function actionColorOf(actions: Action[]): SystemColor {
  return `actionColor${letterOf(actions) ?? 'Default'}` as SystemColor;
}

/** An image or a fill is replaced whole. Everything else is taken property by property. */
function merge(below: unknown, above: unknown): unknown {
  if (!isRecord(below) || !isRecord(above) || 'value' in above) {
    return above ?? below;
  }
  const names = Object.keys({ ...below, ...above });
  return Object.fromEntries(names.map((name) => [name, merge(below[name], above[name])]));
}

/** A layout's colours, at one contrast. */
export class Theme {
  readonly isHighContrast: boolean;
  readonly #colors: Map<string, string>;

  constructor(palettes: Required<Palettes>, isHighContrast: boolean) {
    this.isHighContrast = isHighContrast;
    this.#colors = new Map([
      ...Object.entries(SYSTEM).map(
        ([name, both]) => [`system_${name}`, both[Number(isHighContrast)]] as const,
      ),
      ...Object.entries(palettes.default),
      ...Object.entries(isHighContrast ? palettes.highContrast : {}),
    ]);
  }

  /** A name that no palette has gives the colour of content. */
  color(color: string): string {
    const name = color.replace('colors/', '');
    return name === color
      ? color
      : (this.#colors.get(name) ?? this.color(system('contentPrimary')));
  }

  /** Each of `styles` over the one before it, with its colours in hex. */
  combine<Style>(...styles: (Style | undefined | null)[]): Style {
    return this.#paint(styles.reduce(merge, {}), false) as Style;
  }

  /** The style of one state. Without one of its own, a disabled control is its default, dimmed. */
  style<Style extends { opacity?: number }>(
    builtIn: Style,
    styles: Record<string, Style | undefined> | undefined,
    state: string,
  ): Style {
    const style = this.combine(builtIn, styles?.default, styles?.[state]);
    const isDimmed = state === 'disabled' && !styles?.disabled;
    return { ...style, opacity: (style.opacity ?? 1) * (isDimmed ? DISABLED_OPACITY : 1) };
  }

  #paint(value: unknown, isColor: boolean): unknown {
    if (!isRecord(value)) {
      return isColor && typeof value === 'string' ? this.color(value) : value;
    }
    const colorKeys = value.type === 'color' ? ['value'] : ['color', 'fill'];
    const given = Object.entries(value).filter(([, child]) => child !== undefined);
    return Object.fromEntries(
      given.map(([name, child]) => [name, this.#paint(child, colorKeys.includes(name))]),
    );
  }
}
