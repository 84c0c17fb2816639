/** A reading, or its bit field alone. */
export type ButtonState = number | { readonly buttons: number };

/** Buttons that must be down and buttons that must be up. The rest do not matter. */
export interface Arrangement {
  pressed?: number;
  released?: number;
}

function bitsOf(state: ButtonState): number {
  return typeof state === 'number' ? state : state.buttons;
}

/** Whether all of `buttons` are down. */
export function isPressed(state: ButtonState, buttons: number): boolean {
  return buttons !== 0 && (bitsOf(state) & buttons) === buttons;
}

/** Whether all of `buttons` are down now, and were not all down before. */
export function justPressed(previous: ButtonState, current: ButtonState, buttons: number): boolean {
  return isPressed(current, buttons) && !isPressed(previous, buttons);
}

/** Whether all of `buttons` were down before, and are not all down now. */
export function justReleased(
  previous: ButtonState,
  current: ButtonState,
  buttons: number,
): boolean {
  return justPressed(current, previous, buttons);
}

/** Whether all of the `pressed` buttons are down, and none of the `released` ones. */
export function matchesArrangement(state: ButtonState, arrangement: Arrangement): boolean {
  const { pressed = 0, released = 0 } = arrangement;
  const bits = bitsOf(state);
  return (bits & pressed) === pressed && (bits & released) === 0;
}
