// How files are shown, in every view.
import { printable } from '@kit/internal';
import { Archive, Code, File, FileText, Film, type IconNode, Image, Music } from 'lucide';
import type { VNode } from 'preact';
import type { FileEntry } from '../../server/answers.js';
import { Icon } from '../widgets/icon.js';

interface Kind {
  /** Its colour, as a class. */
  tone: string;
  shape: IconNode;
}

const KINDS: [Kind, string][] = [
  [
    { tone: 'tone-0', shape: Image },
    'jpg jpeg png gif webp heic avif svg tif tiff bmp psd cr2 cr3 nef arw dng',
  ],
  [
    { tone: 'tone-1', shape: FileText },
    'pdf txt md rtf doc docx odt xls xlsx ods csv ppt pptx epub',
  ],
  [{ tone: 'tone-2', shape: Archive }, 'zip gz tgz xz bz2 zst 7z rar tar iso dmg img deb jar'],
  [{ tone: 'tone-3', shape: Film }, 'mp4 mkv mov avi webm m4v mts mpg wmv'],
  [{ tone: 'tone-4', shape: Music }, 'mp3 flac wav ogg opus m4a aac aiff'],
  [
    { tone: 'tone-5', shape: Code },
    'js mjs cjs ts tsx json html css c h cpp rs go py java sh xml yml yaml map',
  ],
];

const BY_TYPE = new Map(
  KINDS.flatMap(([kind, types]) => types.split(' ').map((type) => [type, kind] as const)),
);

const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

export function kindOf(type: string): Kind {
  return BY_TYPE.get(type) ?? { tone: 'tone-plain', shape: File };
}

export function typeLabel(type: string): string {
  return type === '' ? 'No extension' : `.${printable(type)}`;
}

export function formatDay(time: number | null): string {
  return time === null ? 'Unknown' : DAY.format(time);
}

export function formatMoment(time: number | null): string {
  return time === null ? 'Unknown' : MOMENT.format(time);
}

/** The cells that every list of files starts with. */
export function NameCells({ file }: { file: FileEntry }): VNode {
  const { tone, shape } = kindOf(file.type);
  return (
    <>
      <span class={`kind ${tone}`}>
        <Icon shape={shape} />
      </span>
      <span class="name">{printable(file.name)}</span>
      <span class="path">
        <bdi dir="ltr">{printable(file.folder)}</bdi>
      </span>
    </>
  );
}

export function Notice({ title, children }: { title: string; children?: string }): VNode {
  return (
    <div class="notice">
      <h2>{title}</h2>
      <p>{children}</p>
    </div>
  );
}
