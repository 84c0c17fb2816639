import { type Button, loadLayout, menuLayout } from '@kit/touch';
import type { MountOptions } from '@kit/touch/dom';
import type { VNode } from 'preact';
import type { Controllers } from '../navigation/controllers.js';
import { Overlay } from './overlay.js';

function button(action: Button['action'], value: 'accept' | 'close'): Button {
  const faceImage = { type: 'icon', value, label: { type: 'none' } } as const;
  const background = { type: 'color', value: '#ffffff24' } as const;
  return { type: 'button', action, styles: { default: { faceImage }, idle: { background } } };
}

/** Kit's own menu layout needs a whole screen. This one fits a strip. */
const LAYOUT = loadLayout({
  $schema: menuLayout().$schema,
  content: {
    left: {
      inner: [{ type: 'directionalPad', scale: 2, interaction: { activationType: 'exclusive' } }],
    },
    right: { inner: [button('gamepadB', 'close'), button('gamepadA', 'accept')] },
  },
});

const PLACING: MountOptions = {
  scale: 0.92,
  wheels: { left: { x: -50 }, right: { x: 50 } },
};

/** The pad that drives the page on a touch screen. */
export function Dock({ controllers }: { controllers: Controllers }): VNode {
  return (
    <Overlay
      class="dock"
      controllers={controllers}
      layout={LAYOUT}
      placing={PLACING}
      name="Touch pad"
    />
  );
}
