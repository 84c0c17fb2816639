import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import {
  ArcadeStickButtons,
  createInput,
  GamepadButtons,
  OptionalUINavigationButtons,
  RequiredUINavigationButtons,
  virtualBackend,
} from '../src/index.js';

export const hex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');

/** Report: buttons 1-8, buttons 9-16, a hat that rests at 8, then X, Y, Z and Rz. */
export const PS3_STYLE = hex(`05010905a101 1500 2501 7501 9510 0509 1901 2910 8102
  0501 2507 7508 9501 0939 8142 26ff00 0930 0931 0932 0935 9504 8102 c0`);

/** A report for that descriptor. */
export function ps3({ buttons = [], hat = 8, x = 128, y = 128, z = 128, rz = 128 } = {}) {
  const bits = buttons.reduce((all, number) => all | (1 << (number - 1)), 0);
  return Uint8Array.of(bits & 0xff, bits >> 8, hat, x, y, z, rz);
}

export async function open(options) {
  const input = await createInput(options);
  onTestFinished(() => input.close());
  return input;
}

export async function virtualInput(options = {}) {
  const virtual = virtualBackend();
  return { virtual, input: await open({ ...options, backends: [virtual] }) };
}

/** One virtual HID device, and the first device that the input makes of it. */
export async function plug(hid, options) {
  const { virtual, input } = await virtualInput(options);
  const { send, disconnect } = virtual.connectHid(hid);
  return { virtual, input, send, disconnect, device: input.devices[0] };
}

export function names(bits, all) {
  return Object.keys(all).filter((name) => bits & all[name]);
}

/** The names of the buttons that are down. */
export function held(device) {
  const all = device.kind === 'gamepad' ? GamepadButtons : ArcadeStickButtons;
  return names(device.getCurrentReading().buttons, all);
}

export function commands(device) {
  const { requiredButtons, optionalButtons } = device.navigation.getCurrentReading();
  return [
    ...names(requiredButtons, RequiredUINavigationButtons),
    ...names(optionalButtons, OptionalUINavigationButtons),
  ];
}

/** The axes and triggers that are not at rest. */
export function moved(pad) {
  const { timestamp: _timestamp, buttons: _buttons, ...axes } = pad.getCurrentReading();
  return Object.fromEntries(Object.entries(axes).filter(([, value]) => !Object.is(value, 0)));
}

export const corpusPath = (...parts) => join(process.env.KIT_CORPUS, 'input', ...parts);

export function corpusDevice(name) {
  const { vendorId, productId, descriptor, reports } = JSON.parse(
    readFileSync(corpusPath('devices', `${name}.json`), 'utf8'),
  );
  return { hid: { vendorId, productId, descriptor: hex(descriptor) }, reports };
}

export function corpusNames() {
  return readdirSync(corpusPath('devices')).map((file) => file.replace('.json', ''));
}
