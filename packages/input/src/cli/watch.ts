import { virtualBackend } from '../backends/virtual.js';
import { parseRecording, RECORDING_LIMIT_MIB } from '../hid/recording.js';
import { createInput } from '../input.js';
import { mappingOptions, openSystemInput, readUserFile, waitForEnd } from './open.js';
import type { Flags } from './usage.js';
import { createView } from './views.js';

const FRAME = 16;

export async function watch(flags: Flags, signal: AbortSignal): Promise<void> {
  const input = await openSystemInput(flags);
  const view = createView(input);
  const start = performance.now();
  const timer = setInterval(() => view.show(performance.now() - start), FRAME);
  view.show(0);
  await waitForEnd(flags.seconds, signal);
  clearInterval(timer);
  view.close();
  await input.close();
}

export async function replay(flags: Flags, signal: AbortSignal): Promise<void> {
  const recording = parseRecording(await readUserFile(flags.file, RECORDING_LIMIT_MIB));
  const virtual = virtualBackend();
  const input = await createInput({ ...(await mappingOptions(flags)), backends: [virtual] });
  const view = createView(input);
  input.on('added', () => view.show(0));
  try {
    await virtual.replay(recording, {
      speed: flags.speed,
      signal,
      onProgress: ({ done }) => view.show(recording.reports[done - 1].time),
    });
  } catch (error) {
    if (!signal.aborted) {
      throw error;
    }
  } finally {
    view.close();
    await input.close();
  }
}
