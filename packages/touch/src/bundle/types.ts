import type { Layout } from '../format/layout.js';

/** Chooses among a bundle's languages. */
export interface LanguageOption {
  /** Such as `fr-CA`. Each file is looked for in `fr/fr-CA`, then `fr`, then `neutral`. */
  language?: string;
}

/** A corner and a size. */
export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** An image to draw. Its lengths are in its own pixels, of which `scale` make a dp. */
export interface Asset {
  /** Of its PNG file, within the bundle. */
  path: string;
  bytes: Uint8Array;
  scale: number;
  width: number;
  height: number;
  /** For one of several images in the file. */
  sprite?: {
    sheetWidth: number;
    sheetHeight: number;
    /** The part of the file that it fills. */
    source: Rectangle;
    /** Where that goes, within `width` and `height`. */
    target: Rectangle;
    /** The file has it turned a quarter clockwise. */
    isRotated: boolean;
  };
}

/** Layouts, their context and their images, from a folder or a .takx file. */
export interface Bundle {
  /** Four numbers, such as `1.0.0.0`. */
  readonly version: string | undefined;
  readonly versionName: string | undefined;
  readonly defaultLayout: string | undefined;
  /** By path, with forward slashes. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  layoutNames(options?: LanguageOption): string[];
  /** Loads it with the bundle's context. The case of the name does not matter. */
  layout(name: string, options?: LanguageOption & { strict?: boolean }): Layout | undefined;
  /** At the least scale that is not below `pixelRatio`, or else the largest. */
  asset(name: string, options?: LanguageOption & { pixelRatio?: number }): Asset | undefined;
}
