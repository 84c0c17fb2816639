import { stem } from '@kit/path';

const RUNS_TEXT = /^(-e|-p|-pe|--eval|--print)(=|$)/;

/** The full path of the script that was started, or of the executable when there is none. */
export function programPath(): string {
  const isPackagedElectron = 'electron' in process.versions && !('defaultApp' in process);
  const runsText = process.execArgv.some((argument) => RUNS_TEXT.test(argument));
  const script = isPackagedElectron || runsText ? undefined : process.argv[1];
  return script && script !== '-' ? script : process.execPath;
}

/** The program's name, with no directory or extension. */
export function programName(): string {
  return stem(programPath());
}
