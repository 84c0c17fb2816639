import { printable } from '@kit/internal';
import { HardDrive, List } from 'lucide';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { formatBytes, formatCount } from '../../format.js';
import type { Source, Space, Summary } from '../../server/answers.js';
import { useCommands } from '../navigation/commands.js';
import { goTo, queryOf, type Settings } from '../state/route.js';
import { useAnswer } from '../state/server.js';
import { Icon } from '../widgets/icon.js';
import { formatDay, kindOf, typeLabel } from './presentation.js';
import { type Tile, Treemap } from './treemap.js';

const TONES = 6;
const MOST_TYPES = 10;

function enter(id: number): void {
  goTo('space', { folder: `${id}` });
}

function listFiles({ id, name }: Space, type?: string): void {
  goTo('files', { folder: `${id}`, scope: `In ${name}`, type, sort: 'size', order: 'descending' });
}

function tilesOf(space: Space): Tile[] {
  const folders = space.folders.map((folder, index) => ({
    ...folder,
    name: printable(folder.name),
    tone: `tone-${index % TONES}`,
    open: () => enter(folder.id),
  }));
  const plain = { tone: 'tone-plain', open: () => listFiles(space) };
  return [
    ...folders,
    { ...space.ownFiles, ...plain, name: 'Files here' },
    { ...space.otherFolders, ...plain, name: 'Smaller folders' },
  ].filter(({ files }) => files > 0);
}

function Types({ space }: { space: Space }): VNode {
  const shown = space.types.slice(0, MOST_TYPES);
  const rest = [...space.types.slice(MOST_TYPES), space.otherTypes].filter(({ files }) => files);
  return (
    <section class="card types">
      <h2>By type</h2>
      {shown.map(({ type, bytes, files }) => (
        <button
          type="button"
          key={type}
          class={kindOf(type).tone}
          onClick={() => listFiles(space, type)}
        >
          <strong class="clipped">{typeLabel(type)}</strong>
          <span class="quiet grow">{formatCount(files, 'file')}</span>
          <span>{formatBytes(bytes)}</span>
          <span class="bar" style={{ '--share': bytes / (space.bytes || 1) }} />
        </button>
      ))}
      {rest.length > 0 && (
        <p class="quiet">
          Other types take {formatBytes(rest.reduce((sum, { bytes }) => sum + bytes, 0))}
        </p>
      )}
    </section>
  );
}

function Sources({ sources }: { sources: Source[] }): VNode {
  return (
    <section class="card sources">
      <h2>Scanned folders</h2>
      {sources.map(({ id, path, volume, bytes, scanned }) => (
        <button type="button" key={id} onClick={() => enter(id)}>
          <Icon shape={HardDrive} />
          <span class="grow">
            <strong>{printable(path)}</strong>
            <span class="quiet">
              {[volume && printable(volume), formatBytes(bytes), scanned && formatDay(scanned)]
                .filter(Boolean)
                .join(' · ')}
            </span>
          </span>
        </button>
      ))}
    </section>
  );
}

export function SpaceView({ settings, summary }: { settings: Settings; summary: Summary }): VNode {
  const view = useRef<HTMLElement>(null);
  const { answer: space } = useAnswer<Space>(`space?${queryOf({ folder: settings.folder })}`);
  const parent = space?.trail.at(-2);
  useCommands(view, { Cancel: () => parent !== undefined && enter(parent.id) });
  return (
    <section ref={view} class="view space" aria-label="Space">
      {space && (
        <>
          <div class="toolbar">
            <div class="lead">
              <h1>
                {formatBytes(space.bytes)} in {formatCount(space.files, 'file')}
              </h1>
              <nav class="trail" aria-label="Folders above">
                {space.trail.map(({ id, name }) => (
                  <button type="button" key={id} onClick={() => enter(id)}>
                    {printable(name)}
                  </button>
                ))}
              </nav>
            </div>
            <button type="button" onClick={() => listFiles(space)}>
              <Icon shape={List} />
              List files
            </button>
          </div>
          <div class="space-body">
            <Treemap tiles={tilesOf(space)} />
            <div class="cards">
              <Types space={space} />
              <Sources sources={summary.sources} />
            </div>
          </div>
        </>
      )}
    </section>
  );
}
