import { aBoolean, aString } from '@kit/internal';
import { aFactor, checkArgument, checkOptions } from '../errors.js';
import { JsonDocument } from '../format/document.js';
import { type Layout, loadDocument } from '../format/layout.js';
import { pngSize } from './png.js';
import type { Settings } from './settings.js';
import { type Atlas, readAtlas, spriteOf } from './sprites.js';
import type { Asset, Bundle, LanguageOption } from './types.js';

export const NEUTRAL = 'neutral';
export const SCALES = [1, 1.5, 2, 3, 4];

// A language's folder may hold its regions' folders.
const LAYOUT_PATH = /^((?:[^/]+\/)?[^/]+)\/([^/]+)\.json$/i;
const ASSET_PATH = /^((?:[^/]+\/)?[^/]+)\/@(\d(?:\.\d)?)x\/([^/]+)\.(png|json)$/i;

/** One of the bundle's files, as its path describes it. */
export interface Member {
  path: string;
  bytes: Uint8Array;
  /** Such as `neutral`, `fr` or `fr-ca`. */
  language: string;
  name: string;
}

export interface Image extends Member {
  scale: number;
}

/** Authors work on systems that ignore case, and macOS takes accents apart. */
export function fold(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/** `zh-Hant-TW` gives `zh-tw`, `zh` and `neutral`. */
function fallbacksOf(language = NEUTRAL): string[] {
  const [main, ...rest] = fold(language).split(/[-_.@]/);
  const region = rest.find((part) => /^([a-z]{2}|\d{3})$/.test(part));
  return [...(region ? [`${main}-${region}`] : []), main, NEUTRAL];
}

/** Those of the best language that has any. */
export function inLanguage<Found extends Member>(
  members: Found[] = [],
  language?: string,
): Found[] {
  const groups = fallbacksOf(language).map((one) =>
    members.filter((member) => member.language === one),
  );
  return groups.find((group) => group.length > 0) ?? [];
}

function addTo<Found extends Member>(index: Map<string, Found[]>, member: Found): void {
  index.set(fold(member.name), [...(index.get(fold(member.name)) ?? []), member]);
}

export class BundleContents implements Bundle {
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly settings: Settings;
  readonly context: JsonDocument | undefined;
  /** By folded name, in every language and at every scale. */
  readonly layouts = new Map<string, Member[]>();
  readonly images = new Map<string, Image[]>();
  /** Files in the folders of layouts and assets that are neither. */
  readonly strays: string[] = [];
  /** By the folded path of the image that each belongs to. */
  readonly #atlasFiles = new Map<string, Member>();
  readonly #atlases = new Map<Member, Atlas>();

  constructor(files: ReadonlyMap<string, Uint8Array>, settings: Settings) {
    this.files = files;
    this.settings = settings;
    for (const [path, bytes] of files) {
      if (settings.context !== undefined && fold(path) === fold(settings.context)) {
        this.context = new JsonDocument(bytes, path);
      } else {
        this.#index(path, bytes);
      }
    }
  }

  get version(): string | undefined {
    return this.settings.version;
  }

  get versionName(): string | undefined {
    return this.settings.versionName;
  }

  get defaultLayout(): string | undefined {
    return this.settings.defaultLayout;
  }

  layoutNames(options: LanguageOption = {}): string[] {
    checkOptions('layoutNames', options, { language: aString });
    const found = [...this.layouts.values()].flatMap((all) =>
      inLanguage(all, options.language).slice(0, 1),
    );
    return found.map(({ name }) => name).sort();
  }

  layout(name: string, options: LanguageOption & { strict?: boolean } = {}): Layout | undefined {
    checkArgument('the name', name, aString);
    checkOptions('layout', options, { language: aString, strict: aBoolean });
    const [found] = inLanguage(this.layouts.get(fold(name)), options.language);
    return (
      found &&
      loadDocument(new JsonDocument(found.bytes, found.path), this.context, options.strict ?? false)
    );
  }

  asset(name: string, options: LanguageOption & { pixelRatio?: number } = {}): Asset | undefined {
    checkArgument('the name', name, aString);
    checkOptions('asset', options, { language: aString, pixelRatio: aFactor });
    const { language, pixelRatio = 1 } = options;
    const [file, sprite] = name.split('/');
    const usable = (this.images.get(fold(file)) ?? []).flatMap((image) => {
      const asset = this.assetIn(image, sprite);
      return asset ? [{ ...image, asset }] : [];
    });
    const scales = inLanguage(usable, language).sort((a, b) => a.scale - b.scale);
    return (scales.find(({ scale }) => scale >= pixelRatio) ?? scales.at(-1))?.asset;
  }

  /** The whole of an image, or one sprite of it. */
  assetIn(image: Image, sprite: string | undefined): Asset | undefined {
    const { path, bytes, scale } = image;
    const size = pngSize(bytes);
    if (!size || sprite === undefined) {
      return size && { path, bytes, scale, ...size };
    }
    const frame = this.atlasOf(image)?.frames.get(sprite);
    return frame && { path, bytes, scale, ...spriteOf(frame, size) };
  }

  atlasOf(image: Image): Atlas | undefined {
    const file = this.#atlasFiles.get(fold(image.path));
    if (file && !this.#atlases.has(file)) {
      this.#atlases.set(file, readAtlas(file.path, file.bytes));
    }
    return file && this.#atlases.get(file);
  }

  #index(path: string, bytes: Uint8Array): void {
    const within = (folder: string | undefined): string | undefined => {
      const depth = folder ? folder.split('/').length : 0;
      const parts = path.split('/');
      const isInside =
        folder !== undefined && fold(parts.slice(0, depth).join('/')) === fold(folder);
      return isInside ? parts.slice(depth).join('/') : undefined;
    };
    const [inAssets, inLayouts] = [within(this.settings.assets), within(this.settings.layouts)];
    const memberOf = (folder: string, name: string): Member => ({
      path,
      bytes,
      name,
      language: fold(folder.replace(/.*\//, '')),
    });
    const [, assetFolder, scale, assetName, extension] = ASSET_PATH.exec(inAssets ?? '') ?? [];
    const [, layoutFolder, layoutName] = LAYOUT_PATH.exec(inLayouts ?? '') ?? [];
    if (assetName && fold(extension) === 'json') {
      this.#atlasFiles.set(fold(path).replace(/json$/, 'png'), memberOf(assetFolder, assetName));
    } else if (assetName && SCALES.includes(Number(scale))) {
      addTo(this.images, { ...memberOf(assetFolder, assetName), scale: Number(scale) });
    } else if (layoutName) {
      addTo(this.layouts, memberOf(layoutFolder, layoutName));
    } else if ((inAssets ?? inLayouts) !== undefined && path.includes('/')) {
      this.strays.push(path);
    }
  }
}
