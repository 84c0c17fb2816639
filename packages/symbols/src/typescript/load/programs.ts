import { dirname } from 'node:path';
import type TS from 'typescript';
import { isInside, portablePath } from '../../files.js';
import { ts, withinStack } from '../compiler.js';
import { BuiltPaths } from './built-paths.js';
import type { Config } from './config.js';
import type { Disk } from './disk.js';
import type { Manifests } from './manifest.js';

/** The options that change how a file is parsed or bound, so that it cannot be shared. */
const BINDING_OPTIONS = [
  'target',
  'module',
  'moduleResolution',
  'moduleDetection',
  'jsx',
  'jsxImportSource',
  'strict',
  'alwaysStrict',
  'importHelpers',
];

/** Makes a program for each config. They share the files that they have in common. */
export class Programs {
  readonly #parsed = new Map<string, TS.SourceFile>();
  readonly #roots: Set<string>;
  readonly #packages: BuiltPaths[];

  constructor(
    configs: Config[],
    private readonly disk: Disk,
    private readonly manifests: Manifests,
  ) {
    this.#roots = new Set(configs.flatMap(({ parsed }) => parsed.fileNames));
    this.#packages = configs.map((config) => {
      const folder = manifests.nearest(config.folder)?.folder ?? config.folder;
      return new BuiltPaths(folder, config, config.parsed.fileNames);
    });
  }

  /** `texts` stands in for the disk, for the files that it has. */
  create(config: Config, texts: ReadonlyMap<string, string> = new Map()): TS.Program {
    const { fileNames, projectReferences } = config.parsed;
    const options = { ...config.parsed.options, noEmit: true };
    const host = ts.createCompilerHost(options);
    const settings = JSON.stringify(BINDING_OPTIONS.map((name) => config.parsed.options[name]));
    host.getCurrentDirectory = () => config.folder;
    host.readFile = this.disk.read;
    host.getSourceFile = (name, format) => {
      const text = texts.get(name) ?? this.disk.read(name);
      return text === undefined ? undefined : this.#parse(name, text, format, settings);
    };
    // A referenced project is read from its sources, so it need not have been built.
    Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true });
    this.#resolveToSources(host, options);
    return ts.createProgram({ rootNames: fileNames, options, projectReferences, host });
  }

  #parse(
    name: string,
    text: string,
    format: TS.ScriptTarget | TS.CreateSourceFileOptions,
    settings: string,
  ): TS.SourceFile {
    const given = typeof format === 'object' ? format : { languageVersion: format };
    const key = `${settings} ${given.impliedNodeFormat} ${name}`;
    const known = this.#parsed.get(key);
    if (known?.text === text) {
      return known;
    }
    const isLibrary = !this.#roots.has(name) && /\.d\.[cm]?ts$/.test(name);
    const jsDocParsingMode = isLibrary ? ts.JSDocParsingMode?.ParseForTypeErrors : undefined;
    const file = withinStack(name, () =>
      ts.createSourceFile(name, text, { ...given, jsDocParsingMode }),
    );
    if (!known) {
      this.#parsed.set(key, file);
    }
    return file;
  }

  /** An import of a loaded package leads to its source, and not to its built declarations. */
  #resolveToSources(host: TS.CompilerHost, options: TS.CompilerOptions): void {
    const folder = host.getCurrentDirectory();
    const cache = ts.createModuleResolutionCache(folder, host.getCanonicalFileName, options);
    host.getModuleResolutionCache = () => cache;
    host.resolveModuleNameLiterals = (literals, from, redirect, _options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(
          file,
          literal,
          redirect?.commandLine.options ?? options,
        );
        const found = ts.resolveModuleName(
          literal.text,
          from,
          options,
          host,
          cache,
          redirect,
          mode,
        );
        const source = found.resolvedModule && this.#sourceOf(found.resolvedModule);
        if (!source) {
          return found;
        }
        const extension = source.slice(source.lastIndexOf('.'));
        return { ...found, resolvedModule: { resolvedFileName: source, extension } };
      });
  }

  #sourceOf({ resolvedFileName: built, extension }: TS.ResolvedModuleFull): string | undefined {
    if (!extension.startsWith('.d.') || this.#roots.has(built)) {
      return undefined;
    }
    for (const paths of this.#packages) {
      const isItsOwn =
        isInside(paths.folder, built) &&
        this.manifests.nearest(dirname(built))?.folder === paths.folder;
      const sources = isItsOwn ? paths.sourcesOf(portablePath(paths.folder, built)) : [];
      const source = sources.find((file) => /(?<!\.d)\.[cm]?tsx?$/.test(file));
      if (source) {
        return source;
      }
    }
    return undefined;
  }
}
