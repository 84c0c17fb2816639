import { messageOf } from '@kit/internal';
import { openBundle } from '../bundle/open.js';
import type { Bundle } from '../bundle/types.js';
import { type MountedControls, mountTouchControls } from '../dom/mount.js';
import { type Diagnostic, placeOf } from '../format/diagnostic.js';
import { CONTROLLER_ACTIONS } from '../format/names.js';
import type { StateValue } from '../format/types.js';

const element = <Kind = HTMLInputElement>(id: string): Kind => document.getElementById(id) as Kind;
const chooser = element<HTMLSelectElement>('layout');

let bundle: Bundle | undefined;
let controls: MountedControls | undefined;
const mouse = { x: 0, y: 0 };

function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), properties);
}

function stateField(name: string, value: StateValue): HTMLElement {
  const type = { boolean: 'checkbox', number: 'number' }[typeof value as string] ?? 'text';
  const field = create('input', { type, step: 'any', value: `${value}`, checked: value === true });
  field.addEventListener('change', () => {
    const values = { checkbox: field.checked, number: field.valueAsNumber, text: field.value };
    try {
      controls?.updateState({ [name]: values[type as keyof typeof values] });
      field.setCustomValidity('');
    } catch (error) {
      field.setCustomValidity(messageOf(error));
      field.reportValidity();
    }
  });
  const label = create('label', { textContent: `${name} ` });
  label.append(field);
  return label;
}

/** If the bundle cannot run, the last controls stay, and the diagnostics say why. */
function mount(source: Bundle): void {
  const language = element('language').value.trim() || 'neutral';
  const next = mountTouchControls(document.body, source, {
    language,
    highContrast: element('contrast').checked,
  });
  controls?.close();
  controls = next;
  bundle = source;
  next.show(chooser.value);
  const names = source.layoutNames({ language });
  chooser.replaceChildren(
    ...names.map((name) =>
      create('option', { text: name, value: name, selected: name === next.layoutName }),
    ),
  );
  element('state').replaceChildren(
    ...Object.entries(next.state).map(([name, value]) => stateField(name, value)),
  );
}

function showReading(): void {
  requestAnimationFrame(showReading);
  if (controls) {
    const { timestamp: _timestamp, buttons: _buttons, ...axes } = controls.getCurrentReading();
    const { x, y } = controls.takeMouseMovement();
    mouse.x += x;
    mouse.y += y;
    element('reading').textContent = [
      ...CONTROLLER_ACTIONS.filter((action) => controls?.isActive(action)),
      ...Object.entries(axes).flatMap(([name, value]) =>
        value ? [`${name} ${value.toFixed(2)}`] : [],
      ),
      ...controls.layers.map((layer) => `layer ${layer}`),
      ...(mouse.x || mouse.y ? [`mouse ${mouse.x} ${mouse.y}`] : []),
    ].join(' · ');
  }
}

function listItem(diagnostic: Diagnostic): HTMLElement {
  return create('li', {
    className: diagnostic.severity,
    textContent: `${placeOf(diagnostic)} ${diagnostic.message}`,
  });
}

let loading = Promise.resolve();
new EventSource('/events').addEventListener('message', ({ data }) => {
  element('diagnostics').replaceChildren(...JSON.parse(data).map(listItem));
  loading = loading
    .then(async () => mount(openBundle(await (await fetch('/bundle.takx')).arrayBuffer())))
    .catch(console.warn);
});
document.forms[0].addEventListener('submit', (event) => event.preventDefault());
chooser.addEventListener('change', () => controls?.show(chooser.value));
element('contrast').addEventListener('change', () =>
  controls?.configure({ highContrast: element('contrast').checked }),
);
element('language').addEventListener('change', () => bundle && mount(bundle));
showReading();
