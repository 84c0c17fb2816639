import { messageOf } from '@kit/internal';
import { TouchError } from '../errors.js';

async function loadSharp(): Promise<typeof import('sharp').default> {
  try {
    return (await import('sharp')).default;
  } catch (cause) {
    const message =
      'cannot optimise images without the package sharp: run "npm install sharp", or pack with --no-asset-optimization';
    throw new TouchError('MISSING_DEPENDENCY', message, { cause });
  }
}

/** The same picture in 256 colours, unless that is no smaller. */
export async function quantise(path: string, png: Uint8Array): Promise<Uint8Array> {
  const sharp = await loadSharp();
  try {
    const smaller = await sharp(png).png({ palette: true, effort: 8, dither: 0.5 }).toBuffer();
    return smaller.length < png.length ? smaller : png;
  } catch (cause) {
    throw new TouchError(
      'BAD_BUNDLE',
      `cannot optimise ${path}: ${messageOf(cause).split('\n')[0]}`,
      { cause },
    );
  }
}
