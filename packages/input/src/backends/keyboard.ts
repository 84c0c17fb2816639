import { anObject, aString, type Rule } from '@kit/internal';
import { defineBackend } from '../backend.js';
import type { Backend } from '../backend-type.js';
import { checkOptions, InputError } from '../errors.js';
import { type KeyLayout, KeyStick, keyPairs } from './key-stick.js';

/** A window, an element, or anything else that has `keydown` and `keyup` events with a `code`. */
export interface KeyTarget {
  addEventListener(
    type: string,
    listener: (event: object) => void,
    options: { capture: boolean },
  ): void;
  removeEventListener(
    type: string,
    listener: (event: object) => void,
    options: { capture: boolean },
  ): void;
}

/** The options of `keyboardBackend`. */
export interface KeyboardOptions {
  /** Default: the window. */
  target?: KeyTarget;
  /** Replaces the whole default layout. */
  keys?: KeyLayout;
  name?: string;
}

const aKeyTarget: Rule = {
  expected: 'an EventTarget',
  accepts: (value) => typeof (value as KeyTarget | null)?.addEventListener === 'function',
};

function isTyping(event: KeyboardEvent): boolean {
  const element = (event.composedPath?.()[0] ?? event.target) as Partial<HTMLElement> | null;
  return (
    element?.isContentEditable === true || /^(INPUT|TEXTAREA|SELECT)$/.test(element?.tagName ?? '')
  );
}

/** Ctrl+W and its like stay the browser's, unless the modifier is itself one of the stick's keys. */
function isShortcut(event: KeyboardEvent, stick: KeyStick): boolean {
  const held = { Control: event.ctrlKey, Alt: event.altKey, Meta: event.metaKey };
  return Object.entries(held).some(
    ([name, isHeld]) => isHeld && !stick.uses(`${name}Left`) && !stick.uses(`${name}Right`),
  );
}

function listen(target: KeyTarget, stick: KeyStick): () => void {
  const removers: (() => void)[] = [];
  function on<Happening>(
    source: KeyTarget,
    type: string,
    handle: (event: Happening) => void,
  ): void {
    const listener = (event: object): void => handle(event as Happening);
    // So that code which stops a keyup cannot leave its key held.
    const options = { capture: type === 'keyup' };
    source.addEventListener(type, listener, options);
    removers.push(() => source.removeEventListener(type, listener, options));
  }

  on(target, 'keydown', (event: KeyboardEvent) => {
    if (stick.uses(event.code) && !isTyping(event) && !isShortcut(event, stick)) {
      event.preventDefault?.();
      stick.set(event.code, true);
    }
  });
  on(target, 'keyup', (event: KeyboardEvent) => {
    // macOS sends no keyup for what was released while Command was down.
    if (event.code?.startsWith('Meta')) {
      stick.releaseAll();
    }
    stick.set(event.code, false);
  });
  // After each of these, the keyup goes elsewhere.
  on(globalThis.window ?? target, 'blur', () => stick.releaseAll());
  on(target, 'contextmenu', () => stick.releaseAll());
  on(target, 'focusout', ({ relatedTarget }: FocusEvent) => {
    if ((target as Partial<Node>).contains?.(relatedTarget as Node | null) === false) {
      stick.releaseAll();
    }
  });
  return () => {
    for (const remove of removers) {
      remove();
    }
  };
}

/** A keyboard as one arcade stick. For two players, use two with different keys. */
export function keyboardBackend(options: KeyboardOptions = {}): Backend {
  checkOptions('keyboardBackend', options, { target: aKeyTarget, keys: anObject, name: aString });
  const pairs = keyPairs(options.keys);
  return defineBackend('keyboard', (host) => {
    const { target = globalThis.window, name = 'Keyboard' } = options;
    if (!target) {
      const message =
        'there is no window to read keys from: give a target, or use terminalBackend from @kit/input/node';
      throw new InputError('UNSUPPORTED', message);
    }
    const stick = new KeyStick(host, name, pairs);
    const stop = listen(target, stick);
    stick.connection.announce();
    return stop;
  });
}
