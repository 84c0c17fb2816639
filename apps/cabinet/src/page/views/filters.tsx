import { printable } from '@kit/internal';
import { X } from 'lucide';
import type { VNode } from 'preact';
import { formatCount } from '../../format.js';
import type { Space } from '../../server/answers.js';
import { adjust, queryOf, type Settings } from '../state/route.js';
import { useAnswer } from '../state/server.js';
import { Icon } from '../widgets/icon.js';
import { type Choice, Picker } from '../widgets/picker.js';
import { typeLabel } from './presentation.js';

/** A choice, and what it asks of the server. */
type Preset = Choice & { asks?: Record<string, number> };

const MODES: Choice[] = [
  { value: undefined, label: 'Contains', note: 'port finds report' },
  { value: 'word', label: 'Whole words', note: 'in any order' },
  { value: 'sound', label: 'Sounds like', note: 'smyth finds Smith' },
];

const SIZES: Preset[] = [
  { value: undefined, label: 'Any size' },
  { value: 'empty', label: 'Empty', asks: { maxSize: 0 } },
  { value: 'small', label: 'Under 1 MB', asks: { maxSize: 1e6 - 1 } },
  { value: '1mb', label: '1 MB or more', asks: { minSize: 1e6 } },
  { value: '100mb', label: '100 MB or more', asks: { minSize: 1e8 } },
  { value: '1gb', label: '1 GB or more', asks: { minSize: 1e9 } },
];

function midnight(daysAgo: number): number {
  const today = new Date();
  return new Date(today.getFullYear(), today.getMonth(), today.getDate() - daysAgo).getTime();
}

function times(): Preset[] {
  return [
    { value: undefined, label: 'Any time' },
    { value: 'today', label: 'Today', asks: { after: midnight(0) } },
    { value: 'week', label: 'Past week', asks: { after: midnight(7) } },
    { value: 'month', label: 'Past month', asks: { after: midnight(31) } },
    { value: 'year', label: 'Past year', asks: { after: midnight(365) } },
    { value: 'old', label: 'Over a year ago', asks: { before: midnight(365) } },
    { value: 'older', label: 'Over 5 years ago', asks: { before: midnight(1826) } },
  ];
}

/** The server's question for the Files view's settings. */
export function questionFor({ size, time, scope: _scope, ...settings }: Settings): string {
  const asks = {
    ...SIZES.find(({ value }) => value === size)?.asks,
    ...times().find(({ value }) => value === time)?.asks,
  };
  const bounds = Object.entries(asks).map(([name, value]) => [name, `${value}`]);
  return `files?${queryOf({ sort: 'name', ...settings, ...Object.fromEntries(bounds) })}`;
}

function useTypes({ folder, type }: Settings): Choice[] {
  const { answer } = useAnswer<Space>(`space?${queryOf({ folder })}`);
  const types: Choice[] = (answer?.types ?? [])
    .toSorted((a, b) => b.files - a.files)
    .map((one) => ({ value: one.type, label: typeLabel(one.type), note: formatCount(one.files) }));
  if (type !== undefined && !types.some(({ value }) => value === type)) {
    types.unshift({ value: type, label: typeLabel(type) });
  }
  return [{ value: undefined, label: 'Any type' }, ...types];
}

export function Filters({ settings }: { settings: Settings }): VNode {
  const pickers = [
    { name: 'mode', title: 'Match', choices: MODES },
    { name: 'type', title: 'Type', choices: useTypes(settings) },
    { name: 'size', title: 'Size', choices: SIZES },
    { name: 'time', title: 'Modified', choices: times() },
  ];
  const scope = printable(settings.scope ?? 'One folder');
  return (
    <div class="filters">
      {(settings.folder ?? settings.copiesOf) !== undefined && (
        <button
          type="button"
          class="chip set"
          aria-label={`Remove the filter: ${scope}`}
          onClick={() => adjust({ folder: undefined, copiesOf: undefined, scope: undefined })}
        >
          <span class="clipped">{scope}</span>
          <Icon shape={X} />
        </button>
      )}
      {pickers.map(({ name, ...picker }) => (
        <Picker
          key={name}
          {...picker}
          value={settings[name]}
          onChoose={(value) => adjust({ [name]: value })}
        />
      ))}
    </div>
  );
}
