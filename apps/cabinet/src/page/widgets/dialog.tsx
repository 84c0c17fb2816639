import { X } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { type Handlers, useCommands } from '../navigation/commands.js';
import { focus, focusablesIn, focusStart } from '../navigation/focus.js';
import { IconButton } from './icon.js';

interface DialogProps {
  title: string;
  /** Its shape, as a class. */
  kind: 'drawer' | 'menu' | 'keys' | 'stage';
  onClose(): void;
  handlers?: Handlers;
  children: ComponentChildren;
}

function ignore(): void {}

/** These would otherwise reach the page behind. */
const SWALLOWED: Handlers = { Search: ignore, Jump: ignore, PageLeft: ignore, PageRight: ignore };

function keepTabInside(event: KeyboardEvent): void {
  const controls = focusablesIn(event.currentTarget as Element);
  if (event.shiftKey) {
    controls.reverse();
  }
  if (event.key === 'Tab' && [controls.at(-1), event.currentTarget].includes(event.target)) {
    event.preventDefault();
    focus(controls[0]);
  }
}

/** Not a `<dialog>`, which would make the touch overlay inert along with the page. */
export function Dialog({ title, kind, onClose, handlers, children }: DialogProps): VNode {
  const element = useRef<HTMLDivElement>(null);
  useCommands(element, { ...SWALLOWED, Cancel: onClose, ...handlers });
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    focusStart(element.current as HTMLElement);
    return () => opener?.focus({ preventScroll: true });
  }, []);
  return (
    <div class={`veil ${kind}`}>
      <div class="backdrop" aria-hidden="true" onClick={onClose} />
      <div
        ref={element}
        class="dialog"
        role="dialog"
        aria-modal="true"
        aria-label={title}
        tabIndex={-1}
        onKeyDown={keepTabInside}
      >
        <div class="dialog-head">
          <h2>{title}</h2>
          <IconButton shape={X} label="Close" onClick={onClose} />
        </div>
        {children}
      </div>
    </div>
  );
}
