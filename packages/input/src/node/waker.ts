import type { HidHandle } from './node-hid.js';

const SILENCE = 250;
const BETWEEN_WRITES = 50;
/** A Switch Pro Controller sends this unasked when it is plugged in, and then nothing. */
const USB_STATUS = 0x81;

/** Writes some reports in turn, unless the device speaks first because a driver has set it up. */
export class Waker {
  readonly #timers: NodeJS.Timeout[];
  #isListening = true;

  constructor(handle: HidHandle, reports: number[][] = []) {
    const write = (report: number[]): void => {
      this.#isListening = false;
      // Over Bluetooth some are refused, and an unplug is reported by the reader.
      handle.write(report).catch(() => {});
    };
    this.#timers = reports.map((report, index) =>
      setTimeout(write, SILENCE + index * BETWEEN_WRITES, report),
    );
  }

  hear(report: Uint8Array): void {
    if (this.#isListening && report[0] !== USB_STATUS) {
      this.cancel();
    }
  }

  cancel(): void {
    this.#isListening = false;
    this.#timers.forEach(clearTimeout);
  }
}
