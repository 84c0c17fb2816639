import { coded, hasCorpus, savedForms, seeded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { configRule, manifestRule, readSettings } from '../src/bundle/settings.js';
import { atlasRule } from '../src/bundle/sprites.js';
import { problemsOf } from '../src/format/rules.js';
import * as kit from '../src/index.js';
import { instanceOf, mutate, officialSchema, officialValidator } from './oracle.js';
import {
  alone,
  button,
  corpusBytes,
  corpusJson,
  errorsOf,
  joystick,
  play,
  schema,
  toLeftStick,
} from './support.js';

const { loadLayout, validateContext, validateLayout } = kit;
const AT = '/content/right/inner/0';
const face = (value, type = 'icon') => ({ styles: { default: { faceImage: { type, value } } } });
const ref = ($ref) => ({ $ref });
const state = (name) => ref(`../../context.json#/state/${name}`);
const briefly = (diagnostics) =>
  diagnostics.map(({ severity, pointer, message }) => `${severity} ${pointer} ${message}`);

describe.skipIf(!hasCorpus)('the corpus', () => {
  const expected = hasCorpus ? Object.entries(corpusJson('expected.json')) : [];

  test.each(expected)(
    "%s gets Ajv's verdict, at the same places",
    (path, { kind, valid, errors = [], version }) => {
      const bytes = corpusBytes(path);
      const diagnostics = {
        layout: () => validateLayout(bytes),
        context: () => validateContext(bytes),
        takxconfig: () => readSettings('takxconfig.json', bytes).diagnostics,
        takx: () => kit.verifyBundle(kit.openBundle(bytes)),
      }[kind]();
      const found = errorsOf(diagnostics).map(({ pointer }) => pointer);
      expect([found.length === 0, found.sort()]).toEqual([
        valid,
        errors.map((error) => error.path).sort(),
      ]);
      if (kind === 'layout') {
        expect(loadLayout(bytes).version).toBe(version);
      }
    },
  );

  test.each(expected.filter(([path]) => path.includes('better-xcloud')))(
    '%s loses nothing in lenient loading',
    (path, { valid }) => {
      const layout = loadLayout(corpusBytes(path));
      // One layout maps a single axis to the whole mouse.
      const meant = JSON.stringify(corpusJson(path).content).replace(
        /("axisY","output":"relativeMouse)"/,
        '$1Y"',
      );
      expect(layout.content).toEqual(JSON.parse(meant));
      expect(layout.warnings.length > 0 || valid).toBe(true);
      expect(errorsOf(layout.warnings)).toEqual([]);
      const { pad } = play(corpusBytes(path));
      expect(pad.controls.filter(({ x, y, area }) => !pad.pointerDown(1, x, y) && area)).toEqual(
        [],
      );
      if (!valid) {
        expect(() => loadLayout(corpusBytes(path), { strict: true })).toThrow(coded('BAD_LAYOUT'));
      }
    },
  );

  test.each([
    ['takxconfig', '1', configRule()],
    ['manifest', '2.0', manifestRule(false)],
    ['manifest', '1.1', manifestRule(true)],
    ['spritesheet', '1', atlasRule()],
  ])('random files get the same verdict as %s %s', (kind, version, rule) => {
    const [official, isValid] = [officialSchema(kind, version), officialValidator(kind, version)];
    const random = seeded(3);
    for (let round = 0; round < 1000; round++) {
      const file = instanceOf(official, official, random);
      if (round % 2) {
        mutate(file, random);
      }
      expect(problemsOf(rule, file).length === 0, JSON.stringify(file)).toBe(isValid(file));
    }
  });

  test.each([kit.standardPadLayout(), kit.fightStickLayout(), kit.menuLayout()])(
    "kit's own layout %# passes the official schema",
    (layout) => {
      expect([officialValidator('layout', '4.1')(layout), validateLayout(layout)]).toEqual([
        true,
        [],
      ]);
    },
  );
});

const TEXT = `{
  // Café™
  "content": { "right": { "inner": [
    { "type": "button", "action": "gamepadE", }, /* the last */
  ] } },
}`;

test.each(Object.entries(savedForms(TEXT)))(
  'a file saved as %s has the same error, in the same place',
  (form, source) => {
    const diagnostics = validateLayout(source);
    expect(errorsOf(diagnostics)).toEqual([
      {
        severity: 'error',
        pointer: `${AT}/action`,
        line: 4,
        column: 35,
        message: 'unknown action "gamepadE". Did you mean "gamepadA"?',
      },
    ]);
    expect(diagnostics).toHaveLength(form === 'Windows-1252' ? 2 : 1);
  },
);

test.each([
  [
    button('gamepadA', face('jmup')),
    '/styles/default/faceImage/value unknown icon "jmup". Did you mean "jump"?',
  ],
  [
    button('gamepadA', { Toggle: true }),
    '/Toggle a button cannot have "Toggle". Did you mean "toggle"?',
  ],
  [
    button('gamepadA', { toggle: 'true' }),
    '/toggle expected true or false, got "true". Remove the quotes',
  ],
  [{ type: 'buton' }, '/type a control cannot have the type "buton" here. Did you mean "button"?'],
  [{ type: 'joystick' }, ' a joystick lacks "axis". Add it, with a mapping or an array'],
  [{ type: 'directionalPad', scale: 3 }, '/scale 3 is not allowed. Use a number from 0.5 to 2'],
  [
    joystick({ axis: { input: 'axisX', output: 'leftJoystick' } }),
    '/axis/output unknown output "leftJoystick". Did you mean "leftJoystickX"?',
  ],
])('diagnostic %# says what to do', (control, expected) => {
  expect(briefly(validateLayout(alone(control)))).toEqual([`error ${AT}${expected}`]);
});

test('what needs a later version says which', () => {
  const layout = { $schema: schema('3.1'), ...alone(button('gamepadA', face('barrel'))) };
  expect(validateLayout(layout)[0].message).toContain('needs version 3.5 or later');
  expect(loadLayout(layout).content).toEqual(layout.content);
});

test.each([
  ['https://x/master/schemas/layout/v1/layout.json', '1.0'],
  ['https://x/schemas/ja-JP/layout/4.0/layout.json', '4.0'],
  ['..\\schemas\\layout\\V3.4.1\\layout.json', '3.4.1'],
  ['https://x/schemas/layout/latest/layout.json', '4.1'],
  ['https://x/schemas/layout/v4.2/layout.json', '4.1', 'names no version'],
])('the $schema %s is version %s', ($schema, version, warning) => {
  expect(loadLayout({ $schema, content: {} })).toMatchObject({
    version,
    warnings: warning ? [{ message: expect.stringContaining(warning) }] : [],
  });
});

test("the first version's icons and threshold are brought up to date", () => {
  const inner = [button('gamepadA', { icon: 'jump' }), joystick({ icon: 'walk', threshold: 0.5 })];
  const { content, warnings } = loadLayout({ $schema: schema('1'), content: { left: { inner } } });
  const knob = face('walk').styles.default;
  expect([content.left.inner, warnings]).toEqual([
    [
      button('gamepadA', face('jump')),
      joystick({ actionThreshold: 0.5, styles: { default: { knob } } }),
    ],
    [],
  ]);
});

test('lenient loading leaves out only what cannot run, and the rest keep their places', () => {
  const outer = [
    { type: 'lever' },
    button('fire'),
    button(['gamepadA', 'fire'], { size: 2, ...face('nothing') }),
  ];
  const { content, warnings } = loadLayout({ content: { left: { outer } } });
  expect(content.left.outer).toEqual([
    null,
    null,
    button(['gamepadA'], { styles: { default: {} } }),
  ]);
  expect(warnings).toHaveLength(5);
});

test('names in another letter case are errors, and lenient loading takes them as meant', () => {
  const axis = { Input: 'axisxy', output: 'LeftJoystick' };
  const layout = {
    content: { Right: { inner: [{ Type: 'Joystick', AXIS: axis, action: 'MENU' }] } },
  };
  expect(errorsOf(validateLayout(layout))).toHaveLength(8);
  expect(loadLayout(layout).content).toEqual(alone(joystick({ action: 'menu' })).content);
});

test('what a schema cannot see is a warning', () => {
  const one = button('gamepadA');
  const pullAction = { type: 'segmented', items: ['gamepadB', 'gamepadX'] };
  const styles = {
    default: { pullIndicator: [null], background: { type: 'color', value: 'colors/fyre' } },
  };
  const diagnostics = validateLayout({
    styles: { colors: { default: { fire: '#f00' } } },
    content: {
      left: { outer: [[one], [one], [one], [one], one] },
      center: { outer: [null, [one], [one], [one], [one]] },
      right: { inner: [button({ type: 'layer', target: 'Aim' }, { pullAction, styles })] },
      layers: { aim: {} },
    },
  });
  expect(briefly(diagnostics)).toEqual([
    expect.stringContaining('warning /content/left/outer/4 slot overflow'),
    expect.stringContaining(
      `warning ${AT}/styles/default/pullIndicator it needs one entry for each`,
    ),
    `warning ${AT}/action/target there is no layer "Aim". Did you mean "aim"?`,
    expect.stringContaining('there is no colour "fyre". Did you mean "fire"?'),
  ]);
});

describe('references', () => {
  const context = {
    state: { icon: 'jump', on: true },
    definitions: {
      axis: ref('#/definitions/stick'),
      stick: toLeftStick,
      icons: ['jump', 'run', 'rnu'],
    },
    allowedStateValues: { icon: ref('#/definitions/icons') },
  };

  test('lead into the layout and the context, each from its own file', () => {
    const layout = {
      definitions: {
        stick: joystick({
          axis: ref('../../context.json#/definitions/axis'),
          enabled: state('on'),
        }),
      },
      ...alone(ref('#/definitions/stick')),
    };
    expect(loadLayout(layout, { context, strict: true }).content).toEqual(
      alone(joystick({ enabled: true })).content,
    );
  });

  test('are checked where they are used, under each allowed value', () => {
    const text = JSON.stringify(
      alone(button('gamepadA', { toggle: state('icon'), ...face(state('icon')) })),
      null,
      1,
    );
    const diagnostics = validateLayout(text, { context });
    expect(diagnostics[0]).toMatchObject({ pointer: `${AT}/toggle`, line: 8, column: 16 });
    expect(diagnostics.at(-1).message).toBe(
      'when icon is "rnu", unknown icon "rnu", through "../../context.json#/state/icon". Did you mean "run"?',
    );
  });

  test('that lead nowhere are errors, or without a context warnings, and are left out', () => {
    const layout = alone(button('gamepadA', { visible: state('no') }));
    expect(briefly(validateLayout(layout, { context }))).toEqual([
      expect.stringMatching(/^error .*leads nowhere. Did you mean "on"/),
    ]);
    expect(briefly(validateLayout(layout))).toEqual([
      expect.stringMatching(/^warning .*needs the context file/),
    ]);
    expect(loadLayout(layout).content).toEqual(alone(button('gamepadA')).content);
    expect(() => loadLayout(layout, { strict: true })).toThrow(
      coded('BAD_LAYOUT', 'needs the context'),
    );
    for (const target of [
      '#/definitions/constructor',
      '#/__proto__',
      'https://example.com/context.json#/state/on',
    ]) {
      expect(validateLayout(alone(ref(target)), { context })[0].message).toContain('leads nowhere');
    }
  });

  test.each([
    [{ definitions: { a: ref('#/definitions/b'), b: [ref('#/definitions/a')] }, content: {} }],
    [alone(ref('#/content'))],
    [alone(ref('c.json#/definitions/a')), { definitions: { a: ref('#/definitions/a') } }],
  ])('cycle %# is refused even by lenient loading', (layout, own) => {
    expect(validateLayout(layout, { context: own })[0]).toMatchObject({
      severity: 'error',
      message: expect.stringContaining('cycle'),
    });
    expect(() => loadLayout(layout, { context: own })).toThrow(coded('BAD_LAYOUT', 'form a cycle'));
  });

  test('cannot multiply without limit, and nor can allowed values', () => {
    const doubled = (level) => [
      `d${level}`,
      level === 60 ? 'menu' : Array(2).fill(ref(`#/definitions/d${level + 1}`)),
    ];
    const definitions = Object.fromEntries(
      Array.from({ length: 61 }, (_, level) => doubled(level)),
    );
    expect(() => loadLayout({ definitions, content: {} })).toThrow(
      coded('BAD_LAYOUT', 'more than 200000 values'),
    );
    const many = {
      state: { n: 1 },
      allowedStateValues: { n: Array.from({ length: 5000 }, (_, n) => n) },
    };
    const layout = alone(
      joystick({ actionThreshold: state('n'), action: Array(5000).fill('menu') }),
    );
    expect(briefly(validateLayout(layout, { context: many }))).toEqual([
      expect.stringMatching(/only \d+ of its 5000 allowed/),
    ]);
  });
});

test.each([
  ['', 'not JSON: value expected at the end'],
  ['{\n "content": {}\n "styles": {} }', 'at 3:2: not JSON: comma expected'],
  ['{ “content”: {} }', 'straight double quotes'],
  ['[]', 'expected a layout, got an array'],
  ['{}', 'a layout lacks "content"'],
  ['['.repeat(100_000), 'nests more than 64 deep'],
  [' '.repeat(2 ** 22 + 1), 'limit of 4 MiB'],
])('text %# is no layout', (source, message) => {
  expect(() => loadLayout(source)).toThrow(coded('BAD_LAYOUT', message));
  expect(errorsOf(validateLayout(source))).toHaveLength(1);
});

test('odd sources and keys do no harm', () => {
  const loop = {};
  loop.content = loop;
  expect(validateLayout(loop)[0].message).toContain('not JSON');
  expect(() => loadLayout(undefined)).toThrow(coded('INVALID_ARGUMENT'));
  expect(() => loadLayout({ content: {} }, { context: '{' })).toThrow(
    coded('BAD_LAYOUT', 'context:1:2'),
  );
  const { content, warnings } = loadLayout(
    '{"content":{"layers":{"__proto__":{"left":{}}},"left":{},"left":{}}}',
  );
  expect([content.layers.left, {}.left]).toEqual([undefined, undefined]);
  expect(warnings[0].message).toContain('"left" is given twice');
  expect(validateLayout(alone(button(Array(50_000).fill('no'))))).toHaveLength(200);
});
