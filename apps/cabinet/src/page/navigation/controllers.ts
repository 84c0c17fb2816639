import { createInput, type Input, keyboardBackend, virtualBackend } from '@kit/input';
import { browserBackend } from '@kit/input/browser';
import { send } from './commands.js';
import { setSteered } from './focus.js';

export interface Controllers {
  input: Input;
  /** Where touch overlays plug in, to be read like any other pad. */
  virtual: ReturnType<typeof virtualBackend>;
  /** Set while buttons are being tried, when they must not move about the page. */
  isPaused: boolean;
}

// The page's own keys, such as the arrows, are left out: see keyboard.ts.
const STICK_KEYS = {
  StickUp: 'KeyW',
  StickLeft: 'KeyA',
  StickDown: 'KeyS',
  StickRight: 'KeyD',
  Action1: 'KeyJ',
  Action2: 'KeyK',
  Action3: 'KeyU',
  Action4: 'KeyI',
  Action5: 'KeyO',
  Action6: 'KeyL',
  Special1: 'KeyP',
  Special2: 'Semicolon',
};

export async function connectControllers(): Promise<Controllers> {
  const virtual = virtualBackend();
  const backends = [browserBackend(), keyboardBackend({ keys: STICK_KEYS }), virtual];
  const input = await createInput({ backends });
  const controllers = { input, virtual, isPaused: false };
  const menu = input.trackCommands({ delay: 350, interval: 60 });

  async function frame(): Promise<void> {
    requestAnimationFrame(frame);
    for (const { command, device } of menu.poll()) {
      // Letters are there to be seen on the Controls page. Elsewhere they are slips of the finger.
      if (!controllers.isPaused && device.backend !== 'keyboard') {
        setSteered(true);
        send(command);
        // The page is drawn again in a microtask, and the next command must meet the new one.
        await Promise.resolve();
      }
    }
  }

  requestAnimationFrame(frame);
  addEventListener('pointerdown', () => setSteered(false));
  return controllers;
}
