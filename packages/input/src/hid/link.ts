import type { Connection, Host } from '../backend.js';
import type { Motors } from '../device/vibrator.js';
import { parseBindings } from '../mapping/bindings.js';
import { type Guess, guessFromShape, type Shape } from '../mapping/guess.js';
import { RawState } from '../mapping/raw.js';
import type { BatteryReport, DeviceInfo, DeviceKind } from '../types.js';
import { hidCandidates } from './database-lines.js';
import { keyboardEncoder } from './keyboard-encoder.js';
import { type HidPlan, planHid } from './plan.js';
import type { BuiltInProfile, Translate } from './profiles/built-in.js';
import type { Extras } from './profiles/extras.js';
import { SectionReader } from './section-reader.js';

/** What a back end has of a device, beside its reports. */
interface HidDevice {
  descriptor?: Uint8Array;
  kind?: DeviceKind;
  write?: (report: Uint8Array) => unknown;
  /** The system's account, for a device whose reports give none that kit knows. */
  battery?: () => BatteryReport | undefined;
}

/** What one report id does to one player. */
interface Route {
  length: number;
  readers: SectionReader[];
  connection: Connection;
}

function guessFor(shape: Shape, profile: BuiltInProfile | undefined): Guess {
  const guess = guessFromShape(shape);
  const { bindings, labels = guess.labels } = profile ?? {};
  return { ...guess, labels, ...(bindings && { bindings: () => parseBindings(bindings) }) };
}

function motorsOf(info: DeviceInfo, { write }: HidDevice, extras?: Extras): Motors | undefined {
  const reportFor = extras?.vibration;
  let count = 0;
  return (
    write &&
    reportFor && {
      // Some pads stop by themselves after a few seconds.
      renewal: 2000,
      set: (vibration) => write(reportFor(vibration, info, count++)),
    }
  );
}

/** A HID device in one input, whether real or virtual. Reports go in, and its players change. */
export class HidLink {
  readonly plan: HidPlan;
  readonly #connections: Connection[] = [];
  readonly #routes: Route[][] = Array.from({ length: 256 }, () => []);
  readonly #translate: Translate | undefined;
  readonly #extras: Extras | undefined;
  #status: number | undefined;

  constructor(host: Host, info: DeviceInfo, device: HidDevice) {
    const { descriptor, kind } = device;
    const own = host.catalog.find(info, 'descriptor');
    this.plan = planHid(info, own ?? descriptor, own !== undefined);
    const { players, profile } = this.plan;
    this.#translate = profile?.createTranslator?.();
    this.#extras = profile?.extras;
    const motors = motorsOf(info, device, this.#extras);
    const battery = (): BatteryReport | undefined =>
      this.#status === undefined ? device.battery?.() : this.#extras?.battery(this.#status, info);
    const entries = profile?.ignoresDatabase ? [] : host.catalog.entriesFor(info);
    for (const [part, { player, controls }] of players.entries()) {
      const { shape } = controls;
      const partInfo = { ...info, part };
      const raw = new RawState(shape.buttons.length, shape.axes.length, shape.hatCount);
      const mapping = host.catalog.resolve(partInfo, raw, {
        kind,
        guess: player.isKeyboard ? keyboardEncoder : guessFor(shape, profile),
        candidates: player.isKeyboard ? [] : hidCandidates(entries, shape, players.length > 1),
      });
      const connection = host.connect({ info: partInfo, raw, mapping, battery, motors });
      this.#connections.push(connection);
      for (const section of player.sections) {
        this.#routeTo(connection, section.report).push(new SectionReader(section, controls, raw));
      }
    }
  }

  announce(): void {
    for (const connection of this.#connections) {
      connection.announce();
    }
  }

  /** A report that is short or unknown changes nothing. */
  receive(sent: Uint8Array): void {
    const report = this.#translate ? this.#translate(sent) : sent;
    if (report === undefined || report.length === 0) {
      return;
    }
    const routes = this.#routes[this.plan.usesReportIds ? report[0] : 0];
    for (let at = 0; at < routes.length; at++) {
      const { length, readers, connection } = routes[at];
      if (report.length >= length) {
        for (let next = 0; next < readers.length; next++) {
          readers[next].read(report);
        }
        connection.update();
      }
    }
    this.#noteStatus(this.#extras?.statusIn(report));
  }

  disconnect(): void {
    for (const connection of this.#connections) {
      connection.disconnect();
    }
  }

  async settled(): Promise<void> {
    await Promise.all(this.#connections.map((connection) => connection.settled()));
  }

  #noteStatus(status: number | undefined): void {
    if (status !== undefined && status !== this.#status) {
      this.#status = status;
      this.#connections[0].setHeadset(this.#extras?.hasHeadset?.(status));
    }
  }

  #routeTo(
    connection: Connection,
    { id, length }: { id: number; length: number },
  ): SectionReader[] {
    const routes = this.#routes[id];
    if (routes.at(-1)?.connection !== connection) {
      routes.push({ length, readers: [], connection });
    }
    return routes[routes.length - 1].readers;
  }
}
