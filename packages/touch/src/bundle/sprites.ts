import { type Diagnostic, isError } from '../format/diagnostic.js';
import { JsonDocument } from '../format/document.js';
import { anything, flag, number, object, problemsOf, type Rule, text } from '../format/rules.js';
import type { Size } from './png.js';
import type { Asset, Rectangle } from './types.js';

interface Box {
  x: number;
  y: number;
  w: number;
  h: number;
}

/** As TexturePacker writes it. `frame` has the sprite's own width and height, even if it is turned. */
export interface Frame {
  frame: Box;
  rotated: boolean;
  spriteSourceSize: Box;
  sourceSize: Pick<Box, 'w' | 'h'>;
}

export interface Atlas {
  /** Empty if the file has errors. */
  frames: Map<string, Frame>;
  diagnostics: Diagnostic[];
}

export function atlasRule(): Rule {
  const whole = number('that is whole', Number.isInteger);
  const size = { 'w!': whole, 'h!': whole };
  const box = object('a rectangle', { 'x!': whole, 'y!': whole, ...size });
  const sprite = object(
    'a sprite',
    {
      'frame!': box,
      'rotated!': flag,
      'trimmed!': flag,
      'spriteSourceSize!': box,
      'sourceSize!': object('a size', size),
    },
    () => anything,
  );
  return object('a sprite sheet', {
    $schema: text(),
    'frames!': object('frames', {}, (name) => /^\w+$/.test(name) && sprite),
    meta: object('meta', {}, () => anything),
  });
}

export function readAtlas(path: string, bytes: Uint8Array): Atlas {
  const document = new JsonDocument(bytes, path);
  const diagnostics = document.check((file) => problemsOf(atlasRule(), file));
  const frames = diagnostics.some(isError)
    ? {}
    : (document.value as { frames: Record<string, Frame> }).frames;
  return { frames: new Map(Object.entries(frames)), diagnostics };
}

function rectangle({ x, y }: Box, width: number, height: number): Rectangle {
  return { x, y, width, height };
}

export function spriteOf(frame: Frame, sheet: Size): Size & Required<Pick<Asset, 'sprite'>> {
  const { w, h } = frame.frame;
  return {
    width: frame.sourceSize.w,
    height: frame.sourceSize.h,
    sprite: {
      sheetWidth: sheet.width,
      sheetHeight: sheet.height,
      source: frame.rotated ? rectangle(frame.frame, h, w) : rectangle(frame.frame, w, h),
      target: rectangle(frame.spriteSourceSize, w, h),
      isRotated: frame.rotated,
    },
  };
}
