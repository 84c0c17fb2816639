import type { Shape } from '../mapping/guess.js';
import type { Player } from './players.js';
import type { Field } from './report.js';
import * as Usage from './usages.js';

const KEY_COUNT = 256;
const MOST_ARRAY_BUTTONS = 256;

type ControlType = 'button' | 'axis' | 'hat';

/** Where a field's value goes in the raw state. */
export interface Place {
  type: ControlType;
  index: number;
}

/** A player's controls, numbered from 0 for each type. */
export interface Controls {
  shape: Shape;
  places: Map<Field, Place>;
}

function typeOf({ usage, isRelative, bitSize }: Field): ControlType | undefined {
  if (usage === Usage.HAT) {
    return 'hat';
  }
  if (Usage.isAxis(usage)) {
    return isRelative ? undefined : 'axis';
  }
  // The consumer page also has volumes and wheels.
  const isWideConsumer = Usage.pageOf(usage) === Usage.CONSUMER_PAGE && bitSize > 1;
  return Usage.isButton(usage) && !isWideConsumer ? 'button' : undefined;
}

/** The numbered buttons come first, and then the rest by usage. */
function byUsage(a: number, b: number): number {
  const isOther = (usage: number): number => Number(Usage.pageOf(usage) !== Usage.BUTTON_PAGE);
  return isOther(a) - isOther(b) || a - b;
}

function buttonsOfArrays(fields: Field[]): Set<number> {
  const lists = new Set(fields.flatMap(({ choices }) => choices ?? []));
  const usages = [...lists].flatMap((list) => list.take(MOST_ARRAY_BUTTONS, 0));
  return new Set(
    usages.filter((one) => Usage.pageOf(one) === Usage.BUTTON_PAGE && Usage.isButton(one)),
  );
}

/** A usage that repeats within a section is another control. In another section it is the same. */
function numberControls(player: Player, type: ControlType, places: Map<Field, Place>): number[] {
  const repeats = new Map<Field, number>();
  const counts = new Map<number, number>();
  for (const { fields } of player.sections) {
    const seen = new Map<number, number>();
    for (const field of fields.filter((one) => !one.choices && typeOf(one) === type)) {
      const repeat = seen.get(field.usage) ?? 0;
      repeats.set(field, repeat);
      seen.set(field.usage, repeat + 1);
      counts.set(field.usage, Math.max(counts.get(field.usage) ?? 0, repeat + 1));
    }
    for (const usage of type === 'button' ? buttonsOfArrays(fields) : []) {
      counts.set(usage, counts.get(usage) ?? 1);
    }
  }
  const usages: number[] = [];
  const firsts = new Map<number, number>();
  for (const [usage, count] of [...counts].sort(([a], [b]) => byUsage(a, b))) {
    firsts.set(usage, usages.length);
    usages.push(...Array(count).fill(usage));
  }
  for (const [field, repeat] of repeats) {
    places.set(field, { type, index: (firsts.get(field.usage) ?? 0) + repeat });
  }
  return usages;
}

/** A key's raw button has the number of its usage. */
function keysOf(player: Player): Controls {
  const keys = player.sections
    .flatMap(({ fields }) => fields)
    .filter(({ usage, choices }) => !choices && Usage.pageOf(usage) === Usage.KEYBOARD_PAGE)
    .filter(({ usage }) => Usage.idOf(usage) < KEY_COUNT);
  const buttons = Array.from({ length: KEY_COUNT }, (_, id) =>
    Usage.usageOf(Usage.KEYBOARD_PAGE, id),
  );
  return {
    shape: { buttons, axes: [], hatCount: 0 },
    places: new Map(keys.map((key) => [key, { type: 'button', index: Usage.idOf(key.usage) }])),
  };
}

export function controlsOf(player: Player): Controls {
  if (player.isKeyboard) {
    return keysOf(player);
  }
  const places = new Map<Field, Place>();
  const shape = {
    buttons: numberControls(player, 'button', places),
    axes: numberControls(player, 'axis', places),
    hatCount: numberControls(player, 'hat', places).length,
    hasHatFromOne: [...places].some(([field, { type }]) => type === 'hat' && field.minimum === 1),
  };
  return { shape, places };
}
