import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatBytes, formatCount } from '../../format.js';
import type { Total } from '../../server/answers.js';
import { squarify } from './squarify.js';

export interface Tile extends Total {
  name: string;
  tone: string;
  open(): void;
}

/** A tile of fewer square pixels could not be hit. */
const LEAST_AREA = 400;
const LEAST_LABELLED = { width: 56, height: 44 };

export function Treemap({ tiles }: { tiles: Tile[] }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const [{ width, height }, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setSize(contentRect));
    observer.observe(element.current as HTMLElement);
    return () => observer.disconnect();
  }, []);

  const sorted = width * height > 0 ? tiles.toSorted((a, b) => b.bytes - a.bytes) : [];
  const whole = sorted.reduce((total, { bytes }) => total + bytes, 0) || 1;
  const weights = sorted.map(({ bytes }) => Math.max(bytes / whole, LEAST_AREA / (width * height)));
  return (
    <div ref={element} class="treemap">
      {squarify(weights, width, height).map((box, index) => {
        const { name, bytes, files, tone, open } = sorted[index];
        const label = `${name}: ${formatBytes(bytes)}, ${formatCount(files, 'file')}`;
        const hasRoom = box.width >= LEAST_LABELLED.width && box.height >= LEAST_LABELLED.height;
        const style = Object.entries(box).map(([side, pixels]) => [side, `${pixels}px`]);
        return (
          <button
            type="button"
            // By place, so that the focus stays on the map when it shows another folder.
            key={index}
            class={`tile ${tone}`}
            style={Object.fromEntries(style)}
            title={label}
            aria-label={label}
            data-start={index === 0 || undefined}
            onClick={open}
          >
            {hasRoom && <strong>{name}</strong>}
            {hasRoom && <span>{formatBytes(bytes)}</span>}
          </button>
        );
      })}
    </div>
  );
}
