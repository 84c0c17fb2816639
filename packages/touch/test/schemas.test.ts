import { hasCorpus, seeded } from '@kit/internal/testing';
import { describe, expect, test } from 'vitest';
import { grammarOf } from '../src/format/grammar/index.js';
import { iconNames } from '../src/format/names.js';
import { problemsOf } from '../src/format/rules.js';
import { versionOf } from '../src/format/version.js';
import { createTouchController, loadLayout, TouchError } from '../src/index.js';
import { instanceOf, mutate, officialSchema, officialValidator, versionsOf } from './oracle.js';
import { schema } from './support.js';

const ROUNDS = Number(process.env.KIT_FUZZ_ROUNDS ?? 1500);
const numberOf = (version) => versionOf({ $schema: schema(version) });

function loadOrRefuse(file) {
  try {
    return loadLayout(file);
  } catch (error) {
    expect(error).toBeInstanceOf(TouchError);
  }
}

describe.skipIf(!hasCorpus)("against Microsoft's schemas", () => {
  const cases = hasCorpus
    ? ['layout', 'context'].flatMap((kind) => versionsOf(kind).map((version) => [kind, version]))
    : [];

  test.each(cases)('random files get the same verdict as %s %s', (kind, version) => {
    const official = officialValidator(kind, version);
    const random = seeded(numberOf(version) * 100);
    // Files of other versions find what came or went with this one.
    const makers = [version, version, ...versionsOf(kind)].map((one) => [
      officialSchema(kind, one),
      officialSchema('layout', one),
    ]);
    const verdicts = { true: 0, false: 0 };
    const differences = [];
    for (let round = 0; round < ROUNDS; round++) {
      const file = instanceOf(
        ...random.pick(random.chance(0.5) ? makers : makers.slice(0, 1)),
        random,
      );
      if (random.chance(0.5)) {
        mutate(file, random);
      }
      const problems = problemsOf(grammarOf(numberOf(version))[kind], file);
      const isValid = official(file);
      verdicts[isValid]++;
      if (isValid !== (problems.length === 0)) {
        differences.push(
          `${isValid ? `${problems[0].pointer} ${problems[0].problem}` : 'accepted'}: ${JSON.stringify(file)}`,
        );
      }
    }
    expect(differences.sort((a, b) => a.length - b.length).slice(0, 3)).toEqual([]);
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(ROUNDS / 10);
  });

  test('each version has the same icons', () => {
    for (const version of versionsOf('layout')) {
      const { $defs, definitions } = officialSchema('layout', version);
      const official = $defs ? $defs.FaceImageIconValue.anyOf[0].enum : definitions.GameIcon.enum;
      expect(iconNames(numberOf(version)).sort(), version).toEqual(official.toSorted());
    }
  });

  test('any such file runs under random fingers, and nothing sticks', () => {
    const random = seeded(7);
    const schemas = versionsOf('layout').map((version) => officialSchema('layout', version));
    let pressed = 0;
    for (let round = 0; round < 1500; round++) {
      const official = random.pick(schemas);
      const file = instanceOf(official, official, random);
      mutate(file, random);
      const layout = loadOrRefuse(file);
      if (!layout) {
        continue;
      }
      let now = 0;
      const pad = createTouchController(layout, { width: 800, height: 400, clock: () => now });
      const values = () => Object.values({ ...pad.getCurrentReading(), timestamp: 0 });
      for (let step = 0; step < 20 && pad.controls.length > 0; step++) {
        const { x, y } = random.pick(pad.controls);
        now += random.below(20);
        pad[random.pick(['pointerDown', 'pointerDown', 'pointerMove', 'pointerUp'])](
          random.below(3),
          x + random.below(80) - 40,
          y + random.below(80) - 40,
        );
        const [, buttons, ...axes] = values();
        expect(
          axes.every((axis) => Math.abs(axis) <= 1),
          JSON.stringify(file),
        ).toBe(true);
        pressed += Number(buttons !== 0);
      }
      pad.releaseAll();
      expect([values().filter(Boolean), pad.layers]).toEqual([[], []]);
      expect(Object.values(pad.takeMouseMovement()).every(Number.isInteger)).toBe(true);
    }
    expect(pressed).toBeGreaterThan(1000);
  });
});
