import { hex, printable } from '@kit/internal';
import { Clipboard, Copy as CopyIcon, FolderOpen } from 'lucide';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatBytes, formatCount } from '../../format.js';
import type { Copy, FileDetails, FileEntry } from '../../server/answers.js';
import { goTo, type Settings } from '../state/route.js';
import { useAnswer } from '../state/server.js';
import { Dialog } from '../widgets/dialog.js';
import { Icon } from '../widgets/icon.js';
import { formatMoment } from './presentation.js';

function placeOf({ path, volume }: Copy): string {
  return printable(volume === null ? path : `${path} (on ${volume})`);
}

function Facts({ file }: { file: FileDetails }): VNode {
  const facts = [
    ['Path', printable(file.path)],
    ['Disk', file.volume && printable(file.volume)],
    ['Size', `${formatBytes(file.size)} (${formatCount(file.size, 'byte')})`],
    ['Modified', formatMoment(file.modified)],
    ['Created', file.created !== null && formatMoment(file.created)],
    ['CRC-32', <code key="crc">{hex(file.crc32, 8)}</code>],
    ['SHA-256', <code key="sha">{file.sha256}</code>],
  ].filter(([, value]) => value);
  return (
    <dl class="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function CopyPath({ path }: { path: string }): VNode | null {
  const [label, setLabel] = useState('Copy path');
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(path).then(
      () => setLabel('Copied'),
      () => setLabel('Not allowed to copy'),
    );
  // Browsers have no clipboard for a plain http address that is not loopback.
  return navigator.clipboard ? (
    <button type="button" onClick={copy}>
      <Icon shape={Clipboard} />
      {label}
    </button>
  ) : null;
}

export function Details({ file, onClose }: { file: FileEntry; onClose(): void }): VNode {
  const { answer, problem } = useAnswer<FileDetails>(`file?id=${file.id}`);

  function show(settings: Settings): void {
    onClose();
    goTo('files', settings);
  }

  const copies = answer?.copies;
  return (
    <Dialog title={printable(file.name)} kind="drawer" onClose={onClose}>
      <div class="dialog-body">
        {problem && <p class="problem">{problem}</p>}
        {answer && (
          <div class="actions">
            <button
              type="button"
              onClick={() => show({ folder: `${answer.folderId}`, scope: `In ${answer.folder}` })}
            >
              <Icon shape={FolderOpen} />
              Show folder
            </button>
            {answer.copies.total > 0 && (
              <button
                type="button"
                onClick={() => show({ copiesOf: `${file.id}`, scope: `Same as ${file.name}` })}
              >
                <Icon shape={CopyIcon} />
                List copies
              </button>
            )}
            <CopyPath path={answer.path} />
          </div>
        )}
        {answer && <Facts file={answer} />}
        {copies && copies.total > 0 && (
          <section class="copies">
            <h3>Same content as {formatCount(copies.total, 'other file')}</h3>
            <ul>
              {copies.rows.map((copy) => (
                <li key={copy.id}>{placeOf(copy)}</li>
              ))}
              {copies.total > copies.rows.length && (
                <li class="quiet">and {formatCount(copies.total - copies.rows.length)} more</li>
              )}
            </ul>
          </section>
        )}
      </div>
    </Dialog>
  );
}
