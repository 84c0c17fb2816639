import type {
  Actions,
  ArcadeButton,
  Button,
  IconName,
  Joystick,
  LayoutFile,
} from './format/types.js';
import { schemaUrl } from './format/version.js';

function withIcon(action: Actions, icon: IconName): ArcadeButton {
  return { action, styles: { default: { faceImage: { type: 'icon', value: icon } } } };
}

function button(action: Actions, icon?: IconName): Button {
  return { type: 'button', ...(icon ? withIcon(action, icon) : { action }) };
}

function thumbstick(output: 'leftJoystick' | 'rightJoystick'): Joystick {
  return { type: 'joystick', axis: { input: 'axisXY', output } };
}

/** Every control of a gamepad. */
export function standardPadLayout(): LayoutFile {
  return {
    $schema: schemaUrl('layout', '4.1'),
    content: {
      left: {
        inner: [thumbstick('leftJoystick')],
        outer: [
          button('leftBumper'),
          null,
          [{ type: 'directionalPad', scale: 1.5 }],
          null,
          button('leftThumb'),
          null,
          button('leftTrigger'),
        ],
      },
      right: {
        inner: [button('gamepadY'), button('gamepadB'), button('gamepadA'), button('gamepadX')],
        outer: [
          button('rightTrigger'),
          null,
          button('rightThumb'),
          null,
          [thumbstick('rightJoystick')],
          null,
          button('rightBumper'),
        ],
      },
      lower: { leftCenter: [button('view')], rightCenter: [button('menu')] },
    },
  };
}

/** Eight directions and eight buttons, which are where @kit/input has them on a stick. */
export function fightStickLayout(): LayoutFile {
  return {
    $schema: schemaUrl('layout', '4.1'),
    content: {
      left: { inner: [{ type: 'directionalPad', scale: 2, deadzone: 0.2 }] },
      right: {
        inner: [
          {
            type: 'arcadeButtons',
            lightPunch: withIcon('gamepadX', 'lightPunch'),
            mediumPunch: withIcon('gamepadY', 'mediumPunch'),
            heavyPunch: withIcon('rightBumper', 'heavyPunch'),
            specialPunch: withIcon('leftBumper', 'firePunch'),
            lightKick: withIcon('gamepadA', 'lightKick'),
            mediumKick: withIcon('gamepadB', 'mediumKick'),
            heavyKick: withIcon('rightTrigger', 'heavyKick'),
            specialKick: withIcon('leftTrigger', 'specialAbility'),
          },
        ],
      },
      upper: { right: [button('menu'), button('view')] },
    },
  };
}

/** Four directions, accept, cancel and pages. */
export function menuLayout(): LayoutFile {
  return {
    $schema: schemaUrl('layout', '4.1'),
    content: {
      left: {
        inner: [{ type: 'directionalPad', scale: 2, interaction: { activationType: 'exclusive' } }],
        outer: [null, null, null, null, null, null, [button('leftBumper', 'leftChevron')]],
      },
      right: {
        inner: [button('gamepadB', 'close'), button('gamepadA', 'accept')],
        outer: [[button('rightBumper', 'rightChevron')]],
      },
      upper: { right: [button('menu'), button('view')] },
    },
  };
}
