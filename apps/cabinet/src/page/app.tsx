import { printable } from '@kit/internal';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Summary } from '../server/answers.js';
import { ControlsView } from './controls/controls.js';
import { Dock } from './controls/dock.js';
import { Header } from './header.js';
import { useCommands } from './navigation/commands.js';
import type { Controllers } from './navigation/controllers.js';
import { focusStart, scopeOfFocus } from './navigation/focus.js';
import { usePreference } from './state/preference.js';
import { goTo, type Route, useRoute, VIEWS } from './state/route.js';
import { Generation, useSummary } from './state/server.js';
import { DuplicatesView } from './views/duplicates.js';
import { FilesView } from './views/files.js';
import { Notice } from './views/presentation.js';
import { SpaceView } from './views/space.js';

const IS_TOUCH_SCREEN = matchMedia('(pointer: coarse)').matches;

function viewFor({ view, settings }: Route, summary: Summary, controllers: Controllers): VNode {
  if (view === 'controls') {
    return <ControlsView controllers={controllers} />;
  }
  if (summary.files === 0) {
    return <Notice title="The catalogue is empty">Add a folder with: cabinet scan folder</Notice>;
  }
  if (view === 'duplicates') {
    return <DuplicatesView summary={summary} />;
  }
  if (view === 'space') {
    return <SpaceView settings={settings} summary={summary} />;
  }
  return <FilesView settings={settings} />;
}

export function App({ controllers }: { controllers: Controllers }): VNode {
  const body = useRef(document.body);
  const main = useRef<HTMLElement>(null);
  const route = useRoute();
  const { answer: summary, problem: silence } = useSummary();
  const [pad, setPad] = usePreference('pad');
  const hasPad = pad ? pad === 'shown' : IS_TOUCH_SCREEN;
  const problem = silence ?? summary?.problem;

  const turn = (steps: number): void =>
    goTo(VIEWS[(VIEWS.indexOf(route.view) + steps + VIEWS.length) % VIEWS.length]);
  useCommands(body, {
    PageLeft: () => turn(-1),
    PageRight: () => turn(1),
    Search: () => goTo('files'),
  });
  useLayoutEffect(() => {
    // On a phone, a focused field would bring up the keyboard unasked.
    if (!IS_TOUCH_SCREEN && !scopeOfFocus().focused && route.view === 'files') {
      focusStart(main.current as HTMLElement);
    }
  }, [route.view, summary === undefined]);

  return (
    <div class={hasPad ? 'app has-pad' : 'app'}>
      <Header
        view={route.view}
        summary={summary}
        hasPad={hasPad}
        onTogglePad={() => setPad(hasPad ? 'hidden' : 'shown')}
      />
      <div role="status" class={problem ? 'banner problem' : 'banner'}>
        {problem
          ? printable(problem)
          : summary?.isUpdating && 'A scan is under way. Its results will show when it ends.'}
      </div>
      <main ref={main}>
        <Generation.Provider value={summary?.generation ?? 0}>
          {summary && viewFor(route, summary, controllers)}
        </Generation.Provider>
      </main>
      {hasPad && <Dock controllers={controllers} />}
    </div>
  );
}
