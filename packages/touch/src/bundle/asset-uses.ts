import { eachObject } from '../format/pointer.js';
import type { LayoutContent } from '../format/types.js';

/** One place where a layout shows an image. */
export interface AssetUse {
  name: string;
  pointer: string;
  /** The most that its width and height may be at @1.0x. */
  limit: number;
}

const SMALL = 60;
const LARGE = 120;
/** For faces, before version 3.4.1. */
const OLD_FACE = 28;

function limitOf(control: Record<string, unknown>, within: string, version: number): number {
  if (within.endsWith('/faceImage')) {
    return version < 3.41 ? OLD_FACE : SMALL;
  }
  if (control.type === 'directionalPad') {
    return SMALL * Number(control.scale ?? 1);
  }
  const isLarge =
    control.type === 'joystick' || (control.type === 'touchpad' && !control.renderAsButton);
  return isLarge && !within.includes('/knob/') ? LARGE : SMALL;
}

export function assetUses(content: LayoutContent, version: number): AssetUse[] {
  const uses: AssetUse[] = [];
  eachObject(content, '/content', (control, at) => {
    eachObject(control.styles, '', (image, within) => {
      if (image.type === 'asset') {
        const limit = limitOf(control, within, version);
        uses.push({ name: image.value as string, pointer: `${at}/styles${within}/value`, limit });
      }
    });
  });
  return uses;
}
