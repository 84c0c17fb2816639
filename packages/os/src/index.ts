export type { TextEncoding } from '@kit/filehdl';
export { clockTime, monotonicTime } from './clock.js';
export {
  type ConvertOptions,
  convertText,
  decodeText,
  encodeText,
  textFromBytes,
  textToBytes,
} from './code-pages.js';
export type { Command, LaunchOptions } from './command/launch.js';
export { type CommandLineOptions, joinCommandLine, splitCommandLine } from './command/line.js';
export type { CommandExit, CommandResult } from './command/result.js';
export { type RunCommandOptions, runCommand, runCommandSync } from './command/run.js';
export { type StartCommandOptions, type StartedCommand, startCommand } from './command/start.js';
export {
  type DeleteEnvOptions,
  deleteEnv,
  type EnvScope,
  type GetEnvOptions,
  getEnv,
  type SetEnvOptions,
  setEnv,
} from './env/variables.js';
export { OsError, type OsErrorCode } from './errors.js';
export { GuidRegistry, type GuidRegistryOptions, newGuid, parseGuid } from './guid.js';
export { type HostIdOptions, hostId, hostIdSync, hostName } from './host.js';
export {
  type LoadLibraryOptions,
  loadLibrary,
  type NativeFunction,
  type NativeLibrary,
} from './native/library.js';
export { currentDir, setCurrentDir, tempDir } from './process/directories.js';
export { programName, programPath } from './process/program.js';
export { usableCpus, usableMemory } from './process/resources.js';
export { currentUser, type User } from './process/user.js';
export { randomBytes } from './random.js';
export type { VolumeCategory, VolumeInfo } from './volumes/types.js';
export {
  type ListVolumesOptions,
  listVolumes,
  listVolumesSync,
  rootVolume,
  type VolumeOptions,
  volumeExists,
  volumeExistsSync,
  volumeInfo,
  volumeInfoSync,
} from './volumes/volumes.js';
