import type { Control } from '../../format/types.js';
import type { Place } from '../geometry.js';
import { LiveArcadeButtons } from './arcade-buttons.js';
import { LiveButton } from './button.js';
import type { LiveControl } from './control.js';
import { LiveDirectionalPad } from './directional-pad.js';
import { LiveJoystick } from './joystick.js';
import { LiveThrottle } from './throttle.js';
import { LiveTouchpad } from './touchpad.js';

const CLASSES = {
  button: LiveButton,
  arcadeButtons: LiveArcadeButtons,
  joystick: LiveJoystick,
  directionalPad: LiveDirectionalPad,
  touchpad: LiveTouchpad,
  throttle: LiveThrottle,
};

export function createControl(
  spec: Control,
  pointer: string,
  place: Place,
  version: string,
): LiveControl {
  const control = new CLASSES[spec.type](spec as never, pointer, place);
  if (control instanceof LiveDirectionalPad && Number.parseInt(version, 10) < 4) {
    control.defaultDeadzone = 0.5;
  }
  return control;
}
