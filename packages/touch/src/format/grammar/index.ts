import {
  anyOf,
  anything,
  choice,
  either,
  flag,
  list,
  number,
  object,
  type Rule,
  text,
} from '../rules.js';
import { controlRules } from './controls.js';
import { Dialect, NAME } from './dialect.js';
import { paintRules } from './paint.js';
import { contentRule } from './zones.js';

export interface Grammar {
  layout: Rule;
  context: Rule;
  content: Rule;
  palettes: Rule;
}

const ORIENTATIONS = ['landscape', 'portrait', 'landscape-left', 'landscape-right', 'portrait-up'];

const stateValue = either(text(), number(), flag);

function named(what: string, rule: Rule, otherwise: Rule | false = false): Rule {
  return object(what, {}, (name) => (NAME.test(name) ? rule : otherwise));
}

function build(dialect: Dialect): Grammar {
  const paint = paintRules(dialect);
  const content = contentRule(dialect, controlRules(dialect, paint));
  const styles = dialect.since(4) && paint.palettes;
  const definable = [...new Set(dialect.definable)];
  const inLayout = anyOf(dialect.since(4) ? definable : [stateValue, ...definable]);
  return {
    content,
    palettes: paint.palettes,
    layout: object('a layout', {
      $schema: text(),
      'content!': content,
      definitions:
        dialect.since(3) && named('definitions', inLayout, !dialect.since(4) && anything),
      orientation: choice(
        'orientation',
        dialect.since(1.1) ? ORIENTATIONS : ORIENTATIONS.slice(0, 2),
      ),
      styles,
    }),
    context: object('a context', {
      $schema: text(),
      state: named('the state', stateValue),
      allowedStateValues: named('allowedStateValues', dialect.orRef(list(stateValue), 3)),
      definitions: named('definitions', anyOf([stateValue, list(stateValue), ...definable])),
      styles,
    }),
  };
}

const grammars = new Map<number | 'lenient', Grammar>();

export function grammarOf(version: number | 'lenient'): Grammar {
  const grammar = grammars.get(version) ?? build(new Dialect(version));
  grammars.set(version, grammar);
  return grammar;
}
