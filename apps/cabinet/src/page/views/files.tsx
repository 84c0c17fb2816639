import { printable } from '@kit/internal';
import { ArrowDown, ArrowUp, Search } from 'lucide';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { formatBytes, formatCount } from '../../format.js';
import type { Sort } from '../../search/search.js';
import type { FileEntry } from '../../server/answers.js';
import { useCommands } from '../navigation/commands.js';
import { adjust, type Settings } from '../state/route.js';
import { useRows } from '../state/rows.js';
import { Field, type FieldHandle } from '../widgets/field.js';
import { Icon } from '../widgets/icon.js';
import { JumpField } from '../widgets/jump-field.js';
import { type ListHandle, VirtualList } from '../widgets/virtual-list.js';
import { Details } from './details.js';
import { Filters, questionFor } from './filters.js';
import { formatDay, NameCells, Notice } from './presentation.js';

const COLUMNS: { column: Sort; label: string; startsHigh?: boolean }[] = [
  { column: 'name', label: 'Name' },
  { column: 'path', label: 'Folder' },
  { column: 'type', label: 'Type' },
  { column: 'size', label: 'Size', startsHigh: true },
  { column: 'modified', label: 'Modified', startsHigh: true },
];

function Headings({ sort = 'name', order = 'ascending' }: Settings): VNode {
  const isDescending = order === 'descending';
  return (
    <div class="headings">
      {COLUMNS.map(({ column, label, startsHigh }) => {
        const isActive = column === sort;
        const nextOrder = (isActive ? !isDescending : startsHigh) ? 'descending' : undefined;
        return (
          <button
            type="button"
            key={column}
            class={column}
            aria-label={isActive ? `${label}, ${order}` : `Sort by ${label.toLowerCase()}`}
            aria-pressed={isActive}
            onClick={() => adjust({ sort: column, order: nextOrder })}
          >
            {label}
            {isActive && <Icon shape={isDescending ? ArrowDown : ArrowUp} />}
          </button>
        );
      })}
    </div>
  );
}

function cellsOf(file: FileEntry): VNode {
  return (
    <>
      <NameCells file={file} />
      <span class="type">{printable(file.type)}</span>
      <span class="size">{formatBytes(file.size)}</span>
      <span class="modified">{formatDay(file.modified)}</span>
    </>
  );
}

export function FilesView({ settings }: { settings: Settings }): VNode {
  const view = useRef<HTMLElement>(null);
  const search = useRef<FieldHandle>(null);
  const jump = useRef<FieldHandle>(null);
  const list = useRef<ListHandle>(null);
  const [opened, setOpened] = useState<FileEntry>();
  const rows = useRows<FileEntry>(questionFor(settings));
  useCommands(view, {
    Search: () => search.current?.edit(),
    Jump: () => jump.current?.edit(),
    Cancel: () => search.current?.focus(),
  });
  return (
    <section ref={view} class="view files" aria-label="Files">
      <div class="toolbar">
        <Field
          handle={search}
          label="Search file names"
          shape={Search}
          kind="search"
          value={settings.text ?? ''}
          onChange={(text) => adjust({ text: text || undefined })}
          onDone={() => list.current?.focus()}
        />
        <JumpField handle={jump} list={list} />
      </div>
      <div class="toolbar">
        <Filters settings={settings} />
        <output class="count">{rows.total !== undefined && formatCount(rows.total, 'file')}</output>
      </div>
      <div class="table">
        <Headings {...settings} />
        <VirtualList handle={list} label="Files" rows={rows} cellsOf={cellsOf} onOpen={setOpened} />
        {rows.total === 0 && (
          <Notice title="No files match">
            Try fewer letters, fewer filters, or “Sounds like”.
          </Notice>
        )}
        {rows.total === undefined && rows.problem && (
          <Notice title="That search failed">{rows.problem}</Notice>
        )}
      </div>
      {opened && <Details file={opened} onClose={() => setOpened(undefined)} />}
    </section>
  );
}
