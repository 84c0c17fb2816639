import { posix } from 'node:path';
import type TS from 'typescript';
import type { CodeSymbol } from '../../table/symbol.js';
import { ts, withinStack } from '../compiler.js';
import { fitsStars, withoutExtension } from '../load/built-paths.js';
import type { Binder } from '../scan/binder.js';
import { isDeclaration } from '../scan/declarations.js';
import { forEachNode, isDecorated, isJavaScript, isModuleSpecifier, loadedBy } from '../syntax.js';
import type { Workspace } from '../workspace.js';
import { Exposure } from './exposure.js';
import { Flows } from './flows.js';
import { extendsLibrary, isAmbientScope, isClassMember, isKeptByItsForm } from './forms.js';
import { Losses, Views } from './views.js';

/** The language calls these itself. */
const CALLED_IMPLICITLY = [
  'toString',
  'toLocaleString',
  'valueOf',
  'toJSON',
  'then',
  'next',
  'return',
  'throw',
];
const JSX_PRAGMA = /@jsx(?:Frag)?\s+([\w$]+)/g;

/** What the projects have in common while their kept symbols are gathered. */
interface Gathering {
  kept: Set<CodeSymbol>;
  losses: Losses;
  /** The names that code may use for a member without saying whose it is. */
  looseNames: Set<string>;
  /** Members of classes and enumerations. */
  members: CodeSymbol[];
  /** Files whose exports may all be used, as paths with stars and no extension. */
  loadedPaths: Set<string>;
  jsxFactories: Set<string>;
}

function staticShape(node: TS.Node): string | undefined {
  if (ts.isTemplateExpression(node)) {
    return [node.head, ...node.templateSpans.map((span) => span.literal)]
      .map(({ text }) => text)
      .join('*');
  }
  if (!ts.isStringLiteralLike(node)) {
    return undefined;
  }
  return ts.isBinaryExpression(node.parent) ? `${node.text}*` : node.text;
}

class ProjectSurvey {
  readonly exposure: Exposure;
  readonly #flows: Flows;

  constructor(
    private readonly binder: Binder,
    private readonly all: Gathering,
  ) {
    this.exposure = new Exposure(binder, all.kept);
    this.#flows = new Flows(binder, this.exposure, new Views(binder, this.exposure, all.losses));
  }

  survey(file: TS.SourceFile): void {
    for (const [, name] of file.text.matchAll(JSX_PRAGMA)) {
      this.all.jsxFactories.add(name);
    }
    forEachNode(file, (node) => {
      if (ts.isSourceFile(node) || ts.isModuleDeclaration(node)) {
        if (isAmbientScope(node, this.binder)) {
          this.exposeAll(node);
        }
      }
      this.#declaration(node);
      this.#looseUse(node, file);
      this.#flows.visit(node);
    });
  }

  /** For a script, which has no exports, that is all that it declares. */
  exposeAll(scope: TS.SourceFile | TS.ModuleDeclaration): void {
    const { checker } = this.binder;
    const module = ts.isSourceFile(scope) ? this.binder.compilerSymbolOf(scope) : undefined;
    if (module) {
      this.exposure.exposeSymbol(checker.getSymbolAtLocation(scope) ?? module);
      return;
    }
    forEachNode(scope, (node) => {
      if (this.binder.declaredBy(node)?.isLocal === false) {
        this.exposure.exposeSymbol(this.binder.compilerSymbolOf(node));
      }
    });
  }

  #declaration(node: TS.Node): void {
    const symbol = isDeclaration(node) ? this.binder.declaredBy(node) : undefined;
    if (!symbol) {
      return;
    }
    if (isKeptByItsForm(node, symbol)) {
      this.all.kept.add(symbol);
    } else if (isClassMember(node)) {
      this.all.members.push(symbol);
    }
    const isTagged = !symbol.isLocal && ts.getJSDocPublicTag(node) !== undefined;
    if (isTagged || isDecorated(node) || symbol.name === 'JSX') {
      this.exposure.exposeSymbol(this.binder.compilerSymbolOf(node));
    }
    if (ts.isClassDeclaration(node) && extendsLibrary(symbol)) {
      this.exposure.exposeMembers(this.binder.compilerSymbolOf(node) as TS.Symbol);
    }
  }

  #looseUse(node: TS.Node, file: TS.SourceFile): void {
    const { checker } = this.binder;
    const { looseNames, loadedPaths } = this.all;
    if (ts.isPropertyAccessExpression(node)) {
      const symbols = this.binder.symbolsOf(checker.getSymbolAtLocation(node.name));
      if (symbols.length === 0 || symbols.some(isStructural)) {
        looseNames.add(node.name.text);
      }
    } else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
      looseNames.add((node.propertyName ?? node.name).getText());
    }
    const loaded = loadedBy(node) ?? importedAsType(node);
    if (loaded) {
      this.exposure.exposeSymbol(checker.getSymbolAtLocation(loaded));
    }
    const shape = isModuleSpecifier(node) && !loadedBy(node.parent) ? undefined : staticShape(node);
    if (shape !== undefined) {
      looseNames.add(shape);
      if (/^\.\.?\/./.test(shape)) {
        const path = posix.join(posix.dirname(file.fileName), withoutExtension(shape));
        loadedPaths.add(path.replaceAll('**/', '*'));
      }
    }
  }
}

/** `typeof import('x')`, which is how a module is typed when something else loads it. */
function importedAsType(node: TS.Node): TS.Node | undefined {
  const isWhole = ts.isImportTypeNode(node) && !node.qualifier;
  return isWhole ? (node.argument as TS.LiteralTypeNode).literal : undefined;
}

/** A member of a project's interface or literal type, which any class may happen to fit. */
function isStructural({ isExternal, parent, kind }: CodeSymbol): boolean {
  const isMember = kind === 'method' || kind === 'property' || kind === 'accessor';
  return isMember && !isExternal && parent?.kind !== 'class';
}

/** The symbols that may be used although no reference says so. When in doubt, it keeps. */
export function findKept(workspace: Workspace, entries: Set<string>): Set<CodeSymbol> {
  const factories = workspace.projects.flatMap(({ config: { parsed } }) =>
    [parsed.options.jsxFactory, parsed.options.jsxFragmentFactory].flatMap(
      (name) => name?.split('.') ?? [],
    ),
  );
  const all: Gathering = {
    kept: new Set(),
    losses: new Losses(),
    looseNames: new Set(CALLED_IMPLICITLY),
    members: [],
    loadedPaths: new Set(),
    jsxFactories: new Set(factories),
  };
  const surveys = workspace.projects.map((project) => {
    const survey = new ProjectSurvey(workspace.binderOf(project), all);
    for (const file of project.files) {
      withinStack(file.fileName, () => survey.survey(file));
    }
    return { project, survey };
  });
  const starred = [...all.loadedPaths].filter((path) => path.includes('*'));
  for (const { project, survey } of surveys) {
    for (const file of project.files) {
      const stem = withoutExtension(file.fileName);
      const isLoaded = all.loadedPaths.has(stem) || starred.some((path) => fitsStars(path, stem));
      const isCommonJs =
        isJavaScript(file) && !ts.isExternalModule(file) && /\bexports\b/.test(file.text);
      if (isLoaded || isCommonJs || entries.has(file.fileName) || file.fileName.endsWith('.json')) {
        survey.exposeAll(file);
      }
    }
    survey.exposure.settle();
  }
  const named = all.members.filter(({ name }) => all.looseNames.has(name));
  const jsx = [...all.jsxFactories].flatMap((name) => workspace.table.findAll(name));
  return new Set([...all.kept, ...named, ...jsx]);
}
