import type {
  CommandTracker,
  Device,
  RepeatOptions,
  UINavigationController,
  UINavigationReading,
} from '../types.js';
import { OPTIONAL_SHIFT, REQUIRED_MASK, SCROLL_COMMANDS } from './commands.js';
import { Repeater, repeatOptions } from './repeater.js';
import type { DeviceState } from './state.js';

export class Navigation implements UINavigationController {
  readonly #device: Device;
  readonly #state: DeviceState;

  constructor(device: Device, state: DeviceState) {
    this.#device = device;
    this.#state = state;
  }

  get device(): Device {
    return this.#device;
  }

  getCurrentReading(
    into: UINavigationReading = { timestamp: 0, requiredButtons: 0, optionalButtons: 0 },
  ): UINavigationReading {
    const state = this.#state;
    state.poll();
    into.timestamp = state.clock();
    into.requiredButtons = state.commands.buttons & REQUIRED_MASK;
    into.optionalButtons = state.commands.buttons >> OPTIONAL_SHIFT;
    return into;
  }

  getRequiredButtonLabel(button: number): string | undefined {
    return button > REQUIRED_MASK ? undefined : this.#state.labelOf(this.#state.toCommands, button);
  }

  getOptionalButtonLabel(button: number): string | undefined {
    const command = button << OPTIONAL_SHIFT;
    const scrolls =
      this.#device.kind === 'gamepad' && SCROLL_COMMANDS.sourcesOf(command).length > 0;
    if (scrolls) {
      return this.#device.settings.swapThumbsticks ? 'Left stick' : 'Right stick';
    }
    return this.#state.labelOf(this.#state.toCommands, command);
  }

  trackCommands(options: RepeatOptions = {}): CommandTracker {
    return new Repeater(this.#state, repeatOptions(options));
  }
}
