import { describeValue, isRecord } from '@kit/internal';
import type { Bundle } from '../bundle/types.js';
import { TouchError } from '../errors.js';
import type { Layout, LoadedLayout } from '../format/layout.js';
import { suggest } from '../format/suggest.js';
import type { State } from '../format/types.js';
import type { Controls, StateChanges } from './controller-types.js';

export function isBundle(value: unknown): value is Bundle {
  return typeof (value as Partial<Bundle> | null)?.layoutNames === 'function';
}

/** By its shape, so that the engine does not bring the loader into a page. */
function loaded(layout: Layout): LoadedLayout {
  if (typeof (layout as Partial<LoadedLayout> | null)?.withState !== 'function') {
    const message = `expected what loadLayout gives, got ${describeValue(layout)}`;
    throw new TouchError('INVALID_ARGUMENT', message);
  }
  return layout as LoadedLayout;
}

function badState(reason: string): TouchError {
  return new TouchError('BAD_STATE', `cannot update the state: ${reason}`);
}

function entriesOf(changes: StateChanges): [string, unknown][] {
  if (isRecord(changes)) {
    return Object.entries(changes);
  }
  if (!Array.isArray(changes)) {
    throw badState(`expected an object or an array, got ${describeValue(changes)}`);
  }
  return changes.map((change) => {
    if (typeof change?.path !== 'string' || (change.op ?? 'replace') !== 'replace') {
      throw badState('each change must be { path: "/name", value }, and can only replace');
    }
    return [change.path.replace(/^\//, ''), change.value];
  });
}

/** A controller's layouts, under the game's state. It does not change: each method gives another. */
export class Library {
  private constructor(
    readonly current: LoadedLayout,
    readonly currentName: string | undefined,
    /** By name in lower case. */
    readonly named: ReadonlyMap<string, { name: string; layout: LoadedLayout }>,
    readonly changes: State,
  ) {}

  static of(
    controls: Controls,
    others: Record<string, Layout>,
    language: string | undefined,
  ): Library {
    const fromBundle = isBundle(controls)
      ? controls
          .layoutNames({ language })
          .map((name) => [name, controls.layout(name, { language }) as Layout] as const)
      : [];
    const named = new Map(
      [...fromBundle, ...Object.entries(others)].map(([name, layout]) => [
        name.toLowerCase(),
        { name, layout: loaded(layout) },
      ]),
    );
    if (!isBundle(controls)) {
      return new Library(loaded(controls), undefined, named, {});
    }
    const [first] = named.values();
    const chosen = named.get(controls.defaultLayout?.toLowerCase() ?? '') ?? first;
    if (!chosen) {
      throw new TouchError(
        'BAD_BUNDLE',
        'the bundle has no layout for this language, and no neutral one',
      );
    }
    return new Library(chosen.layout, chosen.name, named, {});
  }

  get state(): State {
    const states = [...this.named.values()].map(({ layout }) => layout.state);
    return Object.fromEntries([...states, this.current.state].flatMap(Object.entries));
  }

  showing(layout: string | Layout): Library | undefined {
    if (typeof layout !== 'string') {
      return new Library(
        loaded(layout).withState(this.changes),
        undefined,
        this.named,
        this.changes,
      );
    }
    const found = this.named.get(layout.toLowerCase());
    return found && new Library(found.layout, found.name, this.named, this.changes);
  }

  /** Every layout must be able to take the changes, so that any can be shown later. */
  changed(changes: StateChanges): Library {
    const { state } = this;
    const entries = entriesOf(changes);
    for (const [name, value] of entries) {
      if (!Object.hasOwn(state, name)) {
        throw badState(
          `it has no ${describeValue(name)}. ${suggest(name, Object.keys(state), 'Add it to the context')}`,
        );
      }
      if (typeof value !== 'string' && typeof value !== 'boolean' && !Number.isFinite(value)) {
        throw badState(
          `${name} must be a string, a finite number or a boolean, got ${describeValue(value)}`,
        );
      }
    }
    const values = Object.fromEntries(entries) as State;
    const named = new Map(
      [...this.named].map(([key, one]) => [key, { ...one, layout: one.layout.withState(values) }]),
    );
    const current =
      named.get(this.currentName?.toLowerCase() as string)?.layout ??
      this.current.withState(values);
    return new Library(current, this.currentName, named, { ...this.changes, ...values });
  }
}
