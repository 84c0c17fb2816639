import { CONTROLLER_ACTIONS } from '../names.js';
import {
  anything,
  choice,
  constant,
  either,
  list,
  number,
  object,
  type Rule,
  tagged,
  text,
  when,
} from '../rules.js';
import { type Dialect, NAME } from './dialect.js';

export interface ActionRules {
  controller: Rule;
  actions: Rule;
  pull: Rule;
}

export function actionRules(dialect: Dialect): ActionRules {
  const controller = dialect.part(choice('action', CONTROLLER_ACTIONS), 3.4);
  const target = dialect.enforces(4) ? text("a layer's name", NAME) : text();
  const action = dialect.defines(
    either(
      controller,
      tagged('a layer or turbo action', {
        layer: object('a layer action', { 'type!': anything, 'target!': dialect.orRef(target, 4) }),
        turbo: object('a turbo action', {
          'type!': anything,
          'action!': controller,
          'interval!': dialect.since(4) ? number('above 0', (value) => value > 0) : number(),
        }),
      }),
    ),
  );
  const actions = dialect.defines(either(action, list(action)));
  // The official schema takes any object here that has no other type.
  const segmented = when(
    ({ type }: { type?: unknown }) => type === undefined || type === 'segmented',
    object(
      'a segmented pull',
      {
        type: constant('segmented'),
        [dialect.isLenient ? 'items!' : 'items']: list(actions, 1, 4),
      },
      () => anything,
    ),
  );
  return {
    controller,
    actions,
    pull: dialect.defines(either(dialect.since(4.1) && segmented, actions)),
  };
}
