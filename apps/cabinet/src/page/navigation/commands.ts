// Keys, sticks, pads and the touch overlay all become commands, which bubble up from the focus.
import type { NavigationCommand } from '@kit/input';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { isDirection, moveFocus, scopeOfFocus } from './focus.js';

export type Command = NavigationCommand | 'First' | 'Last' | 'Search' | 'Jump';

/** A handler gives `false` to pass its command on. */
export type Handlers = Partial<Record<Command, () => unknown>>;

const EVENT = 'cabinet-command';

const ALIASES: Partial<Record<Command, Command>> = {
  ScrollUp: 'Up',
  ScrollDown: 'Down',
  Context1: 'Search',
  Context2: 'Jump',
  Menu: 'Jump',
  View: 'PageRight',
};

export function useCommands(element: RefObject<EventTarget>, handlers: Handlers): void {
  const latest = useRef(handlers);
  latest.current = handlers;
  useLayoutEffect(() => {
    const target = element.current;
    function handle(event: Event): void {
      const handler = latest.current[(event as CustomEvent<Command>).detail];
      if (handler && handler() !== false) {
        event.preventDefault();
        event.stopPropagation();
      }
    }
    target?.addEventListener(EVENT, handle);
    return () => target?.removeEventListener(EVENT, handle);
  }, [element]);
}

/** Gives whether anything came of the command. */
export function send(given: Command): boolean {
  const command = ALIASES[given] ?? given;
  const { scope, focused } = scopeOfFocus();
  const event = new CustomEvent(EVENT, { detail: command, bubbles: true, cancelable: true });
  const view = scope.querySelector('main > *');
  // From the header, a command that the view knows should still reach it.
  const target = focused && (!view || view.contains(focused)) ? focused : (view ?? scope);
  if (!target.dispatchEvent(event)) {
    return true;
  }
  if (isDirection(command)) {
    return moveFocus(command);
  }
  if (command === 'Accept' && focused) {
    focused.click();
    return true;
  }
  return false;
}
