import { Hash } from 'lucide';
import type { Ref, RefObject, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Field, type FieldHandle } from './field.js';
import type { ListHandle } from './virtual-list.js';

interface JumpProps {
  handle: Ref<FieldHandle>;
  list: RefObject<ListHandle>;
}

/** Moves a list to a row as its number is typed. */
export function JumpField({ handle, list }: JumpProps): VNode {
  const [text, setText] = useState('');

  function change(typed: string): void {
    const digits = typed.replace(/\D/g, '');
    setText(typed);
    if (digits !== '') {
      list.current?.jumpTo(Number(digits) - 1);
    }
  }

  function finish(): void {
    setText('');
    list.current?.focus();
  }

  return (
    <Field
      handle={handle}
      label="Go to row"
      shape={Hash}
      kind="numeric"
      value={text}
      onChange={change}
      onDone={finish}
    />
  );
}
