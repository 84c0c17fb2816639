import { type PathRules, posix, win32 } from './rules.js';

// A browser has no `process`, and gets POSIX rules.
const host: PathRules = globalThis.process?.platform === 'win32' ? win32 : posix;

/** {@link PathRules.splitRoot} under the host's rules. */
export const splitRoot: PathRules['splitRoot'] = host.splitRoot;
/** {@link PathRules.splitPath} under the host's rules. */
export const splitPath: PathRules['splitPath'] = host.splitPath;
/** {@link PathRules.makePath} under the host's rules. */
export const makePath: PathRules['makePath'] = host.makePath;
/** {@link PathRules.splitVolume} under the host's rules. */
export const splitVolume: PathRules['splitVolume'] = host.splitVolume;
/** {@link PathRules.splitLast} under the host's rules. */
export const splitLast: PathRules['splitLast'] = host.splitLast;
/** {@link PathRules.nameOffsets} under the host's rules. */
export const nameOffsets: PathRules['nameOffsets'] = host.nameOffsets;
/** {@link PathRules.fileName} under the host's rules. */
export const fileName: PathRules['fileName'] = host.fileName;
/** {@link PathRules.stem} under the host's rules. */
export const stem: PathRules['stem'] = host.stem;
/** {@link PathRules.extension} under the host's rules. */
export const extension: PathRules['extension'] = host.extension;
/** {@link PathRules.dirName} under the host's rules. */
export const dirName: PathRules['dirName'] = host.dirName;
/** {@link PathRules.removeFileName} under the host's rules. */
export const removeFileName: PathRules['removeFileName'] = host.removeFileName;
/** {@link PathRules.replaceFileName} under the host's rules. */
export const replaceFileName: PathRules['replaceFileName'] = host.replaceFileName;
/** {@link PathRules.removeExtension} under the host's rules. */
export const removeExtension: PathRules['removeExtension'] = host.removeExtension;
/** {@link PathRules.replaceExtension} under the host's rules. */
export const replaceExtension: PathRules['replaceExtension'] = host.replaceExtension;
/** {@link PathRules.slash} under the host's rules. */
export const slash: PathRules['slash'] = host.slash;
/** {@link PathRules.hasSlash} under the host's rules. */
export const hasSlash: PathRules['hasSlash'] = host.hasSlash;
/** {@link PathRules.addSlash} under the host's rules. */
export const addSlash: PathRules['addSlash'] = host.addSlash;
/** {@link PathRules.removeSlash} under the host's rules. */
export const removeSlash: PathRules['removeSlash'] = host.removeSlash;
/** {@link PathRules.convertSlashes} under the host's rules. */
export const convertSlashes: PathRules['convertSlashes'] = host.convertSlashes;
/** {@link PathRules.appendPath} under the host's rules. */
export const appendPath: PathRules['appendPath'] = host.appendPath;
/** {@link PathRules.combinePath} under the host's rules. */
export const combinePath: PathRules['combinePath'] = host.combinePath;
/** {@link PathRules.clean} under the host's rules. */
export const clean: PathRules['clean'] = host.clean;
/** {@link PathRules.resolveDots} under the host's rules. */
export const resolveDots: PathRules['resolveDots'] = host.resolveDots;
/** {@link PathRules.isAbsolute} under the host's rules. */
export const isAbsolute: PathRules['isAbsolute'] = host.isAbsolute;
/** {@link PathRules.fullPath} under the host's rules. */
export const fullPath: PathRules['fullPath'] = host.fullPath;
/** {@link PathRules.samePath} under the host's rules. */
export const samePath: PathRules['samePath'] = host.samePath;
/** {@link PathRules.isInside} under the host's rules. */
export const isInside: PathRules['isInside'] = host.isInside;
/** {@link PathRules.relativePath} under the host's rules. */
export const relativePath: PathRules['relativePath'] = host.relativePath;
/** {@link PathRules.relativeName} under the host's rules. */
export const relativeName: PathRules['relativeName'] = host.relativeName;
/** {@link PathRules.resolveInside} under the host's rules. */
export const resolveInside: PathRules['resolveInside'] = host.resolveInside;
/** {@link PathRules.isValidName} under the host's rules. */
export const isValidName: PathRules['isValidName'] = host.isValidName;
/** {@link PathRules.nameProblem} under the host's rules. */
export const nameProblem: PathRules['nameProblem'] = host.nameProblem;
/** {@link PathRules.pathProblem} under the host's rules. */
export const pathProblem: PathRules['pathProblem'] = host.pathProblem;
