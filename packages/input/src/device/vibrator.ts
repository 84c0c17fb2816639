import { aTimeout, type Rule, startTimer } from '@kit/internal';
import { checkOptions } from '../errors.js';
import type { VibrateOptions, Vibration } from '../types.js';

/** A device's motors, as a back end drives them. */
export interface Motors {
  /** If it gives a promise, it is not called again until that has settled. */
  set(vibration: Vibration): unknown;
  /** For motors that stop by themselves: after how many milliseconds to set them again. */
  renewal?: number;
}

const STILL: Vibration = { leftMotor: 0, rightMotor: 0, leftTrigger: 0, rightTrigger: 0 };
const MOTORS = Object.keys(STILL) as (keyof Vibration)[];

const aStrength: Rule = {
  expected: 'a number from 0 to 1',
  accepts: (value) => typeof value === 'number' && value >= 0 && value <= 1,
};

const RULES = Object.fromEntries(MOTORS.map((motor) => [motor, aStrength]));

function isSame(one: Vibration, other: Vibration): boolean {
  return MOTORS.every((motor) => one[motor] === other[motor]);
}

export function isStill(vibration: Vibration): boolean {
  return isSame(vibration, STILL);
}

/** Games set the motors on every frame. Only changes go out, and a slow device gets the latest. */
export class Vibrator {
  readonly #onFailure: (cause: unknown) => void;
  readonly #motors: Motors | undefined;
  #wanted = STILL;
  /** `undefined` if it is due to be sent again. */
  #sent: Vibration | undefined = STILL;
  #sending: Promise<void> | undefined;
  #isClosed = false;
  #cancelEnd = (): void => {};
  #cancelRenewal = (): void => {};

  constructor(motors: Motors | undefined, onFailure: (cause: unknown) => void) {
    this.#motors = motors;
    this.#onFailure = onFailure;
  }

  get canVibrate(): boolean {
    return this.#motors !== undefined && !this.#isClosed;
  }

  vibrate(given: Partial<Vibration>, options: VibrateOptions): void {
    checkOptions('vibrate', given, RULES);
    checkOptions('vibrate', options, { duration: aTimeout });
    if (!this.canVibrate) {
      return;
    }
    const { leftMotor = 0, rightMotor = 0, leftTrigger = 0, rightTrigger = 0 } = given;
    const { duration = Number.POSITIVE_INFINITY } = options;
    this.#cancelEnd();
    this.#cancelEnd = startTimer(duration, () => this.#want(STILL));
    this.#want({ leftMotor, rightMotor, leftTrigger, rightTrigger });
  }

  /** Stops the motors for good. */
  close(): void {
    this.#isClosed = true;
    this.#cancelEnd();
    this.#want(STILL);
  }

  /** Resolves once the device has had all that it is to get. */
  async settled(): Promise<void> {
    while (this.#sending) {
      await this.#sending;
    }
  }

  #want(vibration: Vibration): void {
    this.#wanted = vibration;
    this.#send();
  }

  #send(): void {
    const motors = this.#motors;
    const wanted = this.#wanted;
    if (!motors || this.#sending || (this.#sent && isSame(this.#sent, wanted))) {
      return;
    }
    this.#sent = wanted;
    this.#renewAfter(isStill(wanted) ? undefined : motors.renewal);
    try {
      const result = motors.set({ ...wanted });
      if (result instanceof Promise) {
        this.#sending = this.#sendNextAfter(result);
      }
    } catch (cause) {
      this.#fail(cause);
    }
  }

  async #sendNextAfter(write: Promise<unknown>): Promise<void> {
    await write.catch((cause) => this.#fail(cause));
    this.#sending = undefined;
    this.#send();
  }

  #renewAfter(delay = Number.POSITIVE_INFINITY): void {
    this.#cancelRenewal();
    this.#cancelRenewal = startTimer(delay, () => {
      this.#sent = undefined;
      this.#send();
    });
  }

  /** One failure may pass, and must not leave the motors running, so they get one call to stop. */
  #fail(cause: unknown): void {
    if (!this.#isClosed) {
      this.#sent = undefined;
      this.close();
      this.#onFailure(cause);
    }
  }
}
