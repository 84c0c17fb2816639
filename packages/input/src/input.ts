import { aFunction, aLimit, anInteger, Emitter, oneOf, type Rule } from '@kit/internal';
import { type Driver, type Host, isDriver, type Stop } from './backend.js';
import { Repeater, repeatOptions } from './device/repeater.js';
import { SHARED_RULES } from './device/settings.js';
import { aList, anInterval, checkArgument, checkOptions, InputError } from './errors.js';
import type { Input, InputEvents, InputOptions, MenuTracker } from './input-types.js';
import { Catalog } from './mapping/catalog.js';
import { type Entry, isDatabase } from './mapping/database.js';
import { checkProfile } from './mapping/profile.js';
import { type Member, Roster } from './roster.js';
import { StandingErrors } from './standing-errors.js';
import type {
  ArcadeStick,
  Device,
  Gamepad,
  RepeatOptions,
  UINavigationController,
  User,
} from './types.js';

const someBackends: Rule = {
  expected: 'an array of back ends, such as [hidBackend()]',
  accepts: (value) => Array.isArray(value) && value.every(isDriver),
};

const aUser: Rule = {
  expected: 'an object with the strings id and name',
  accepts: (value) =>
    [(value as User)?.id, (value as User)?.name].every((one) => typeof one === 'string'),
};

const RULES: Record<keyof InputOptions, Rule> = {
  ...SHARED_RULES,
  backends: someBackends,
  profiles: aList,
  database: { expected: 'the result of parseControllerDatabase', accepts: isDatabase },
  players: aLimit(1),
  pollInterval: anInterval,
  clock: aFunction,
};

const anEventName = oneOf([
  'added',
  'removed',
  'userChanged',
  'headsetConnected',
  'headsetDisconnected',
  'error',
]);

type Listener<Name extends keyof InputEvents> = (value: InputEvents[Name]) => void;

class OpenInput implements Input {
  readonly #events = new Emitter<InputEvents>();
  readonly #errors = new StandingErrors((error) => this.#tell(error));
  readonly #roster: Roster;
  readonly #stops: Stop[] = [];
  #closing: Promise<void> | undefined;

  constructor(options: InputOptions) {
    const { players = Number.POSITIVE_INFINITY, pollInterval = 8 } = options;
    this.#roster = new Roster({
      ...options,
      players,
      pollInterval,
      clock: options.clock ?? (() => performance.now()),
      onChange: (event, device) => this.#events.emit(event, device),
      onError: (error) => this.#tell(error),
    });
  }

  static async start(options: InputOptions): Promise<Input> {
    const drivers = [...new Set(options.backends as Driver[])];
    const profiles = (options.profiles ?? []).map(checkProfile);
    const input = new OpenInput(options);
    const host: Host = {
      catalog: new Catalog(profiles, (options.database?.entries ?? []) as Entry[]),
      backends: new Set(drivers.map(({ name }) => name)),
      connect: (source) => input.#roster.connect(source),
      setError: (key, error) => input.#errors.set(key, error),
    };
    try {
      // In turn, so that the order of the list decides who gets the first slots.
      for (const driver of drivers) {
        input.#stops.push(await driver.start(host));
      }
    } catch (error) {
      await input.close();
      throw error;
    }
    input.#errors.open();
    return input;
  }

  get devices(): readonly Device[] {
    return this.#roster.devices;
  }

  get arcadeSticks(): readonly ArcadeStick[] {
    return this.#roster.arcadeSticks;
  }

  get gamepads(): readonly Gamepad[] {
    return this.#roster.gamepads;
  }

  get navigationControllers(): readonly UINavigationController[] {
    return this.#roster.navigationControllers;
  }

  get errors(): readonly InputError[] {
    return this.#errors.all;
  }

  on<Name extends keyof InputEvents>(name: Name, listener: Listener<Name>): () => void {
    checkArgument('the event', name, anEventName);
    checkArgument('the listener', listener, aFunction);
    return this.#events.on(name, listener);
  }

  off<Name extends keyof InputEvents>(name: Name, listener: Listener<Name>): void {
    this.#events.off(name, listener);
  }

  setSlot(device: Device, slot: number): void {
    checkArgument('the slot', slot, anInteger(0));
    this.#roster.seats.move(this.#memberOf(device).seat, slot);
    this.#roster.relist();
  }

  setUser(device: Device, user: User): void {
    checkArgument('the user', user, aUser);
    const { seat } = this.#memberOf(device);
    if (seat.user !== user) {
      seat.user = user;
      this.#events.emit('userChanged', device);
    }
  }

  trackCommands(options: RepeatOptions = {}): MenuTracker {
    const timing = repeatOptions(options);
    const repeaters = new WeakMap<Device, Repeater>();
    for (const [device, { state }] of this.#roster.members) {
      repeaters.set(device, new Repeater(state, timing));
    }
    const commandsOf = (device: Device): ReturnType<MenuTracker['poll']> => {
      const member = this.#roster.members.get(device);
      if (member && !repeaters.has(device)) {
        repeaters.set(device, new Repeater(member.state, timing, 0));
      }
      return (repeaters.get(device)?.poll() ?? []).map((command) => ({ command, device }));
    };
    return { poll: () => this.devices.flatMap(commandsOf) };
  }

  close(): Promise<void> {
    this.#closing ??= this.#stopAll();
    return this.#closing;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #stopAll(): Promise<void> {
    this.#errors.close();
    this.#roster.close();
    await Promise.all(this.#stops.map((stop) => stop()));
  }

  #memberOf(device: Device): Member {
    const member = this.#roster.members.get(device);
    if (!member) {
      throw new InputError('DISCONNECTED', 'the device is not connected to this input');
    }
    return member;
  }

  #tell(error: InputError): void {
    if (!this.#events.emit('error', error)) {
      console.warn(`@kit/input: ${error.message}`);
    }
  }
}

/** Starts the back ends, and resolves once the devices that are plugged in are listed. */
export async function createInput(options: InputOptions): Promise<Input> {
  checkOptions('createInput', options, RULES);
  checkArgument('createInput: backends', options.backends, someBackends);
  return OpenInput.start(options);
}
