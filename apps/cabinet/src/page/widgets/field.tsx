import type { IconNode } from 'lucide';
import type { Ref, VNode } from 'preact';
import { useImperativeHandle, useRef, useState } from 'preact/hooks';
import { LONGEST_TEXT } from '../../search/search.js';
import { useCommands } from '../navigation/commands.js';
import { focus, isSteered } from '../navigation/focus.js';
import { Icon } from './icon.js';
import { DIGITS, LETTERS, ScreenKeys } from './screen-keys.js';

export interface FieldHandle {
  focus(): void;
  /** Starts typing: in the field, or for a controller on the screen's keys. */
  edit(): void;
}

interface FieldProps {
  handle: Ref<FieldHandle>;
  label: string;
  shape: IconNode;
  kind: 'search' | 'numeric';
  value: string;
  onChange(value: string): void;
  onDone(): void;
}

export function Field({ handle, label, shape, kind, value, onChange, onDone }: FieldProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  const [hasKeys, setKeys] = useState(false);

  function edit(): void {
    focus(input.current);
    input.current?.select();
    setKeys(isSteered());
  }

  function finish(): void {
    setKeys(false);
    // After the keys have gone, since they hand the focus back to the field.
    queueMicrotask(onDone);
  }

  useImperativeHandle(handle, () => ({ edit, focus: () => focus(input.current) }));
  useCommands(input, { Accept: edit });
  return (
    <>
      <label class={`field ${kind}`}>
        <Icon shape={shape} />
        <input
          ref={input}
          type={kind === 'search' ? 'search' : 'text'}
          inputMode={kind}
          enterKeyHint="go"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          maxLength={LONGEST_TEXT}
          placeholder={label}
          aria-label={label}
          data-start={kind === 'search' || undefined}
          value={value}
          onPointerDown={(event) => event.currentTarget.setAttribute('inputmode', kind)}
          onInput={(event) => onChange(event.currentTarget.value)}
          onKeyDown={(event) => event.key === 'Enter' && !event.isComposing && onDone()}
        />
      </label>
      {hasKeys && (
        <ScreenKeys
          title={label}
          characters={kind === 'search' ? LETTERS : DIGITS}
          value={value}
          onChange={onChange}
          onDone={finish}
          onClose={() => setKeys(false)}
        />
      )}
    </>
  );
}
