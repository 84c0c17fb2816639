import type { Collection, Field, InputReport } from './report.js';
import { button, KEYBOARD } from './usages.js';

export const MOST_PLAYERS = 16;

/** One player's fields in one report. */
export interface Section {
  report: InputReport;
  fields: Field[];
}

export interface Player {
  sections: Section[];
  isKeyboard: boolean;
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    group.push(item);
    groups.set(keyOf(item), group);
  }
  return groups;
}

function sectionsOf(report: InputReport): Section[] {
  return [...groupBy(report.fields, (field) => field.controller ?? field.application).values()].map(
    (fields) => ({ report, fields }),
  );
}

function hasFirstButton({ fields }: Section): boolean {
  return fields.some(({ usage }) => usage === button(1));
}

/** Within one application, a second report or collection with Button 1 is a second player. */
function splitApplication(sections: Section[]): Section[][] {
  const players: Section[][] = [[]];
  let isComplete = false;
  for (const section of sections) {
    if (hasFirstButton(section)) {
      if (isComplete) {
        players.push([]);
      }
      isComplete = true;
    }
    players[players.length - 1].push(section);
  }
  return players;
}

/** The joysticks and gamepads. A device that has none is read as a keyboard, or as it comes. */
export function playersOf(reports: readonly InputReport[]): Player[] {
  const sections = reports.flatMap(sectionsOf);
  const applicationOf = ({ fields }: Section): Collection | undefined => fields[0].application;
  const controllers = sections.filter(({ fields }) => fields[0].controller);
  const keyboards = sections.filter((section) => applicationOf(section)?.usage === KEYBOARD);
  if (controllers.length === 0 && keyboards.length > 0) {
    return [{ sections: keyboards, isKeyboard: true }];
  }
  const applications = groupBy(controllers.length > 0 ? controllers : sections, applicationOf);
  return [...applications.values()]
    .flatMap(splitApplication)
    .map((own) => ({ sections: own, isKeyboard: false }));
}
