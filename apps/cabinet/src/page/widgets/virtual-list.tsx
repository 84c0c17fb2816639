import type { ComponentChildren, Ref, VNode } from 'preact';
import { useEffect, useImperativeHandle, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useCommands } from '../navigation/commands.js';
import { focus } from '../navigation/focus.js';
import type { Rows } from '../state/rows.js';
import { useScroll } from './use-scroll.js';

export interface ListHandle {
  /** Selects a row, counted from 0, and brings it to the middle. */
  jumpTo(position: number): void;
  focus(): void;
}

interface ListProps<Row> {
  handle: Ref<ListHandle>;
  label: string;
  rows: Rows<Row>;
  cellsOf(row: Row): ComponentChildren;
  onOpen(row: Row): void;
}

/** Drawn beyond each end of the view, so that a scroll shows no gap. */
const SPARE_ROWS = 8;

/** A list of any length, of which only the rows in sight exist. */
export function VirtualList<Row>({ handle, label, rows, cellsOf, onOpen }: ListProps<Row>): VNode {
  const element = useRef<HTMLDivElement>(null);
  const total = rows.total ?? 0;
  const scroll = useScroll(element, total);
  const { rowHeight, viewHeight, offset } = scroll;
  const [chosen, setChosen] = useState(0);
  const within = (position: number): number => Math.max(Math.min(position, total - 1), 0);
  const cursor = within(chosen);
  const first = within(Math.floor(offset / rowHeight) - SPARE_ROWS);
  const last = within(Math.ceil((offset + viewHeight) / rowHeight) + SPARE_ROWS);
  const isCursorDrawn = total > 0 && cursor >= first && cursor <= last;
  // After a long scroll, keys go on from what is in sight.
  const start = isCursorDrawn ? cursor : within(Math.ceil(offset / rowHeight));
  const pageRows = Math.max(Math.floor(viewHeight / rowHeight) - 1, 1);

  /** Gives `false` at an end, so that the focus can leave the list. */
  function moveTo(position: number): boolean {
    const top = within(position) * rowHeight;
    setChosen(within(position));
    scroll.scrollTo(Math.max(Math.min(offset, top), top + rowHeight - viewHeight));
    return within(position) !== start;
  }

  function open(position: number): void {
    const row = rows.at(position);
    setChosen(position);
    if (row) {
      onOpen(row);
    }
  }

  function onClick(event: MouseEvent): void {
    const row = (event.target as Element).closest('[aria-posinset]');
    if (row) {
      open(Number(row.getAttribute('aria-posinset')) - 1);
    }
  }

  useImperativeHandle(handle, () => ({
    jumpTo(position) {
      setChosen(within(position));
      scroll.scrollTo((within(position) - Math.floor(pageRows / 2)) * rowHeight);
    },
    focus: () => focus(element.current),
  }));
  useCommands(element, {
    Up: () => moveTo(start - 1),
    Down: () => moveTo(start + 1),
    // An arcade stick has no buttons for pages.
    Left: () => void moveTo(start - pageRows),
    Right: () => void moveTo(start + pageRows),
    PageUp: () => moveTo(start - pageRows),
    PageDown: () => moveTo(start + pageRows),
    First: () => moveTo(0),
    Last: () => moveTo(total),
    Accept: () => open(start),
  });
  useLayoutEffect(() => void moveTo(0), [rows.question]);
  useEffect(() => rows.want(first, last), [rows, first, last]);

  const positions = Array.from({ length: total && last - first + 1 }, (_, index) => first + index);
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: keys arrive as commands
    <div
      ref={element}
      class="list"
      role="listbox"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={isCursorDrawn ? `row-${cursor}` : undefined}
      onScroll={scroll.onScroll}
      onClick={onClick}
    >
      <div class="list-space" style={{ height: `${scroll.elementHeight}px` }}>
        <div class="list-rows" style={{ top: `${scroll.top + first * rowHeight - offset}px` }}>
          {positions.map((position) => {
            const row = rows.at(position);
            return (
              // biome-ignore lint/a11y/useFocusableInteractive: the list keeps the focus
              <div
                key={position}
                id={`row-${position}`}
                class="row"
                role="option"
                aria-selected={position === cursor}
                aria-posinset={position + 1}
                aria-setsize={total}
              >
                <span class="position">{(position + 1).toLocaleString('en')}</span>
                {row && cellsOf(row)}
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}
