import { CONTROLLER_ACTIONS, iconNames, SYSTEM_COLORS } from '../names.js';
import {
  anything,
  between,
  choice,
  constant,
  either,
  type Fields,
  object,
  type Rule,
  tagged,
  text,
  when,
} from '../rules.js';
import { type Dialect, NAME } from './dialect.js';

/** The small things that styles are made of. */
export interface PaintRules {
  opacity: Rule;
  color: Rule;
  /** `{ type: 'color', value, opacity }` */
  fill: Rule;
  stroke: Rule;
  background: Rule;
  icon: Rule;
  iconImage: Rule;
  faceImage: Rule;
  /** The `styles` of a whole layout or context. */
  palettes: Rule;
}

const hex = text(
  'a colour such as #rrggbb or #rrggbbaa',
  /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i,
);
const SYSTEM_NAMES = SYSTEM_COLORS.map((name) => `system_${name}`);

function colorRule(dialect: Dialect): Rule {
  const startsWith = (prefix: string, rule: Rule): Rule =>
    when((value: string) => value.startsWith(prefix), rule);
  const named = either(
    startsWith(
      'colors/system_',
      choice(
        'system colour',
        SYSTEM_NAMES.map((name) => `colors/${name}`),
      ),
    ),
    startsWith('colors/', text('a name such as colors/fire', /^colors\/[\w.-]+$/)),
  );
  return dialect.part({ ...either(dialect.since(4) && named, hex), expected: 'a colour' }, 4);
}

function assetRule(dialect: Dialect): Rule {
  if (dialect.enforces(4)) {
    return text("a file's name without .png, or sheet/sprite", /^[^/.]+(\/\w+)?$/);
  }
  return dialect.enforces(3.5)
    ? text("a file's name, or sheet/sprite", /^[^/]+(\/[^/]+)?$/)
    : text();
}

function palettesRule(dialect: Dialect): Rule {
  const color = dialect.orRef(hex, 4);
  const system = Object.fromEntries(SYSTEM_NAMES.map((name) => [name, color]));
  const isCustom = (name: string): boolean =>
    NAME.test(name.replace('__proto__', '_')) && !name.startsWith('system_');
  const palette = object('a palette', system, (name) => isCustom(name) && color);
  const colors = dialect.orRef(object('colors', { default: palette, highContrast: palette }), 4);
  const styles = dialect.orRef(object('styles', { colors }), 4);
  if (dialect.since(4)) {
    dialect.definable.push(palette, colors, styles);
  }
  return styles;
}

export function paintRules(dialect: Dialect): PaintRules {
  const opacity = dialect.part(between(0, 1));
  const color = colorRule(dialect);
  const valued = (value: Rule, more: Fields): Fields => ({
    'type!': anything,
    'value!': value,
    ...more,
  });
  const colored = object('a colour', valued(color, { opacity }));
  const asset = dialect.defines(assetRule(dialect));
  // Real layouts name actions as icons, and Microsoft's client draws them.
  const icon = choice('icon', [
    ...iconNames(dialect.version),
    ...(dialect.isLenient ? CONTROLLER_ACTIONS : []),
  ]);
  const labelType = { type: choice('label type', ['action', 'none']) };
  const label = dialect.orRef(
    object('a label', labelType, dialect.since(4) ? undefined : () => anything),
    4,
  );
  if (dialect.since(3.3)) {
    dialect.defines(label);
  }
  const faceOpacity = { opacity: dialect.since(3.4) && opacity };
  const iconFace = object(
    'an icon',
    valued(dialect.orRef(icon, 3), { ...faceOpacity, label: dialect.since(3.3) && label }),
  );
  const assetFace = object('an image', valued(dialect.orRef(asset, 3), faceOpacity));
  const assetBackground = object('an image', valued(dialect.orRef(asset, 3.2), { opacity }));
  const strokeType = dialect.isLenient ? 'type' : 'type!';
  return {
    opacity,
    color,
    icon,
    fill: dialect.part(tagged('a colour', { color: colored })),
    stroke: dialect.part(object('a stroke', { [strokeType]: constant('solid'), color, opacity })),
    background: dialect.part(tagged('a background', { color: colored, asset: assetBackground })),
    iconImage: tagged('a face image', { icon: iconFace }),
    faceImage: dialect.part(tagged('a face image', { icon: iconFace, asset: assetFace }), 4),
    palettes: palettesRule(dialect),
  };
}
