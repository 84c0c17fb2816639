import type { Source } from '../backend.js';
import { BitTable } from '../bits.js';
import { ArcadeStickButtons } from '../buttons.js';
import { LEFT_X, PAD, STICK, TRIGGERS } from '../controls.js';
import { Mapper } from '../mapping/mapper.js';
import { AnalogShaper, directionsOf, triggersOf } from './analog.js';
import { PAD_COMMANDS, SCROLL_COMMANDS, STICK_COMMANDS } from './commands.js';
import { ButtonHistory } from './history.js';
import { remapTable, type Settings } from './settings.js';
import { SocdCleaner } from './socd.js';

type StickButton = keyof typeof ArcadeStickButtons & keyof typeof STICK;

const STICK_BUTTONS = new BitTable(
  (Object.keys(STICK) as StickButton[]).map((name) => [STICK[name], ArcadeStickButtons[name] ?? 0]),
);

const PAD_BUTTONS = new BitTable(Object.values(PAD).map((bit) => [bit, bit & ~TRIGGERS]));

/** From raw controls to what the readings show. An update allocates nothing. */
export class DeviceState {
  readonly source: Source;
  readonly clock: () => number;
  readonly buttons = new ButtonHistory();
  readonly commands = new ButtonHistory();
  /** From the standard pad's bits to those of the two histories. */
  readonly toButtons: BitTable;
  readonly toCommands: BitTable;
  isConnected = true;
  hasHeadset: boolean | undefined;
  #remap!: BitTable;
  #analog!: AnalogShaper;
  readonly #isStick: boolean;
  readonly #mapper: Mapper;
  readonly #socd = new SocdCleaner();
  #triggers = 0;
  #left = 0;
  #right = 0;

  constructor(source: Source, settings: Settings, clock: () => number) {
    this.source = source;
    this.clock = clock;
    this.#isStick = source.mapping.kind === 'arcadeStick';
    this.toButtons = this.#isStick ? STICK_BUTTONS : PAD_BUTTONS;
    this.toCommands = this.#isStick ? STICK_COMMANDS : PAD_COMMANDS;
    this.#mapper = new Mapper(source.mapping.bindings, source.raw);
    this.configure(settings);
  }

  get axes(): Float64Array {
    return this.#analog.axes;
  }

  configure(settings: Settings): void {
    this.#remap = remapTable(this.source.mapping.kind, settings.remap);
    this.#analog = new AnalogShaper(settings, this.#remap);
    this.#socd.mode = settings.socd;
    this.update();
  }

  poll(): void {
    if (this.isConnected) {
      this.source.poll?.();
    }
  }

  update(): void {
    if (!this.isConnected) {
      // A report that was already on its way must not press anything again.
      this.source.raw.release();
    }
    const mapper = this.#mapper;
    mapper.update();
    this.#triggers = triggersOf(mapper.axes, this.#triggers);
    if (this.#isStick) {
      this.#updateStick(mapper);
    } else {
      this.#updateGamepad(mapper);
    }
  }

  /** The label of the physical control that gives one bit of `table`'s output. */
  labelOf(table: BitTable, output: number): string | undefined {
    const physical = table.sourcesOf(output).flatMap((bit) => this.#remap.sourcesOf(bit));
    return physical.map((bit) => this.source.mapping.labels.get(bit)).find(Boolean);
  }

  #updateStick({ axes, buttons }: Mapper): void {
    this.#left = directionsOf(axes, LEFT_X, this.#left);
    const pad = this.#socd.clean(this.#remap.translate(buttons | this.#triggers | this.#left));
    this.buttons.set(STICK_BUTTONS.translate(pad));
    this.commands.set(STICK_COMMANDS.translate(pad));
  }

  #updateGamepad({ axes, buttons }: Mapper): void {
    const analog = this.#analog;
    analog.update(axes, buttons);
    // From the physical axes, so that inverting a camera does not invert the menus.
    this.#left = directionsOf(axes, analog.left, this.#left);
    this.#right = directionsOf(axes, analog.right, this.#right);
    const pad = this.#socd.clean(this.#remap.translate(buttons | this.#triggers));
    this.buttons.set(pad & ~TRIGGERS);
    this.commands.set(
      PAD_COMMANDS.translate(pad | this.#left) | SCROLL_COMMANDS.translate(this.#right),
    );
  }
}
