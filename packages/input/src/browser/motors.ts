import { isStill, type Motors } from '../device/vibrator.js';

/** Browsers refuse an effect that is longer. */
const LONGEST_EFFECT = 5000;

type Actuator = GamepadHapticActuator & { effects?: readonly string[] };

export function motorsOf(pad: Gamepad): Motors | undefined {
  const actuator = pad.vibrationActuator as Actuator | null | undefined;
  if (!actuator?.playEffect) {
    return undefined;
  }
  const type = actuator.effects?.includes('trigger-rumble') ? 'trigger-rumble' : 'dual-rumble';
  return {
    renewal: LONGEST_EFFECT - 1000,
    set(vibration) {
      const { leftMotor: strongMagnitude, rightMotor: weakMagnitude, ...triggers } = vibration;
      const effect = { duration: LONGEST_EFFECT, strongMagnitude, weakMagnitude, ...triggers };
      const playing = isStill(vibration) ? actuator.reset() : actuator.playEffect(type, effect);
      // It settles only when the effect ends. A hidden page is refused, and tries again later.
      playing.catch(() => {});
    },
  };
}
