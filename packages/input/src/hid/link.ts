import type { Connection, Host } from '../backend.js';
import { parseBindings } from '../mapping/bindings.js';
import { type Guess, guessFromShape, type Shape } from '../mapping/guess.js';
import { RawState } from '../mapping/raw.js';
import type { DeviceInfo, DeviceKind } from '../types.js';
import { hidCandidates } from './database-lines.js';
import { keyboardEncoder } from './keyboard-encoder.js';
import { type HidPlan, planHid } from './plan.js';
import type { BuiltInProfile, Translate } from './profiles/built-in.js';
import { SectionReader } from './section-reader.js';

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

/** A HID device in one input, whether real or virtual. Reports go in, and its players change. */
export class HidLink {
  readonly plan: HidPlan;
  readonly #connections: Connection[] = [];
  readonly #routes: Route[][] = Array.from({ length: 256 }, () => []);
  readonly #translate: Translate | undefined;

  constructor(host: Host, info: DeviceInfo, descriptor?: Uint8Array, kind?: DeviceKind) {
    const own = host.catalog.find(info, 'descriptor');
    this.plan = planHid(info, own ?? descriptor, own !== undefined);
    const { players, profile } = this.plan;
    this.#translate = profile?.createTranslator?.();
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
      const connection = host.connect({ info: partInfo, raw, mapping });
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
  }

  disconnect(): void {
    for (const connection of this.#connections) {
      connection.disconnect();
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
