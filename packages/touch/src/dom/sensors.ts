import type { TouchController } from '../engine/controller-types.js';
import type { Motion } from '../engine/motion.js';

type Reading = number | null | undefined;

/** From the device's axes to the picture's, which the screen has turned by `angle`. */
function onScreen(angle: number, x: Reading, y: Reading, z: Reading): Motion | undefined {
  if (!Number.isFinite(x) || !Number.isFinite(y)) {
    return undefined;
  }
  const [cos, sin] = [Math.cos, Math.sin].map((wave) => Math.round(wave((angle * Math.PI) / 180)));
  return { x: Number(x) * cos - Number(y) * sin, y: Number(x) * sin + Number(y) * cos, z: z || 0 };
}

/** Listens only while the layout uses a sensor, since they cost battery. Call the result on a change. */
export function followSensors(
  view: Window,
  controller: TouchController,
  signal: AbortSignal,
): () => void {
  function onMotion({
    rotationRate: rate,
    accelerationIncludingGravity: force,
  }: DeviceMotionEvent): void {
    const angle = view.screen.orientation?.angle ?? view.orientation ?? 0;
    const turning = onScreen(angle, rate?.alpha, rate?.beta, rate?.gamma);
    const tilt = onScreen(angle, force?.x, force?.y, force?.z);
    if (turning) {
      controller.setMotion('gyroscope', turning);
    }
    if (tilt) {
      controller.setMotion('accelerometer', tilt);
    }
  }
  return () => {
    if (controller.sensors.length > 0) {
      view.addEventListener('devicemotion', onMotion, { signal });
    } else {
      view.removeEventListener('devicemotion', onMotion);
    }
  };
}

export async function requestMotionPermission(): Promise<boolean> {
  const events = globalThis.DeviceMotionEvent as
    | { requestPermission?(): Promise<string> }
    | undefined;
  return events !== undefined && ((await events.requestPermission?.()) ?? 'granted') === 'granted';
}
