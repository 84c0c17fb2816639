import { letOthersRun, type Steps } from '@kit/internal';
import type { FinalizeOptions } from './api.js';
import type { Work } from './entries/sequence.js';

const SLICE_MILLISECONDS = 8;

/** Does `work`, and between its steps reports progress, heeds `check` and lets other work run. */
export function* paced<Result>(
  work: Work<Result>,
  total: number,
  onProgress: FinalizeOptions['onProgress'],
  check: () => void,
): Steps<Result> {
  let done = 0;
  let sliceStart = performance.now();
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) {
      return step.value;
    }
    done += step.value;
    if (step.value > 0 && done < total) {
      onProgress?.({ done, total });
    }
    if (performance.now() - sliceStart >= SLICE_MILLISECONDS) {
      yield* letOthersRun();
      sliceStart = performance.now();
    }
    check();
  }
}
