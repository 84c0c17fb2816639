import type { BatteryReport } from '../types.js';
import { listFolder, readText } from './sysfs.js';

const STATUSES = new Map<string, BatteryReport['status']>([
  ['Discharging', 'discharging'],
  ['Charging', 'charging'],
  ['Full', 'full'],
]);

/** For drivers that give a word instead of a percentage. */
const LEVELS = new Map([
  ['Critical', 0.05],
  ['Low', 0.25],
  ['Normal', 0.5],
  ['High', 0.75],
  ['Full', 1],
]);

/** The battery that a Linux driver lists under a device's folder in sysfs. */
export function readPowerSupply(deviceFolder: string): BatteryReport | undefined {
  const [name] = listFolder(`${deviceFolder}/power_supply`);
  const read = (file: string): string => readText(`${deviceFolder}/power_supply/${name}/${file}`);
  if (name === undefined || read('present') === '0') {
    return undefined;
  }
  const percent = Number.parseInt(read('capacity'), 10);
  return {
    status: STATUSES.get(read('status')) ?? 'unknown',
    level: Number.isNaN(percent) ? LEVELS.get(read('capacity_level')) : percent / 100,
  };
}
