import type { Connection, Host, Stop } from '../backend.js';

type Link = Pick<Connection, 'announce' | 'disconnect'>;

/** One virtual device, with its link to each running input. */
class Plug<Own extends Link> {
  readonly links: Own[] = [];
  readonly #hosts: Host[] = [];
  readonly #link: (host: Host) => Own;

  constructor(link: (host: Host) => Own) {
    this.#link = link;
  }

  attach(host: Host): void {
    if (!this.#hosts.includes(host)) {
      const link = this.#link(host);
      this.#hosts.push(host);
      this.links.push(link);
      link.announce();
    }
  }

  detach(host: Host): void {
    const index = this.#hosts.indexOf(host);
    if (index >= 0) {
      this.#hosts.splice(index, 1);
      this.links.splice(index, 1)[0].disconnect();
    }
  }
}

/** Joins every virtual device to every input that uses the back end, whichever came first. */
export class VirtualBus {
  readonly #hosts = new Set<Host>();
  readonly #plugs = new Set<Plug<Link>>();

  get isRunning(): boolean {
    return this.#hosts.size > 0;
  }

  start(host: Host): Stop {
    const stop = (): void => {
      this.#hosts.delete(host);
      for (const plug of this.#plugs) {
        plug.detach(host);
      }
    };
    this.#hosts.add(host);
    return undoOnError(stop, () => {
      for (const plug of this.#plugs) {
        plug.attach(host);
      }
    });
  }

  plug<Own extends Link>(link: (host: Host) => Own): { links: Own[]; disconnect(): void } {
    const plug = new Plug(link);
    const unplug = (): void => {
      this.#plugs.delete(plug);
      for (const host of this.#hosts) {
        plug.detach(host);
      }
    };
    this.#plugs.add(plug);
    const disconnect = undoOnError(unplug, () => {
      for (const host of this.#hosts) {
        plug.attach(host);
      }
    });
    return { links: plug.links, disconnect };
  }
}

/** Gives `undo` back if `work` succeeds. */
function undoOnError(undo: () => void, work: () => void): () => void {
  try {
    work();
    return undo;
  } catch (error) {
    undo();
    throw error;
  }
}
