import sharp from 'sharp';
import { schema } from './support.js';

export const SCALES = ['1.0', '1.5', '2.0', '3.0', '4.0'];

/** `paint` gives red, green, blue and alpha for a pixel. */
export function png(width, height, paint = () => [255, 0, 0, 255]) {
  const pixels = Array.from({ length: width * height }, (_, at) =>
    paint(at % width, Math.floor(at / width)),
  );
  return sharp(Buffer.from(pixels.flat()), { raw: { width, height, channels: 4 } })
    .png()
    .toBuffer();
}

/** The five files of one square image. */
export async function imageSet(name, size, language = 'neutral', paint) {
  const files = SCALES.map(async (scale) => [
    `assets/${language}/@${scale}x/${name}.png`,
    await png(size * scale, size * scale, paint),
  ]);
  return Object.fromEntries(await Promise.all(files));
}

export const asset = (value) => ({ type: 'asset', value });

export function layoutShowing(name, control = {}) {
  const styles = { default: { faceImage: asset(name) } };
  return {
    $schema: schema('4.1'),
    content: { right: { inner: [{ type: 'button', action: 'menu', styles, ...control }] } },
  };
}

/** As bytes. What is not text or bytes already is JSON. */
export function asFiles(files) {
  const bytesOf = (content) =>
    Buffer.from(
      typeof content === 'string' || content instanceof Uint8Array
        ? content
        : JSON.stringify(content),
    );
  return Object.fromEntries(
    Object.entries(files)
      .filter(([, content]) => content)
      .map(([path, content]) => [path, bytesOf(content)]),
  );
}

/**
 * A sheet with the sprite "flag": 40 by 20 with a clear border of 10, red on the left and blue on
 * the right. It is stored trimmed and turned clockwise, beside green.
 */
export async function spriteSheet() {
  const files = {};
  for (const scale of SCALES) {
    const box = (...values) =>
      Object.fromEntries(
        values.map((value, at) => ['xywh'.slice(-values.length)[at], value * scale]),
      );
    const paint = (x, y) =>
      x < 80 * scale
        ? [0, 255, 0, 255]
        : [y < 20 * scale ? 255 : 0, 0, y < 20 * scale ? 0 : 255, 255];
    const flag = {
      frame: box(80, 0, 40, 20),
      rotated: true,
      trimmed: true,
      spriteSourceSize: box(10, 10, 40, 20),
      sourceSize: box(60, 40),
    };
    files[`assets/neutral/@${scale}x/sheet.png`] = await png(100 * scale, 40 * scale, paint);
    files[`assets/neutral/@${scale}x/sheet.json`] = { frames: { flag } };
  }
  return files;
}
