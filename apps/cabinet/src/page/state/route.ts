// What is on the screen lives in the address, so that Back, reloads and bookmarks work.
import { useEffect, useState } from 'preact/hooks';

export const VIEWS = ['files', 'duplicates', 'space', 'controls'] as const;
export type View = (typeof VIEWS)[number];

export type Settings = Record<string, string | undefined>;

export interface Route {
  view: View;
  settings: Settings;
}

/** What each view last showed, for coming back to it by its tab. */
const remembered = new Map<View, Settings>();

export function queryOf(settings: Settings): string {
  const set = Object.entries(settings).filter(([, value]) => value !== undefined);
  return new URLSearchParams(set as string[][]).toString();
}

function currentRoute(): Route {
  const [name, query] = location.hash.slice(1).split('?');
  const view = VIEWS.find((known) => known === name) ?? VIEWS[0];
  const settings = Object.fromEntries(new URLSearchParams(query));
  remembered.set(view, settings);
  return { view, settings };
}

function addressOf(view: View, settings: Settings): string {
  const query = queryOf(settings);
  return query === '' ? `#${view}` : `#${view}?${query}`;
}

export function goTo(view: View, settings = remembered.get(view) ?? {}): void {
  location.hash = addressOf(view, settings);
}

/** Changes the current view's settings, and leaves no step in the history. */
export function adjust(changes: Settings): void {
  const { view, settings } = currentRoute();
  location.replace(addressOf(view, { ...settings, ...changes }));
  // At once, or a field that shows a setting would be reset between two quick keys.
  dispatchEvent(new HashChangeEvent('hashchange'));
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const follow = (): void => setRoute(currentRoute());
    addEventListener('hashchange', follow);
    follow();
    return () => removeEventListener('hashchange', follow);
  }, []);
  return route;
}
