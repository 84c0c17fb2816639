import { BitTable } from '../bits.js';
import {
  type NavigationCommand,
  OptionalUINavigationButtons,
  RequiredUINavigationButtons,
} from '../buttons.js';
import { PAD } from '../controls.js';

/** The two sets of commands share one bit field, with the optional ones this far up. */
export const OPTIONAL_SHIFT = 8;
export const REQUIRED_MASK = (1 << OPTIONAL_SHIFT) - 1;

function named(buttons: Record<string, number>, shift: number): [string, number][] {
  return Object.entries(buttons)
    .filter(([, bit]) => bit !== 0)
    .map(([name, bit]) => [name, bit << shift]);
}

export const COMMAND = Object.fromEntries([
  ...named(RequiredUINavigationButtons, 0),
  ...named(OptionalUINavigationButtons, OPTIONAL_SHIFT),
]) as Record<NavigationCommand, number>;

const REQUIRED: [number, number][] = [
  [PAD.Menu, COMMAND.Menu],
  [PAD.View, COMMAND.View],
  [PAD.A, COMMAND.Accept],
  [PAD.B, COMMAND.Cancel],
  [PAD.DPadUp, COMMAND.Up],
  [PAD.DPadDown, COMMAND.Down],
  [PAD.DPadLeft, COMMAND.Left],
  [PAD.DPadRight, COMMAND.Right],
];

export const STICK_COMMANDS = new BitTable(REQUIRED);

export const PAD_COMMANDS = new BitTable([
  ...REQUIRED,
  [PAD.X, COMMAND.Context1],
  [PAD.Y, COMMAND.Context2],
  [PAD.LeftThumbstick, COMMAND.Context3],
  [PAD.RightThumbstick, COMMAND.Context4],
  [PAD.LeftTrigger, COMMAND.PageUp],
  [PAD.RightTrigger, COMMAND.PageDown],
  [PAD.LeftShoulder, COMMAND.PageLeft],
  [PAD.RightShoulder, COMMAND.PageRight],
]);

/** From the directions of the right thumbstick, given as the D-pad's bits. */
export const SCROLL_COMMANDS = new BitTable([
  [PAD.DPadUp, COMMAND.ScrollUp],
  [PAD.DPadDown, COMMAND.ScrollDown],
  [PAD.DPadLeft, COMMAND.ScrollLeft],
  [PAD.DPadRight, COMMAND.ScrollRight],
]);
