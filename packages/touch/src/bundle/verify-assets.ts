import { describeValue } from '@kit/internal';
import type { Diagnostic, Problem } from '../format/diagnostic.js';
import { didYouMean } from '../format/suggest.js';
import type { AssetUse } from './asset-uses.js';
import { type BundleContents, fold, type Image, inLanguage, SCALES } from './contents.js';
import { pngSize } from './png.js';
import type { Asset } from './types.js';

export function aboutFile(
  severity: Diagnostic['severity'],
  file: string | undefined,
  message: string,
): Diagnostic {
  return {
    severity,
    pointer: '',
    line: undefined,
    column: undefined,
    message,
    ...(file && { file }),
  };
}

const folderOf = (scale: number): string => `@${scale.toFixed(1)}x`;

function whyMissing(bundle: BundleContents, name: string, images: Image[]): string {
  const [file, sprite] = name.split('/');
  if (images.length > 0) {
    const frames = [...(bundle.atlasOf(images[0])?.frames.keys() ?? [])];
    const other =
      sprite === undefined
        ? 'Replace its file with a whole PNG'
        : `Add it to the frames of ${file}.json`;
    return didYouMean(sprite, frames) ?? other;
  }
  const names = [...bundle.images.values()].map(([image]) => image.name);
  const place = `${bundle.settings.assets ?? 'assets'}/neutral/@1.0x/${file}.png`;
  const setting =
    bundle.settings.assets === undefined ? ', and name that folder in the settings' : '';
  return didYouMean(file, names) ?? `Add ${place} and its other four scales${setting}`;
}

/** What is wrong with one use of an image, by a layout in `language`. */
export function useProblems(
  bundle: BundleContents,
  { name, pointer, limit }: AssetUse,
  language: string,
): Problem[] {
  const [file, sprite] = name.split('/');
  const images = bundle.images.get(fold(file)) ?? [];
  const own = inLanguage(images, language);
  if (own.length === 0 || own.some((image) => !bundle.assetIn(image, sprite))) {
    return [
      {
        pointer,
        problem: `missing asset ${describeValue(name)}`,
        fix: whyMissing(bundle, name, own),
      },
    ];
  }
  const problems: Problem[] = [];
  if (own[0].name.normalize() !== file.normalize()) {
    const problem = `${describeValue(file)} differs in case from its file`;
    problems.push({
      pointer,
      problem,
      fix: `Write ${describeValue(own[0].name)}`,
      isWarning: true,
    });
  }
  const isOversize = ({ width, height, scale }: Asset): boolean =>
    Math.max(width, height) > Math.ceil(limit * scale);
  const large = images.flatMap((image) => bundle.assetIn(image, sprite) ?? []).find(isOversize);
  if (large) {
    const most = Math.ceil(limit * large.scale);
    const problem = `oversize asset ${describeValue(name)}: in ${large.path} it is ${large.width}x${large.height}`;
    problems.push({ pointer, problem, fix: `Here it may be ${most}x${most} at that scale` });
  }
  return problems;
}

function fileProblems(bundle: BundleContents, image: Image): Diagnostic[] {
  if (!pngSize(image.bytes)) {
    return [aboutFile('error', image.path, 'it is not a PNG, or is cut short. Export it again')];
  }
  const { frames = new Map(), diagnostics = [] } = bundle.atlasOf(image) ?? {};
  const outside = [...frames.keys()].filter((name) => {
    const { source, sheetWidth, sheetHeight } = (bundle.assetIn(image, name) as Required<Asset>)
      .sprite;
    return (
      Math.min(source.x, source.y) < 0 ||
      source.x + source.width > sheetWidth ||
      source.y + source.height > sheetHeight
    );
  });
  return [
    ...diagnostics,
    ...outside.map((name) =>
      aboutFile(
        'error',
        image.path,
        `the sprite "${name}" lies outside it. Export the sheet again`,
      ),
    ),
  ];
}

/** Of one image in one language. */
function scaleProblems(bundle: BundleContents, set: Image[]): Diagnostic[] {
  const [first] = set;
  const missing = SCALES.filter((scale) => !set.some((image) => image.scale === scale)).map(
    folderOf,
  );
  const message = `missing scales of ${describeValue(first.name)}: ${missing.join(', ')}. Add it at all five`;
  const diagnostics = missing.length > 0 ? [aboutFile('error', first.path, message)] : [];
  const base = set.find(({ scale }) => scale === 1);
  const sprites = base ? [...(bundle.atlasOf(base)?.frames.keys() ?? [undefined])] : [];
  for (const image of set) {
    for (const sprite of sprites) {
      const [small, large] = [bundle.assetIn(base as Image, sprite), bundle.assetIn(image, sprite)];
      const sides = (['width', 'height'] as const).map(
        (side) => (small?.[side] ?? 0) * image.scale,
      );
      if (
        small &&
        large &&
        (Math.abs(large.width - sides[0]) > 1 || Math.abs(large.height - sides[1]) > 1)
      ) {
        const what = sprite === undefined ? 'it' : `the sprite "${sprite}"`;
        const sizes = `${large.width}x${large.height}, not ${image.scale} times its size at @1.0x`;
        diagnostics.push(
          aboutFile(
            'error',
            image.path,
            `${what} is ${sizes}. Make it ${sides.map(Math.round).join('x')}`,
          ),
        );
      }
    }
  }
  return diagnostics;
}

/** `used` has the folded names of the files that layouts show. */
export function imageDiagnostics(bundle: BundleContents, used: Set<string>): Diagnostic[] {
  return [...bundle.images].flatMap(([name, images]) => {
    const languages = [...new Set(images.map(({ language }) => language))];
    const unused = `unused asset ${describeValue(images[0].name)}. Remove it, or list it in allowedStateValues`;
    return [
      ...images.flatMap((image) => fileProblems(bundle, image)),
      ...languages.flatMap((one) =>
        scaleProblems(
          bundle,
          images.filter(({ language }) => language === one),
        ),
      ),
      ...(used.has(name) ? [] : [aboutFile('warning', images[0].path, unused)]),
    ];
  });
}
