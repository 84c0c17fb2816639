import {
  type ArcadeStick,
  ArcadeStickButtons,
  type Device,
  type Gamepad,
  GamepadButtons,
  type Input,
} from '@kit/input';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

const PANEL = [
  'Action3',
  'Action4',
  'Action5',
  'Special1',
  'Action1',
  'Action2',
  'Action6',
  'Special2',
] as const;

const PAD_BUTTONS = {
  A: 'A',
  B: 'B',
  X: 'X',
  Y: 'Y',
  LeftShoulder: 'LB',
  RightShoulder: 'RB',
  LeftThumbstick: 'LS',
  RightThumbstick: 'RS',
  DPadUp: '↑',
  DPadDown: '↓',
  DPadLeft: '←',
  DPadRight: '→',
  View: 'View',
  Menu: 'Menu',
} as const;

function Gauge({ label, x, y }: { label: string; x: number; y: number }): VNode {
  return (
    <figure class="gauge" aria-label={label}>
      <span class="gate" style={{ '--x': x, '--y': y }} />
      <figcaption>
        {x.toFixed(2)}, {y.toFixed(2)}
      </figcaption>
    </figure>
  );
}

function Lamp({ name, label, isOn }: { name: string; label: string; isOn: boolean }): VNode {
  return (
    <span class={isOn ? 'lamp on' : 'lamp'} title={name}>
      {label}
    </span>
  );
}

function StickReading({ stick }: { stick: ArcadeStick }): VNode {
  const { buttons } = stick.getCurrentReading();
  const held = (name: keyof typeof ArcadeStickButtons): number =>
    Number((buttons & ArcadeStickButtons[name]) !== 0);
  const x = held('StickRight') - held('StickLeft');
  return (
    <div class="reading">
      <Gauge label="Stick" x={x} y={held('StickUp') - held('StickDown')} />
      <div class="lamps panel">
        {PANEL.map((name) => {
          const label = stick.getButtonLabel(ArcadeStickButtons[name]) ?? name;
          return <Lamp key={name} name={name} label={label} isOn={held(name) === 1} />;
        })}
      </div>
    </div>
  );
}

function PadReading({ pad }: { pad: Gamepad }): VNode {
  const reading = pad.getCurrentReading();
  const triggers = { LT: reading.leftTrigger, RT: reading.rightTrigger };
  return (
    <div class="reading">
      <Gauge label="Left thumbstick" x={reading.leftThumbstickX} y={reading.leftThumbstickY} />
      <Gauge label="Right thumbstick" x={reading.rightThumbstickX} y={reading.rightThumbstickY} />
      <div class="lamps">
        {Object.entries(PAD_BUTTONS).map(([name, label]) => {
          const bit = GamepadButtons[name as keyof typeof PAD_BUTTONS];
          return <Lamp key={name} name={name} label={label} isOn={(reading.buttons & bit) !== 0} />;
        })}
        {Object.entries(triggers).map(([name, pull]) => (
          <Lamp key={name} name={name} label={`${name} ${pull.toFixed(1)}`} isOn={pull > 0} />
        ))}
      </div>
    </div>
  );
}

function stateOf(input: Input): string {
  const readings = input.devices.map((device) => device.getCurrentReading());
  const names = input.devices.map(({ name }) => name);
  return JSON.stringify([names, readings.map((reading) => ({ ...reading, timestamp: 0 }))]);
}

/** Each device that `shows` accepts, drawn again whenever a reading changes. */
export function Devices({ input, shows }: { input: Input; shows(device: Device): boolean }): VNode {
  const [, setState] = useState('');
  useEffect(() => {
    let frame = requestAnimationFrame(function look() {
      setState(stateOf(input));
      frame = requestAnimationFrame(look);
    });
    return () => cancelAnimationFrame(frame);
  }, [input]);
  return (
    <div class="devices">
      {input.devices.filter(shows).map((device) => (
        <article key={device.slot} class="card device" aria-label={device.name}>
          <h3>
            <span class="clipped">{device.name}</span>
            <span class="quiet">{device.kind === 'gamepad' ? 'Gamepad' : 'Arcade stick'}</span>
          </h3>
          {device.kind === 'gamepad' ? (
            <PadReading pad={device} />
          ) : (
            <StickReading stick={device} />
          )}
        </article>
      ))}
    </div>
  );
}
