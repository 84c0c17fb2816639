// Lists many directories with no promise or step for each, which would cost a third as much again.
import fs, { type Dirent } from 'node:fs';
import { type Steps, twin } from '@kit/internal';
import { isMangled } from '../listing.js';

interface Directory {
  path: string;
}

/** Takes a listing, and adds any directories that it wants next to `pending`. It must not throw. */
type Take<Job> = (job: Job, dirents: Dirent[], pending: Job[]) => void;

const WITH_TYPES = { withFileTypes: true } as const;

/** A listing holds no file open, and with fewer than this Node's threads keep falling asleep. */
const LISTED_AT_ONCE = 256;

class Crawl<Job extends Directory> {
  readonly pending: Job[] = [];
  readonly leftOver: Job[] = [];
  readonly #take: Take<Job>;

  constructor(jobs: Job[], take: Take<Job>) {
    for (const job of jobs) {
      // Any other must be checked, or be given to Node as bytes.
      const isPlain = typeof job.path === 'string' && /^[^\0\p{Cs}]+$/u.test(job.path);
      (isPlain ? this.pending : this.leftOver).push(job);
    }
    this.#take = take;
  }

  settle(job: Job, dirents: Dirent[] | undefined): void {
    if (dirents && !dirents.some(isMangled)) {
      this.#take(job, dirents, this.pending);
    } else {
      this.leftOver.push(job);
    }
  }
}

function listIfPossible(path: string): Dirent[] | undefined {
  try {
    return fs.readdirSync(path, WITH_TYPES);
  } catch {
    return undefined;
  }
}

function blocking<Job extends Directory>(crawl: Crawl<Job>, signal: AbortSignal | undefined): void {
  for (let job = crawl.pending.pop(); job && !signal?.aborted; job = crawl.pending.pop()) {
    crawl.settle(job, listIfPossible(job.path));
  }
}

function promised<Job extends Directory>(
  crawl: Crawl<Job>,
  signal: AbortSignal | undefined,
): Promise<void> {
  return new Promise((resolve) => {
    let running = 0;
    function startMore(): void {
      while (running < LISTED_AT_ONCE && crawl.pending.length > 0 && !signal?.aborted) {
        const job = crawl.pending.pop() as Job;
        running++;
        fs.readdir(job.path, WITH_TYPES, (error, dirents) => {
          running--;
          crawl.settle(job, error ? undefined : dirents);
          startMore();
        });
      }
      if (running === 0) {
        resolve();
      }
    }
    startMore();
  });
}

/** Gives the directories that need more care: those that fail, or have a name that is not UTF-8. */
export function* crawl<Job extends Directory>(
  jobs: Job[],
  take: Take<Job>,
  signal: AbortSignal | undefined,
): Steps<Job[]> {
  const state = new Crawl(jobs, take);
  yield* twin(blocking<Job>, promised<Job>)(state, signal);
  signal?.throwIfAborted();
  return state.leftOver;
}
