import { printable } from '@kit/internal';
import { fightStickLayout, loadLayout, menuLayout, standardPadLayout } from '@kit/touch';
import { Gamepad2, Upload } from 'lucide';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Controllers } from '../navigation/controllers.js';
import { Icon } from '../widgets/icon.js';
import { Devices } from './devices.js';
import { type Opened, openLayouts, type Trial } from './own-layouts.js';
import { Stage } from './stage.js';

const KIT_LAYOUTS = {
  'Standard pad': standardPadLayout,
  'Fight stick': fightStickLayout,
  Menu: menuLayout,
};

const GUIDE = [
  ['Move', 'Arrows, Tab', 'D-pad or stick'],
  ['Choose or open', 'Enter', 'A, Action 1'],
  ['Close or go back', 'Escape', 'B, Action 2'],
  ['A page of rows', 'Page Up, Page Down', 'Left, right, triggers'],
  ['Search', '/', 'X, or choose the field'],
  ['Go to a row', 'G', 'Y, Menu'],
  ['Another tab', '[ and ]', 'Bumpers, View'],
];

function Guide(): VNode {
  return (
    <table class="card guide">
      <thead>
        <tr>
          <th>To</th>
          <th>Keyboard</th>
          <th>Controller</th>
        </tr>
      </thead>
      <tbody>
        {GUIDE.map((cells) => (
          <tr key={cells[0]}>
            {cells.map((cell) => (
              <td key={cell}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ControlsView({ controllers }: { controllers: Controllers }): VNode {
  const chooser = useRef<HTMLInputElement>(null);
  const [own, setOwn] = useState<Opened>({ trials: [], problems: [] });
  const [trial, setTrial] = useState<Trial>();

  async function open(files: FileList | null | undefined): Promise<void> {
    const opened = await openLayouts([...(files ?? [])]);
    setOwn(opened);
    if (opened.trials.length === 1 && opened.problems.length === 0) {
      setTrial(opened.trials[0]);
    }
  }

  function onDrop(event: DragEvent): void {
    event.preventDefault();
    open(event.dataTransfer?.files);
  }

  function onChoose(): void {
    const input = chooser.current as HTMLInputElement;
    open(input.files);
    // So that the same file can be chosen again after an edit.
    input.value = '';
  }

  return (
    <section
      class="view controls"
      aria-label="Controls"
      onDragOver={(event) => event.preventDefault()}
      onDrop={onDrop}
    >
      <div class="toolbar">
        <div class="lead">
          <h1>Devices</h1>
          <p>Plug in a gamepad or arcade stick, and press a button to wake it.</p>
        </div>
        <button type="button" onClick={() => setTrial({ name: 'Test buttons' })}>
          <Icon shape={Gamepad2} />
          Test buttons
        </button>
      </div>
      <Devices input={controllers.input} shows={() => true} />
      <div class="lead">
        <h1>Touch layouts</h1>
        <p>Try one of Kit's, or drop your own layout or .takx bundle on this page.</p>
      </div>
      <div class="actions">
        {Object.entries(KIT_LAYOUTS).map(([name, make]) => (
          <button
            type="button"
            key={name}
            onClick={() => setTrial({ name, layout: loadLayout(make()) })}
          >
            {name}
          </button>
        ))}
        {own.trials.map((one) => (
          <button type="button" key={one.name} class="set" onClick={() => setTrial(one)}>
            {printable(one.name)}
          </button>
        ))}
        <button type="button" class="dashed" onClick={() => chooser.current?.click()}>
          <Icon shape={Upload} />
          Open a file
        </button>
        <input ref={chooser} type="file" multiple hidden onChange={onChoose} />
      </div>
      <div role="alert" class="problems">
        {own.problems.map((problem) => (
          <p key={problem} class="problem">
            {problem}
          </p>
        ))}
      </div>
      <div class="lead">
        <h1>Getting about</h1>
      </div>
      <Guide />
      {trial && (
        <Stage controllers={controllers} trial={trial} onClose={() => setTrial(undefined)} />
      )}
    </section>
  );
}
