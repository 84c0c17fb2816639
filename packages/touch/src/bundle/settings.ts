import { type Diagnostic, refuseErrors } from '../format/diagnostic.js';
import { JsonDocument } from '../format/document.js';
import { valueAt } from '../format/pointer.js';
import { anything, choice, list, object, problemsOf, type Rule, text } from '../format/rules.js';
import { badBundle } from './zip.js';

export const MANIFEST = 'takxmanifest.json';
export const CONFIG = 'takxconfig.json';

/** What a manifest or a takxconfig.json says. Paths are relative to it. */
export interface Settings {
  layouts: string;
  assets: string | undefined;
  context: string | undefined;
  defaultLayout: string | undefined;
  version: string | undefined;
  versionName: string | undefined;
  /** `undefined` means all that are found. */
  languages: string[] | undefined;
  diagnostics: Diagnostic[];
}

/** The form of a bundle's version. */
export const FOUR_NUMBERS = /^\d+\.\d+\.\d+\.\d+$/;

/** The languages that Microsoft's client has, each with its regions. */
const LANGUAGES = `ar-SA cs-CZ da-DK de-DE el-GR en-US en-GB es-ES es-MX fi-FI fil-PH fr-FR he-IL hu-HU
  id-ID it-IT ja-JP ko-KR ms-MY nb-NO nl-NL pl-PL pt-BR pt-PT ru-RU sk-SK sv-SE th-TH tr-TR vi-VN
  zh-CN zh-TW`;

const path = text(
  'a relative path with forward slashes, and %20 for a space',
  /^(?:[\w.~!$&'()*+,;=:@/?#"-]|%[\da-f]{2})*$/i,
);

export function configRule(): Rule {
  const languages = LANGUAGES.split(/\s+/).flatMap((tag) => [tag.split('-')[0], tag]);
  return object(CONFIG, {
    $schema: text(),
    'layouts!': object('layouts', { 'path!': path, default: text() }),
    assets: object('assets', { 'path!': path }),
    context: object('context', { 'path!': path }),
    languages: list(choice('language', [...new Set(languages)])),
    'version!': text('four numbers such as 1.0.0.0', FOUR_NUMBERS),
    versionName: text(),
  });
}

/** Before version 2 a manifest had no version of the bundle, and could hold anything else. */
export function manifestRule(isOld: boolean): Rule {
  const fields = { 'layouts!': text(), assets: text(), contextFile: path, defaultLayout: text() };
  const version = text('four numbers such as 1.0.0.0', /\d\.\d+\.\d+\.\d/);
  return isOld
    ? object('the manifest', fields, () => anything)
    : object('the manifest', {
        ...fields,
        $schema: text(),
        'version!': version,
        versionName: text(),
      });
}

const POINTERS = {
  [MANIFEST]: {
    layouts: '/layouts',
    assets: '/assets',
    context: '/contextFile',
    defaultLayout: '/defaultLayout',
  },
  [CONFIG]: {
    layouts: '/layouts/path',
    assets: '/assets/path',
    context: '/context/path',
    defaultLayout: '/layouts/default',
  },
};

/** Without `./`, backslashes or a last slash. */
function tidy(path: string): string {
  const parts = path.replace(/%20/g, ' ').split(/[/\\]/);
  const root = parts[0] === '' && parts.length > 1 ? '/' : '';
  return root + parts.filter((part) => part !== '' && part !== '.').join('/');
}

/** It throws only if the layouts cannot be found. Other problems wait for `verify`. */
export function readSettings(name: typeof MANIFEST | typeof CONFIG, bytes: Uint8Array): Settings {
  const document = new JsonDocument(bytes, name);
  const { value } = document;
  const textAt = (pointer: string): string | undefined => {
    const found = valueAt(value, pointer);
    return typeof found === 'string' ? found : undefined;
  };
  const pathAt = (pointer: string): string | undefined => textAt(pointer)?.replace(/.*/s, tidy);
  const isOld = !/\/v?2/.test(textAt('/$schema') ?? '');
  const rule = name === CONFIG ? configRule() : manifestRule(isOld);
  const diagnostics = document.check((file) => problemsOf(rule, file));
  const pointers = POINTERS[name];
  const layouts = pathAt(pointers.layouts);
  if (layouts === undefined) {
    refuseErrors('BAD_BUNDLE', 'bundle', diagnostics);
    throw badBundle(`${name} names no folder of layouts`);
  }
  const languages = valueAt(value, '/languages');
  return {
    layouts,
    assets: pathAt(pointers.assets),
    context: pathAt(pointers.context),
    defaultLayout: textAt(pointers.defaultLayout),
    version: textAt('/version'),
    versionName: textAt('/versionName'),
    languages: Array.isArray(languages) ? languages.map(String) : undefined,
    diagnostics,
  };
}

/** For a folder that has neither file. */
export function usualSettings(hasContext: boolean): Settings {
  return {
    layouts: 'layouts',
    assets: 'assets',
    context: hasContext ? 'context.json' : undefined,
    defaultLayout: undefined,
    version: undefined,
    versionName: undefined,
    languages: undefined,
    diagnostics: [],
  };
}

export function leadsOutside(path: string): boolean {
  return /^\/|^[a-z]:|(^|\/)\.\.(\/|$)/i.test(path);
}
