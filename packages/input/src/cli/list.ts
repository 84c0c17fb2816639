import { printable, printableJson } from '@kit/internal';
import { idsOf } from '../mapping/known-sticks.js';
import type { Device } from '../types.js';
import { openSystemInput } from './open.js';
import { complain, kindOf } from './output.js';
import type { Flags } from './usage.js';

function describe(device: Device): string {
  const columns = [kindOf(device).padEnd(12), idsOf(device), device.backend.padEnd(6), device.name];
  return `P${device.slot + 1}  ${printable(columns.join('  '))}`;
}

export async function list(flags: Flags): Promise<void> {
  const input = await openSystemInput(flags);
  const { devices, errors } = input;
  await input.close();
  if (flags.json) {
    console.log(printableJson(devices.map((device) => ({ ...device, slot: device.slot }))));
  } else {
    console.log(devices.map(describe).join('\n') || 'No sticks or gamepads were found.');
  }
  for (const error of errors) {
    complain(error.message);
    process.exitCode = 1;
  }
}
