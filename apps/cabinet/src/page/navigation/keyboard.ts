import { type Command, send } from './commands.js';
import { setSteered } from './focus.js';

const ANYWHERE: Record<string, Command> = {
  ArrowUp: 'Up',
  ArrowDown: 'Down',
  PageUp: 'PageUp',
  PageDown: 'PageDown',
  Escape: 'Cancel',
};

const OUTSIDE_FIELDS: Record<string, Command> = {
  ...ANYWHERE,
  ArrowLeft: 'Left',
  ArrowRight: 'Right',
  Home: 'First',
  End: 'Last',
  Enter: 'Accept',
  '/': 'Search',
  g: 'Jump',
  '[': 'PageLeft',
  ']': 'PageRight',
};

export function listenToKeyboard(): void {
  addEventListener('keydown', (event) => {
    setSteered(false);
    // AltGr, which some layouts need for a bracket, shows as Control with Alt.
    const isShortcut = event.metaKey || event.ctrlKey !== event.altKey;
    const keys = event.target instanceof HTMLInputElement ? ANYWHERE : OUTSIDE_FIELDS;
    if (Object.hasOwn(keys, event.key) && !isShortcut && !event.isComposing) {
      if (send(keys[event.key])) {
        event.preventDefault();
      }
    }
  });
}
