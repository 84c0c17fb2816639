import { InputError } from '../errors.js';
import { idsOf } from '../mapping/known-sticks.js';
import type { DeviceInfo } from '../types.js';
import { type Controls, controlsOf } from './controls.js';
import { parseDescriptor } from './descriptor.js';
import { MOST_PLAYERS, type Player, playersOf } from './players.js';
import type { BuiltInProfile } from './profiles/built-in.js';
import { builtInProfile } from './profiles/index.js';
import { BUILT_IN } from './profiles/layout.js';
import type { ReportSet } from './report.js';

/** How to read a HID device. */
export interface HidPlan {
  usesReportIds: boolean;
  players: { player: Player; controls: Controls }[];
  profile: BuiltInProfile | undefined;
}

export function nameWithIds(info: DeviceInfo): string {
  return `${info.name} (${idsOf(info)})`;
}

function reportsOf(info: DeviceInfo, descriptor?: Uint8Array, profile?: BuiltInProfile): ReportSet {
  const declared = descriptor && parseDescriptor(descriptor);
  const reports = profile?.reports?.(declared?.reports, info);
  if (reports && reports !== declared?.reports) {
    // A clone with the right ids but no report ids cannot also send the original's extra reports.
    const isClone = declared?.usesReportIds === false && reports.includes(declared.reports[0]);
    return isClone ? declared : { usesReportIds: reports[0].id !== 0, reports };
  }
  if (!declared) {
    const message =
      `cannot read the report descriptor of ${nameWithIds(info)}, and no profile has one. ` +
      'On Windows and macOS "npm install koffi" lets kit ask the device; or give a profile with its descriptor';
    throw new InputError('NO_DESCRIPTOR', message);
  }
  return declared;
}

/** `isOwn` says that the descriptor is from the application, which then knows better than kit. */
export function planHid(
  info: DeviceInfo,
  descriptor: Uint8Array | undefined,
  isOwn = false,
): HidPlan {
  const profile = isOwn ? undefined : builtInProfile(info);
  const { usesReportIds, reports } = reportsOf(info, descriptor, profile);
  const found = playersOf(reports).slice(0, MOST_PLAYERS);
  const addsReports = reports.some(({ fields }) => fields[0]?.application === BUILT_IN);
  const merged = [{ sections: found.flatMap(({ sections }) => sections), isKeyboard: false }];
  const players = (addsReports ? merged : found)
    .map((player) => ({ player, controls: controlsOf(player) }))
    .filter(
      ({ controls: { shape } }) => shape.buttons.length + shape.axes.length + shape.hatCount > 0,
    );
  if (players.length === 0) {
    const message = `the report descriptor of ${nameWithIds(info)} declares no buttons, axes or hats`;
    throw new InputError('BAD_DESCRIPTOR', message);
  }
  return { usesReportIds, players, profile };
}
