import type { Asset, Bundle } from '../bundle/types.js';
import type { Shape } from './svg.js';

export interface ImageSources {
  bundle: Bundle | undefined;
  language: string | undefined;
  assets: ((name: string) => string | undefined) | undefined;
}

function centred(width: number, height: number): Record<string, number> {
  return { x: -width / 2, y: -height / 2, width, height };
}

/** Draws a layout's assets, each at the scale that suits the screen. */
export class Images {
  readonly #sources: ImageSources;
  /** By the file's path. */
  readonly #urls = new Map<string, string>();
  readonly #assets = new Map<string, Asset | undefined>();

  constructor(sources: ImageSources) {
    this.#sources = sources;
  }

  /** Centred, in dp, and no larger than `limit`. `undefined` if there is no such asset. */
  shape(name: string, limit: number, pixelRatio: number): Shape | undefined {
    const href = this.#sources.assets?.(name);
    if (href) {
      return ['image', { href, ...centred(limit, limit) }];
    }
    const asset = this.#find(name, pixelRatio);
    if (!asset) {
      return undefined;
    }
    const { width, height, sprite } = asset;
    const perPixel = Math.min(1 / asset.scale, limit / Math.max(width, height));
    const file = { href: this.#urlOf(asset) };
    if (!sprite) {
      return ['image', { ...file, ...centred(width * perPixel, height * perPixel) }];
    }
    const { source, target, isRotated } = sprite;
    const turn = isRotated ? `translate(0 ${target.height}) rotate(-90)` : '';
    const transform = `scale(${perPixel}) translate(${target.x - width / 2} ${target.y - height / 2}) ${turn}`;
    const cut = {
      width: source.width,
      height: source.height,
      viewBox: `${source.x} ${source.y} ${source.width} ${source.height}`,
    };
    const sheet: Shape = [
      'image',
      { ...file, width: sprite.sheetWidth, height: sprite.sheetHeight },
    ];
    return ['g', { transform }, [['svg', cut, [sheet]]]];
  }

  close(): void {
    for (const url of this.#urls.values()) {
      URL.revokeObjectURL(url);
    }
  }

  #find(name: string, pixelRatio: number): Asset | undefined {
    const { bundle, language } = this.#sources;
    // Scales come in halves.
    const ratio = Math.ceil(pixelRatio * 2) / 2;
    const key = `${ratio} ${name}`;
    if (!this.#assets.has(key)) {
      this.#assets.set(key, bundle?.asset(name, { language, pixelRatio: ratio }));
    }
    return this.#assets.get(key);
  }

  #urlOf({ path, bytes }: Asset): string {
    const url =
      this.#urls.get(path) ??
      URL.createObjectURL(new Blob([bytes as BlobPart], { type: 'image/png' }));
    this.#urls.set(path, url);
    return url;
  }
}
