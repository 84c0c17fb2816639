import type { Settings } from './device/settings.js';
import type { DeviceInfo, DeviceKind, User } from './types.js';

/** What a player keeps while their device is away. */
export interface Seat {
  slot: number;
  user: User;
  settings: Settings;
  info: DeviceInfo;
  kind: DeviceKind;
}

/** Whether it could be the same device, and not only one of the same model. */
function couldBe(seat: Seat, info: DeviceInfo, kind: DeviceKind): boolean {
  const was = seat.info;
  // Without ids only the name tells models apart. With them, it may differ between cable and radio.
  const isSameModel =
    was.vendorId === info.vendorId &&
    was.productId === info.productId &&
    (info.vendorId !== 0 || was.name === info.name);
  const isOtherSerial =
    was.serialNumber !== undefined &&
    info.serialNumber !== undefined &&
    was.serialNumber !== info.serialNumber;
  return isSameModel && !isOtherSerial && was.part === info.part && seat.kind === kind;
}

function likeness({ info: was }: Seat, info: DeviceInfo): number {
  return 2 * Number(was.serialNumber === info.serialNumber) + Number(was.port === info.port);
}

/** Gives each device a slot, and keeps it for that device while it is unplugged. */
export class Seats {
  readonly #players: number;
  readonly #taken = new Set<Seat>();
  /** The longest empty first. */
  readonly #empty = new Set<Seat>();
  #userCount = 0;

  constructor(players: number) {
    this.#players = players;
  }

  take(info: DeviceInfo, kind: DeviceKind, defaults: Settings): Seat {
    const [own] = [...this.#empty]
      .filter((seat) => couldBe(seat, info, kind))
      .sort((a, b) => likeness(b, info) - likeness(a, info) || a.slot - b.slot);
    const seat = own ?? { ...this.#newPlace(), settings: defaults, info, kind };
    seat.info = info;
    this.#empty.delete(seat);
    this.#taken.add(seat);
    return seat;
  }

  leave(seat: Seat): void {
    this.#taken.delete(seat);
    this.#empty.add(seat);
  }

  /** Whoever had that slot gets this seat's old one. */
  move(seat: Seat, slot: number): void {
    const other = [...this.#taken, ...this.#empty].find((one) => one.slot === slot);
    if (other) {
      other.slot = seat.slot;
    }
    seat.slot = slot;
  }

  #newPlace(): Pick<Seat, 'slot' | 'user'> {
    const used = new Set([...this.#taken, ...this.#empty].map(({ slot }) => slot));
    let slot = 0;
    while (used.has(slot)) {
      slot++;
    }
    const replaced = [...this.#empty].find((seat) => seat.slot < this.#players);
    if (slot >= this.#players && replaced) {
      this.#empty.delete(replaced);
      return { slot: replaced.slot, user: replaced.user };
    }
    const number = ++this.#userCount;
    return { slot, user: Object.freeze({ id: `player-${number}`, name: `Player ${number}` }) };
  }
}
