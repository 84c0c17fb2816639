import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { formatBytes, formatCount } from '../../format.js';
import type { GroupEntry, Summary } from '../../server/answers.js';
import { useCommands } from '../navigation/commands.js';
import { useRows } from '../state/rows.js';
import type { FieldHandle } from '../widgets/field.js';
import { JumpField } from '../widgets/jump-field.js';
import { type ListHandle, VirtualList } from '../widgets/virtual-list.js';
import { Details } from './details.js';
import { NameCells, Notice } from './presentation.js';

function cellsOf(group: GroupEntry): VNode {
  return (
    <>
      <NameCells file={group} />
      <span class="each">
        {formatCount(group.copies)} × {formatBytes(group.size)}
      </span>
      <span class="size">{formatBytes(group.wasted)}</span>
    </>
  );
}

export function DuplicatesView({ summary }: { summary: Summary }): VNode {
  const view = useRef<HTMLElement>(null);
  const jump = useRef<FieldHandle>(null);
  const list = useRef<ListHandle>(null);
  const [opened, setOpened] = useState<GroupEntry>();
  const rows = useRows<GroupEntry>('dupes?');
  useCommands(view, { Jump: () => jump.current?.edit(), Cancel: () => jump.current?.focus() });
  return (
    <section ref={view} class="view duplicates" aria-label="Duplicates">
      <div class="toolbar">
        <div class="lead">
          <h1>{formatBytes(summary.wasted)} in extra copies</h1>
          <p>{formatCount(summary.groups, 'group')} of identical files</p>
        </div>
        <JumpField handle={jump} list={list} />
      </div>
      <div class="table">
        <div class="headings" aria-hidden="true">
          <span class="name">Name</span>
          <span class="path">One of its folders</span>
          <span class="each">Copies</span>
          <span class="size">Wasted</span>
        </div>
        <VirtualList
          handle={list}
          label="Groups of duplicates"
          rows={rows}
          cellsOf={cellsOf}
          onOpen={setOpened}
        />
        {rows.total === 0 && <Notice title="No duplicates">No two files are the same.</Notice>}
      </div>
      {opened && <Details file={opened} onClose={() => setOpened(undefined)} />}
    </section>
  );
}
