import type { TouchController } from '../engine/controller-types.js';
import { bitOf, type TouchReading } from '../engine/output.js';
import type { ControllerAction } from '../format/types.js';

/** In the order of the Gamepad API's standard mapping. */
const BUTTONS = `gamepadA gamepadB gamepadX gamepadY leftBumper rightBumper leftTrigger rightTrigger
  view menu leftThumb rightThumb dPadUp dPadDown dPadLeft dPadRight guide`.split(
  /\s+/,
) as ControllerAction[];

/** Where Chromium counts a trigger as pressed. */
const PRESSED = 30 / 255;
/** A tap that no poll saw is shown to the next one, unless it is older than this many milliseconds. */
const TAP_LIFE = 100;

function announce(type: string, gamepad: Gamepad): void {
  // GamepadEvent's constructor takes only the browser's own pads.
  dispatchEvent(Object.assign(new Event(type), { gamepad }));
}

/**
 * Adds the controller to `navigator.getGamepads()` as a standard gamepad, after any real ones.
 * Gives the function that removes it.
 */
export function installGamepadShim(controller: TouchController): () => void {
  const before = Object.getOwnPropertyDescriptor(navigator, 'getGamepads');
  const original = navigator.getGamepads?.bind(navigator);
  const taps = new Map<ControllerAction, number>();
  let current: Gamepad | undefined;
  let isInstalled = true;

  function realPads(): (Gamepad | null)[] {
    try {
      return Array.from(original?.() ?? []);
    } catch {
      // A frame without the "gamepad" permission can still have this one.
      return [];
    }
  }

  /** Each `isActive` adds up all the controls again, so it serves only the actions with no bit. */
  function isDown(action: ControllerAction, { buttons }: TouchReading): boolean {
    const bit = bitOf(action);
    return bit === 0 ? controller.isActive(action) : (buttons & bit) !== 0;
  }

  function snapshot(index: number): Gamepad {
    const reading = controller.getCurrentReading();
    const analog: Partial<Record<ControllerAction, number>> = reading;
    const buttons = BUTTONS.map((action) => {
      const wasTapped =
        performance.now() - (taps.get(action) ?? Number.NEGATIVE_INFINITY) < TAP_LIFE;
      const value = analog[action] || Number(wasTapped || isDown(action, reading));
      return { value, pressed: value > PRESSED, touched: value > 0 };
    });
    const axes = [
      reading.leftThumbstickX,
      0 - reading.leftThumbstickY,
      reading.rightThumbstickX,
      0 - reading.rightThumbstickY,
    ];
    const isSame =
      JSON.stringify([axes, buttons]) === JSON.stringify([current?.axes, current?.buttons]);
    const timestamp = isSame && current ? current.timestamp : performance.now();
    const pad = { id: 'Touch controls (STANDARD GAMEPAD)', mapping: 'standard', connected: true };
    return {
      ...pad,
      index,
      timestamp,
      axes,
      buttons,
      vibrationActuator: null,
    } as unknown as Gamepad;
  }

  function getGamepads(): (Gamepad | null)[] {
    const pads = realPads();
    if (!isInstalled) {
      return pads;
    }
    const previous = current;
    // A real pad that arrives takes the lowest index, which the browser believes to be free.
    const index =
      previous && !pads[previous.index] ? previous.index : [...pads, null].indexOf(null);
    const pad = snapshot(index);
    current = pad;
    taps.clear();
    if (previous?.index !== index) {
      setTimeout(() => isInstalled && announce('gamepadconnected', pad));
    }
    return Array.from({ length: Math.max(pads.length, index + 1) }, (_, at) =>
      at === index ? pad : (pads[at] ?? null),
    );
  }

  const stopListening = controller.on('change', () => {
    const reading = controller.getCurrentReading();
    const isNew = (action: ControllerAction, at: number): boolean =>
      !current?.buttons[at].pressed && isDown(action, reading);
    for (const action of BUTTONS.filter(isNew)) {
      taps.set(action, performance.now());
    }
  });
  Object.defineProperty(navigator, 'getGamepads', {
    value: getGamepads,
    configurable: true,
    writable: true,
  });
  getGamepads();

  return () => {
    if (!isInstalled) {
      return;
    }
    isInstalled = false;
    stopListening();
    // If something has wrapped this one since, it stays, and passes the real pads through.
    if (navigator.getGamepads === getGamepads) {
      Reflect.deleteProperty(navigator, 'getGamepads');
      Object.defineProperties(navigator, before ? { getGamepads: before } : {});
    }
    announce('gamepaddisconnected', { ...current, connected: false } as Gamepad);
  };
}
