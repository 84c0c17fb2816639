// Which volume a folder is on, so that a disk is not mistaken for another, or for its mount point.
import { fileInfoSync } from '@kit/filehdl';
import { hasCode } from '@kit/internal';
import { rootVolume, type VolumeInfo, volumeInfo } from '@kit/os';
import { appendPath, samePath, slash, splitRoot } from '@kit/path';
import type { Folder, FolderTree } from './folder-tree.js';

/** One name of a path, with the volume that is mounted there now. */
export interface Step {
  name: string;
  /** '' for an ordinary folder. */
  volume: string;
  label: string | null;
  /** The kernel makes up its files, as in `/proc`. */
  isVirtual?: boolean;
}

const VIRTUAL = ['proc', 'sysfs', 'devtmpfs', 'devfs'];
const ON_A_DISK = ['fixed', 'removable', 'cdrom'];

export function plainStep(name: string): Step {
  return { name, volume: '', label: null };
}

function identityOf({ category, fileSystem, serialNumber, device }: VolumeInfo): string {
  // Shares and memory have no serial number that outlasts a mount.
  const lasting = ON_A_DISK.includes(category) ? serialNumber : undefined;
  return `${fileSystem}:${lasting ?? device ?? serialNumber}`;
}

/** For a folder whose `device` is not its parent's, and so may be a mount point. */
export async function mountStep(path: string, name: string, device: number): Promise<Step> {
  let info: VolumeInfo;
  try {
    info = await volumeInfo(path);
  } catch (error) {
    if (hasCode(error, 'MISSING_DEPENDENCY')) {
      // Windows without koffi. There the device's number is the volume's serial number.
      return { name, volume: `device:${device}`, label: device.toString(16) };
    }
    throw error;
  }
  if (!samePath(info.mountPoint, path)) {
    return plainStep(name);
  }
  const volume = identityOf(info);
  const label = info.label ?? volume.slice(info.fileSystem.length + 1);
  return { name, volume, label, isVirtual: VIRTUAL.includes(info.fileSystem) };
}

/** The steps to the folder at a real, absolute path. */
export async function stepsTo(path: string): Promise<Step[]> {
  const { drive, root, rest } = splitRoot(path);
  const steps: Step[] = [];
  let reached = '';
  let lastDevice = fileInfoSync(rootVolume()).device;
  for (const name of [drive + root, ...rest.split(slash).filter((part) => part !== '')]) {
    reached = appendPath(reached, name);
    const { device } = fileInfoSync(reached);
    steps.push(device === lastDevice ? plainStep(name) : await mountStep(reached, name, device));
    lastDevice = device;
  }
  return steps;
}

/** The one of `folders` that a step leads to. Version 1 knew no volumes, so its rows fit any. */
export function folderFor(folders: Folder[], step: Step): Folder | undefined {
  return folders.find(
    ({ name, volume }) => name === step.name && (volume === step.volume || volume === null),
  );
}

export function follow(tree: FolderTree, steps: Step[]): Folder | undefined {
  let folder: Folder | undefined = tree.top;
  for (const step of steps) {
    folder = folder && folderFor(folder.children, step);
  }
  return folder;
}
