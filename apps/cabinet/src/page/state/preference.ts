import { useState } from 'preact/hooks';

/** A choice that lasts between visits, where the browser allows storage. */
export function usePreference(name: string): [string | null, (value: string) => void] {
  const key = `cabinet.${name}`;
  const [value, setValue] = useState(() => {
    try {
      return localStorage.getItem(key);
    } catch {
      return null;
    }
  });

  function choose(chosen: string): void {
    setValue(chosen);
    try {
      localStorage.setItem(key, chosen);
    } catch {
      // It then lasts until the page is closed.
    }
  }

  return [value, choose];
}
