import type { Bundle, Layout } from '@kit/touch';
import { type MountOptions, mountTouchControls } from '@kit/touch/dom';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Controllers } from '../navigation/controllers.js';

interface OverlayProps {
  controllers: Controllers;
  layout: Layout | Bundle;
  /** Which of a bundle's layouts. */
  layoutName?: string;
  placing?: MountOptions;
  /** Its name as a device. */
  name: string;
  class: string;
}

/** Touch controls that fill an element, and are plugged in as a gamepad. */
export function Overlay(props: OverlayProps): VNode {
  const { controllers, layout, layoutName, placing, name } = props;
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const pad = mountTouchControls(element.current as HTMLElement, layout, placing);
    if (layoutName !== undefined) {
      pad.show(layoutName);
    }
    const device = controllers.virtual.connectGamepad(pad, { name });
    return () => {
      device.disconnect();
      pad.close();
    };
  }, [controllers, layout, layoutName, placing, name]);
  return <div ref={element} class={props.class} />;
}
