import type { GamepadControl } from '../buttons.js';
import { PAD } from '../controls.js';
import { type Binding, BUTTON_TARGETS } from './bindings.js';

/** Whose names the buttons have. `numbered` gives "Button 1" and so on. */
export type LabelStyle = 'xbox' | 'playstation' | 'nintendo' | 'numbered';

export const LABEL_STYLES: LabelStyle[] = ['xbox', 'playstation', 'nintendo', 'numbered'];

/** By the bit of the standard pad. A control that the device lacks has none. */
export type Labels = ReadonlyMap<number, string>;

const PRINTED: [GamepadControl, xbox: string, playstation: string, nintendo: string][] = [
  ['A', 'A', 'Cross', 'B'],
  ['B', 'B', 'Circle', 'A'],
  ['X', 'X', 'Square', 'Y'],
  ['Y', 'Y', 'Triangle', 'X'],
  ['LeftShoulder', 'LB', 'L1', 'L'],
  ['RightShoulder', 'RB', 'R1', 'R'],
  ['LeftTrigger', 'LT', 'L2', 'ZL'],
  ['RightTrigger', 'RT', 'R2', 'ZR'],
  ['LeftThumbstick', 'LS', 'L3', 'Left stick'],
  ['RightThumbstick', 'RS', 'R3', 'Right stick'],
  ['View', 'View', 'Share', 'Minus'],
  ['Menu', 'Menu', 'Options', 'Plus'],
  ['Paddle1', 'P1', 'P1', 'P1'],
  ['Paddle2', 'P2', 'P2', 'P2'],
  ['Paddle3', 'P3', 'P3', 'P3'],
  ['Paddle4', 'P4', 'P4', 'P4'],
];

const DIRECTIONS: [number, string][] = [
  [PAD.DPadUp, 'Up'],
  [PAD.DPadDown, 'Down'],
  [PAD.DPadLeft, 'Left'],
  [PAD.DPadRight, 'Right'],
];

const TRIGGER_TARGETS = new Map([
  ['lefttrigger', PAD.LeftTrigger],
  ['righttrigger', PAD.RightTrigger],
]);

const STYLE_OF_VENDOR = new Map<number, LabelStyle>([
  [0x045e, 'xbox'],
  [0x054c, 'playstation'],
  [0x057e, 'nintendo'],
]);

export function styleOfVendor(vendorId: number): LabelStyle | undefined {
  return STYLE_OF_VENDOR.get(vendorId);
}

export function labelsOf(style: LabelStyle, bindings: readonly Binding[]): Labels {
  const labels = new Map(DIRECTIONS);
  for (const [control, xbox, playstation, nintendo] of PRINTED) {
    const binding = bindings.find(
      ({ target }) => (BUTTON_TARGETS.get(target) ?? TRIGGER_TARGETS.get(target)) === PAD[control],
    );
    if (binding) {
      const numbered = binding.source === 'button' ? `Button ${binding.index + 1}` : xbox;
      labels.set(PAD[control], { xbox, playstation, nintendo, numbered }[style]);
    }
  }
  return labels;
}
