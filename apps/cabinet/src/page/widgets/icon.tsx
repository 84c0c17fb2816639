import type { IconNode } from 'lucide';
import { createElement, type VNode } from 'preact';

export function Icon({ shape }: { shape: IconNode }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      {shape.map(([tag, attributes]) => createElement(tag, attributes))}
    </svg>
  );
}

interface IconButtonProps {
  shape: IconNode;
  label: string;
  isPressed?: boolean;
  onClick(): void;
}

export function IconButton({ shape, label, isPressed, onClick }: IconButtonProps): VNode {
  return (
    <button
      type="button"
      class="icon-button"
      title={label}
      aria-label={label}
      aria-pressed={isPressed}
      onClick={onClick}
    >
      <Icon shape={shape} />
    </button>
  );
}
