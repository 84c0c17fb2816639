import { Delete } from 'lucide';
import type { VNode } from 'preact';
import { Dialog } from './dialog.js';
import { Icon } from './icon.js';

export const LETTERS = 'abcdefghijklmnopqrstuvwxyz.-_&1234567890';
export const DIGITS = '1234567890';

interface ScreenKeysProps {
  title: string;
  characters: string;
  value: string;
  onChange(value: string): void;
  onDone(): void;
  onClose(): void;
}

/** A keyboard for those who have only a stick. */
export function ScreenKeys(props: ScreenKeysProps): VNode {
  const { title, characters, value, onChange, onDone, onClose } = props;
  const erase = (): void => onChange([...value].slice(0, -1).join(''));
  const hasSpace = characters === LETTERS;
  return (
    <Dialog title={title} kind="keys" onClose={onClose} handlers={{ Search: erase, Jump: onDone }}>
      <div class="dialog-body">
        <output class="typed">{value}</output>
        <div class={hasSpace ? 'key-grid' : 'key-grid narrow'}>
          {[...characters].map((key, index) => (
            <button
              type="button"
              key={key}
              data-start={index === 0 || undefined}
              onClick={() => onChange(value + key)}
            >
              {key}
            </button>
          ))}
        </div>
        <div class="key-row">
          <button type="button" aria-label="Erase" onClick={erase}>
            <Icon shape={Delete} />
          </button>
          <button type="button" onClick={() => onChange('')}>
            Clear
          </button>
          {hasSpace && (
            <button type="button" onClick={() => onChange(`${value} `)}>
              Space
            </button>
          )}
          <button type="button" class="primary" onClick={onDone}>
            Done
          </button>
        </div>
      </div>
    </Dialog>
  );
}
