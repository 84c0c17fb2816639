import type { Steps } from '@kit/internal';

/** What kind of storage a volume is on. */
export type VolumeCategory = 'fixed' | 'removable' | 'remote' | 'cdrom' | 'ramdisk' | 'unknown';

/** A mounted file system, and its space in bytes. */
export interface VolumeInfo {
  /** Where it is mounted: `/`, `/media/stick`, `C:\`. */
  mountPoint: string;
  /** What is mounted: `/dev/sda1`, `server:/export`. Absent on Windows. */
  device: string | undefined;
  label: string | undefined;
  category: VolumeCategory;
  /** As the system names it: `ext4`, `apfs`, `NTFS`. */
  fileSystem: string;
  /** Of one name: in bytes on Linux, and in characters elsewhere. */
  maxNameLength: number | undefined;
  /** The UUID or serial number that the volume got when it was formatted. */
  serialNumber: string | undefined;
  readOnly: boolean;
  /** In bytes, like the next two. */
  size: number;
  /** What this user may still fill. */
  free: number;
  used: number;
}

/** A volume that is known to be mounted, but has not been asked anything yet. */
export interface MountedVolume {
  mountPoint: string;
  /** True for the likes of /proc, which hold no files of the user's. */
  isVirtual: boolean;
  /** `path` is a real path on the volume. */
  describe(path: string, timeout: number): Steps<VolumeInfo>;
}

/** What each operating system provides. */
export interface VolumeSource {
  list(): Steps<MountedVolume[]>;
  holderOf(realPath: string): Steps<MountedVolume>;
}
