import { aBoolean, describeValue } from '@kit/internal';
import { checkOptions, TouchError } from '../errors.js';
import { type Diagnostic, refuseErrors } from './diagnostic.js';
import { aSource, JsonDocument, type JsonSource } from './document.js';
import { versionName } from './grammar/dialect.js';
import { type Resolved, resolve } from './resolve.js';
import type { LayoutContent, Palettes, State } from './types.js';
import {
  asWarnings,
  contextProblems,
  examine,
  type Findings,
  stateOf,
  withState,
} from './validate.js';

/** A layout that is ready to run. It does not change. */
export interface Layout {
  /** Such as `3.4.1`. */
  readonly version: string;
  /** With references replaced, old forms brought up to date, and what cannot run left out. */
  readonly content: LayoutContent;
  /** The layout's palettes over the context's. */
  readonly colors: Required<Palettes>;
  readonly state: State;
  /** All that lenient loading got round. */
  readonly warnings: readonly Diagnostic[];
}

/** The options of `validateLayout`. */
export interface ValidateOptions {
  /** The context file that references to another file lead to. */
  context?: JsonSource;
}

/** The options of `loadLayout`. */
export interface LoadOptions extends ValidateOptions {
  /** Refuse what the official schema refuses, and references that lead nowhere. */
  strict?: boolean;
}

export class LoadedLayout implements Layout {
  readonly version: string;
  readonly content: LayoutContent;
  readonly colors: Required<Palettes>;
  readonly state: State;
  readonly warnings: readonly Diagnostic[];
  readonly #files: { layout: unknown; context: unknown };
  readonly #resolved: Resolved;

  constructor(
    files: { layout: unknown; context: unknown },
    resolved: Resolved,
    { version, warnings }: Pick<Layout, 'version' | 'warnings'>,
  ) {
    this.version = version;
    this.content = resolved.content;
    this.colors = resolved.colors;
    this.state = Object.freeze(stateOf(files.context));
    this.warnings = warnings;
    this.#files = files;
    this.#resolved = resolved;
  }

  /** Takes the names that its own state has. Throws if the result would lose something. */
  withState(changes: State): LoadedLayout {
    const own = Object.entries(changes).filter(([name]) => Object.hasOwn(this.state, name));
    const { layout } = this.#files;
    const context = withState(this.#files.context, Object.fromEntries(own));
    const { expander, dropped } = this.#resolved;
    const matters = own.some(
      ([name, value]) => expander.stateNames.has(name) && value !== this.state[name],
    );
    const resolved = matters ? resolve(layout, context) : this.#resolved;
    const fresh = resolved.dropped.find(
      ({ pointer }) => !dropped.some((old) => old.pointer === pointer),
    );
    if (fresh) {
      const values = own.map(([name, value]) => `${name} to ${describeValue(value)}`).join(', ');
      const message = `cannot set ${values}: at ${fresh.pointer}, ${fresh.problem}. ${fresh.fix}`;
      throw new TouchError('BAD_STATE', message);
    }
    return new LoadedLayout({ layout, context }, resolved, this);
  }
}

export function contextDiagnostics(context: JsonDocument | undefined): Diagnostic[] {
  return context?.check(contextProblems) ?? [];
}

function inspect(
  layout: JsonDocument,
  context: JsonDocument | undefined,
  triesAllowedValues: boolean,
): { findings?: Findings; diagnostics: Diagnostic[] } {
  const findings =
    layout.value === undefined
      ? undefined
      : examine(layout.value, context?.value, triesAllowedValues);
  const problems = findings ? [...findings.problems, ...asWarnings(findings.senseless)] : [];
  return {
    findings,
    diagnostics: [...layout.problems, ...layout.locate(problems), ...contextDiagnostics(context)],
  };
}

export function loadDocument(
  layout: JsonDocument,
  context: JsonDocument | undefined,
  strict: boolean,
): LoadedLayout {
  const { findings, diagnostics } = inspect(layout, context, false);
  const resolved = findings?.variants[0];
  if (!findings || !resolved || strict) {
    refuseErrors('BAD_LAYOUT', 'layout', diagnostics);
  }
  if (context && context.value === undefined) {
    refuseErrors('BAD_LAYOUT', 'context', context.problems);
  }
  const { version, variants } = findings as Findings;
  if (strict) {
    const unresolved = layout.locate(variants[0].expander.problems);
    refuseErrors(
      'BAD_LAYOUT',
      'layout',
      unresolved.map((one) => ({ ...one, severity: 'error' })),
    );
  }
  return new LoadedLayout({ layout: layout.value, context: context?.value }, variants[0], {
    version: versionName(version),
    warnings: diagnostics.map((one) => ({ ...one, severity: 'warning' })),
  });
}

function contextOf({ context }: ValidateOptions): JsonDocument | undefined {
  return context === undefined ? undefined : new JsonDocument(context, 'context');
}

/** All that is wrong with a layout, under its context's state and under each allowed value. */
export function validateLayout(source: JsonSource, options: ValidateOptions = {}): Diagnostic[] {
  checkOptions('validateLayout', options, { context: aSource });
  return inspect(new JsonDocument(source), contextOf(options), true).diagnostics;
}

/** Every fault in a context file. None means that it is valid. */
export function validateContext(source: JsonSource): Diagnostic[] {
  return contextDiagnostics(new JsonDocument(source));
}

/** Unless `strict`, it throws only for what is not a layout at all, and for a cycle of references. */
export function loadLayout(source: JsonSource, options: LoadOptions = {}): Layout {
  checkOptions('loadLayout', options, { context: aSource, strict: aBoolean });
  return loadDocument(new JsonDocument(source), contextOf(options), options.strict ?? false);
}
