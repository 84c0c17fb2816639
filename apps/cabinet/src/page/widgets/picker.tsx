import { Check, ChevronDown } from 'lucide';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Dialog } from './dialog.js';
import { Icon } from './icon.js';

export interface Choice {
  value: string | undefined;
  label: string;
  note?: string;
}

interface PickerProps {
  title: string;
  /** The first is the default. */
  choices: Choice[];
  value: string | undefined;
  onChoose(value: string | undefined): void;
}

/** In place of a `<select>`, whose list no script can open or move through for a stick. */
export function Picker({ title, choices, value, onChoose }: PickerProps): VNode {
  const [isOpen, setOpen] = useState(false);
  const chosen = choices.find((choice) => choice.value === value) ?? choices[0];

  function choose(choice: Choice): void {
    setOpen(false);
    onChoose(choice.value);
  }

  return (
    <>
      <button
        type="button"
        class={chosen === choices[0] ? 'chip' : 'chip set'}
        aria-label={`${title}: ${chosen.label}`}
        aria-haspopup="dialog"
        onClick={() => setOpen(true)}
      >
        {chosen.label}
        <Icon shape={ChevronDown} />
      </button>
      {isOpen && (
        <Dialog title={title} kind="menu" onClose={() => setOpen(false)}>
          <div class="dialog-body choices">
            {choices.map((choice) => (
              <button
                type="button"
                key={choice.label}
                aria-pressed={choice === chosen}
                data-start={choice === chosen || undefined}
                onClick={() => choose(choice)}
              >
                <Icon shape={Check} />
                <span class="grow">{choice.label}</span>
                <span class="quiet">{choice.note}</span>
              </button>
            ))}
          </div>
        </Dialog>
      )}
    </>
  );
}
