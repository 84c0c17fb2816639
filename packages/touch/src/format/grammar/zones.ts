import { either, type Fields, list, nothing, object, type Rule, tagged, text } from '../rules.js';
import type { ControlRules } from './controls.js';
import { type Dialect, NAME } from './dialect.js';

const ANY_COUNT = [0, Number.POSITIVE_INFINITY];

function sensorsRule(dialect: Dialect, controls: ControlRules, isLayer: boolean): Rule {
  const allowsGaps = dialect.since(4) || (isLayer && dialect.since(3.41));
  const sensor = tagged('a sensor', { ...controls.sensors, blank: allowsGaps && controls.blank });
  if (dialect.since(4)) {
    dialect.defines(tagged('a sensor', controls.sensors));
    const [least, most] = dialect.isLenient ? [0, 4] : [1, 4];
    return dialect.part(list(either(dialect.orRef(sensor, 4), nothing), least, most), 4);
  }
  // Here a $ref matches two branches of the official schema's oneOf, and so fails.
  return list(allowsGaps ? either(sensor, nothing) : dialect.part(sensor));
}

function zoneFields(dialect: Dialect, controls: ControlRules, isLayer: boolean): Fields {
  const { isLenient } = dialect;
  const blank = (isLayer || isLenient) && controls.blank;
  const control = dialect.part(tagged('a control', { ...controls.onScreen, blank }));
  const optional = either(control, nothing);
  if (dialect.since(3.2)) {
    dialect.defines(optional);
  }
  const least = isLenient ? 0 : 1;
  const cluster = dialect.defines(list(optional, least, 4));
  const wheel = dialect.part(
    object('a wheel', {
      inner: dialect.part(list(isLenient ? optional : control, least, 4), 4),
      outer: dialect.part(list(either(optional, cluster), least, 8), 4),
    }),
  );
  function row(most: number): Rule {
    const item = dialect.since(3) ? optional : control;
    return dialect.enforces(4) ? dialect.part(list(item, 1, most), 4) : list(item, ...ANY_COUNT);
  }
  const oldRow = dialect.before(3) && row(4);
  const upper = object('the upper zone', {
    right: row(5),
    left: oldRow,
    leftCenter: oldRow,
    rightCenter: oldRow,
  });
  const lower = object('the lower zone', {
    center: control,
    leftCenter: row(4),
    rightCenter: row(4),
  });
  return {
    left: wheel,
    right: wheel,
    center: dialect.since(1.1) && wheel,
    upper: dialect.since(3.2) ? dialect.part(upper) : upper,
    lower: dialect.since(4) ? dialect.part(lower) : dialect.orRef(lower, 3.2),
    sensors: (dialect.since(1.1) || !isLayer) && sensorsRule(dialect, controls, isLayer),
  };
}

export function contentRule(dialect: Dialect, controls: ControlRules): Rule {
  const isName = (name: string): boolean => dialect.before(4) || NAME.test(name);
  const layers = object('layers', {}, (name) => isName(name) && layer);
  const inFirstVersion = !dialect.since(1.1) && { name: text(), layers };
  const layer: Rule = dialect.part(
    object('a layer', { ...zoneFields(dialect, controls, true), ...inFirstVersion }),
  );
  const content = object('the content', {
    ...zoneFields(dialect, controls, false),
    layers: dialect.since(4) ? dialect.part(layers) : layers,
  });
  return dialect.part(content, 4);
}
