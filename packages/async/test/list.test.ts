import { seeded } from '@kit/internal/testing';
import { expect, test } from 'vitest';
import { List } from '../src/common/list.js';

test('a list agrees with an array as it grows and shrinks', () => {
  const random = seeded(1);
  const list = new List();
  const model = [];
  for (let step = 0; step < 8000; step++) {
    const value = { step };
    if (model.length === 0 || random.chance(step % 2000 < 900 ? 0.8 : 0.2)) {
      const isFirst = random.chance(0.3);
      value.place = isFirst ? list.prepend(value) : list.append(value);
      model.splice(isFirst ? 0 : model.length, 0, value);
    } else {
      const [leaving] = model.splice(random.pick([0, random.below(model.length)]), 1);
      list.remove(leaving.place);
    }
    expect([list.size, list.first]).toEqual([model.length, model[0]]);
    if (step % 200 === 0) {
      expect(list.toArray()).toEqual(model);
    }
  }
});
