import { pathFromBytes, pathToBytes } from '@kit/path';

/** One line of Linux's `/proc/self/mountinfo`. */
export interface Mount {
  id: number;
  parentId: number;
  /** `major:minor` */
  deviceNumber: string;
  /** The directory of the file system that is mounted, which is `/` unless it is a bind mount. */
  root: string;
  mountPoint: string;
  fileSystem: string;
  source: string;
  options: string[];
}

export const MOUNT_TABLE = '/proc/self/mountinfo';

export function parseMounts(table: string): Mount[] {
  return table.split('\n').filter(Boolean).map(parseMount);
}

function parseMount(line: string): Mount {
  const fields = line.split(' ');
  const [id, parentId, deviceNumber, root, mountPoint, ownOptions] = fields;
  const [fileSystem, source, sharedOptions] = fields.slice(fields.indexOf('-', 6) + 1);
  return {
    id: Number(id),
    parentId: Number(parentId),
    deviceNumber,
    root: withoutEscapes(root),
    mountPoint: withoutEscapes(mountPoint),
    fileSystem: withoutEscapes(fileSystem),
    source: withoutEscapes(source),
    options: `${ownOptions},${sharedOptions}`.split(','),
  };
}

function withoutEscapes(field: string): string {
  return replaceBytes(field, /\\([0-3][0-7]{2})/g, 8);
}

/** Replaces each match with the byte whose number is its first group. */
export function replaceBytes(text: string, pattern: RegExp, radix: number): string {
  const bytes = Buffer.from(pathToBytes(text)).toString('latin1');
  const replaced = bytes.replace(pattern, (_, digits: string) =>
    String.fromCharCode(Number.parseInt(digits, radix)),
  );
  return pathFromBytes(Buffer.from(replaced, 'latin1'));
}

/** Finds the mount of a real path as the kernel does, so that one hidden by another never wins. */
export function mountFinder(mounts: Mount[]): (path: string) => Mount | undefined {
  const ids = new Set(mounts.map((mount) => mount.id));
  const mountedOn = new Map<string, Mount>();
  for (const mount of mounts) {
    const isTop = mount.parentId === mount.id || !ids.has(mount.parentId);
    mountedOn.set(`${isTop ? undefined : mount.parentId} ${mount.mountPoint}`, mount);
  }
  return (path) => {
    let found: Mount | undefined;
    for (const directory of directoriesDownTo(path)) {
      while (mountedOn.has(`${found?.id} ${directory}`)) {
        found = mountedOn.get(`${found?.id} ${directory}`);
      }
    }
    return found;
  };
}

/** `/`, `/a` and `/a/b`, for `/a/b`. */
export function directoriesDownTo(path: string): string[] {
  const names = path.split('/').filter(Boolean);
  return ['/', ...names.map((_, index) => `/${names.slice(0, index + 1).join('/')}`)];
}
