import { type Device, RequiredUINavigationButtons } from '@kit/input';
import { printable } from '@kit/internal';
import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { Controllers } from '../navigation/controllers.js';
import { Dialog } from '../widgets/dialog.js';
import { Devices } from './devices.js';
import { Overlay } from './overlay.js';
import type { Trial } from './own-layouts.js';

interface StageProps {
  controllers: Controllers;
  trial: Trial;
  onClose(): void;
}

const HOLD_MILLISECONDS = 1000;
const TRIAL_DEVICE = 'Layout on trial';

function holdsCancel({ navigation, backend }: Device): boolean {
  const { requiredButtons } = navigation.getCurrentReading();
  return backend === 'browser' && (requiredButtons & RequiredUINavigationButtons.Cancel) !== 0;
}

/** The whole screen, on which every button can be pressed with no effect on the page. */
export function Stage({ controllers, trial, onClose }: StageProps): VNode {
  useLayoutEffect(() => {
    let lastReleased = performance.now();
    let frame = requestAnimationFrame(function look(now) {
      frame = requestAnimationFrame(look);
      if (!controllers.input.devices.some(holdsCancel)) {
        lastReleased = now;
      } else if (now - lastReleased > HOLD_MILLISECONDS) {
        onClose();
      }
    });
    controllers.isPaused = true;
    return () => {
      cancelAnimationFrame(frame);
      controllers.isPaused = false;
    };
  }, []);

  const { name, layout, layoutName } = trial;
  const shows = (device: Device): boolean =>
    layout ? device.name === TRIAL_DEVICE : device.backend !== 'virtual';
  return (
    <Dialog title={printable(name)} kind="stage" onClose={onClose}>
      <div class={layout ? 'boards with-layout' : 'boards'}>
        <p class="quiet">To leave, press Escape, or hold B or Action 2 on a controller.</p>
        <Devices input={controllers.input} shows={shows} />
        {layout && (
          <Overlay
            class="trial"
            controllers={controllers}
            layout={layout}
            layoutName={layoutName}
            name={TRIAL_DEVICE}
          />
        )}
      </div>
    </Dialog>
  );
}
