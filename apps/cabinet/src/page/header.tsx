import { ChartPie, Copy, Files, Gamepad2, type IconNode, Joystick, Moon, Sun } from 'lucide';
import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { formatBytes, formatCount } from '../format.js';
import type { Summary } from '../server/answers.js';
import { usePreference } from './state/preference.js';
import { goTo, VIEWS, type View } from './state/route.js';
import { Icon, IconButton } from './widgets/icon.js';

const TABS: Record<View, { label: string; shape: IconNode }> = {
  files: { label: 'Files', shape: Files },
  duplicates: { label: 'Duplicates', shape: Copy },
  space: { label: 'Space', shape: ChartPie },
  controls: { label: 'Controls', shape: Joystick },
};

interface HeaderProps {
  view: View;
  summary: Summary | undefined;
  hasPad: boolean;
  onTogglePad(): void;
}

/** Until it is used, the page follows the system. */
function ThemeButton(): VNode {
  const [theme, setTheme] = usePreference('theme');
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = theme ?? '';
  }, [theme]);
  const isDark = theme ? theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  return (
    <IconButton
      shape={isDark ? Sun : Moon}
      label={isDark ? 'Light theme' : 'Dark theme'}
      onClick={() => setTheme(isDark ? 'light' : 'dark')}
    />
  );
}

export function Header({ view, summary, hasPad, onTogglePad }: HeaderProps): VNode {
  return (
    <header>
      <span class="brand">
        <img src="icon.svg" alt="" />
        Cabinet
      </span>
      <nav aria-label="Views">
        {VIEWS.map((one) => (
          <button
            type="button"
            key={one}
            aria-label={TABS[one].label}
            aria-current={one === view ? 'page' : undefined}
            onClick={() => goTo(one)}
          >
            <Icon shape={TABS[one].shape} />
            <span>{TABS[one].label}</span>
          </button>
        ))}
      </nav>
      <span class="totals">
        {summary && `${formatCount(summary.files, 'file')} · ${formatBytes(summary.bytes)}`}
      </span>
      <IconButton shape={Gamepad2} label="Touch pad" isPressed={hasPad} onClick={onTogglePad} />
      <ThemeButton />
    </header>
  );
}
