import * as lucide from 'lucide';
import type { IconName } from '../../format/types.js';
import { circle, group, moved, path, type Shape } from '../svg.js';

type Art = readonly Shape[];

function lines(d: string): Art {
  return [path(d)];
}

/** A person, with the head at `cx`, `cy`. */
function figure(cx: number, cy: number, d: string): Art {
  return [circle(2, { cx, cy }), path(d)];
}

/** Smaller, with its corner at `x`, `y`, and its lines nearly as thick as before. */
function inset(art: Art, x: number, y: number, scale: number): Shape {
  return group({ ...moved(x, y, scale), 'stroke-width': 1.5 / scale }, ...art);
}

/** One, two and three strokes above a blow show how hard it is. */
function strengths<Name extends string>(
  name: Name,
  art: Art,
): Record<`${'light' | 'medium' | 'heavy'}${Name}`, Art> {
  const marked = (count: number): Art => [
    inset(art, 2, 4.5, 0.83),
    path(['M20 4l-2.5-3', 'M15.5 4L13 1', 'M11 4L8.5 1'].slice(0, count).join('')),
  ];
  return {
    [`light${name}`]: marked(1),
    [`medium${name}`]: marked(2),
    [`heavy${name}`]: marked(3),
  } as never;
}

const FIST =
  'M1 6h17a4 4 0 0 1 4 4v4a4 4 0 0 1-4 4h-2l-2 2-6-4H1M17 6v6M22 12h-9a2.5 2.5 0 0 0 0 5';
const FOOT = 'M7 3l6 7 7-4 3 3-8 9a3 3 0 0 1-4 .5L1 9';
const BULLET = 'M3 16l9-9c2.5-2.5 6-4 9-4 0 3-1.5 6.5-4 9l-9 9zM11 8l5 5M5 14l5 5';
const ARROW = 'M4 20L17 7M14 4l7-1-1 7zM3 16h5v5M6 13h5v5';
const BOARD =
  'M2 10c1 2 2 2 4 2h12c2 0 3 0 4-2M8.5 15.5a1.5 1.5 0 1 1 0-.01M18.5 15.5a1.5 1.5 0 1 1 0-.01';
const SEMICIRCLE_BACK = 'M21 9c-1-6-13-8-17-2M3 3l1 4 4-1';
const WHEEL_SPOKES = 'M12 2v6M12 16v6M2 12h6M16 12h6';

function board(angle: number, y: number, more: string): Art {
  return [path(BOARD, { transform: `translate(0 ${y}) rotate(${angle} 12 12)` }), path(more)];
}

/** The built-in icons that Lucide has no picture for. */
export function ownIcons() {
  const sideKick = figure(5, 6, 'M7 10l5 4 11-5M12 14l-2 9M7 10l-4 3M8 10l5-3');
  return {
    ...strengths('Punch', lines(FIST)),
    ...strengths('Punch2', lucide.HandFist),
    ...strengths('Punch3', lucide.BoxingGlove),
    ...strengths('Kick', lines(FOOT)),
    ...strengths('Kick2', lucide.SportShoe),
    ...strengths('Kick3', sideKick),
    ...strengths('Kick4', figure(9, 4, 'M9 8l1 7-3 8M10 15l7-3-1 7M9 9l-5 3M9 9l6-1')),
    ...strengths('Sword', lucide.Sword),
    ...strengths('Sword2', lucide.Swords),
    abilityPowerPunch: [
      inset(lines(FIST), 0, 4, 0.7),
      path('M19 12h4M18.5 7.5L22 5M18.5 16.5L22 19'),
    ],
    abilityPowerUp: [inset(lucide.Zap, 0, 3, 0.75), path('M20 20V6M17 9l3-3 3 3')],
    arrow: lines(ARROW),
    arrowReload: [inset(lines(ARROW), 5, 5, 0.58), path('M22 12A10 10 0 1 1 17 3.3M17.5 0v4h-4')],
    attackBehind: [inset(lucide.Sword, 4, 8, 0.66), path(SEMICIRCLE_BACK)],
    brakePedal: lines('M2 8h20l-3 9H5zM7 11h10M8 14h8'),
    cover: figure(8, 8, 'M7 12l-2 5 5 1-1 4M7 13l5 1M16 22V9h6v13z'),
    crouch: figure(17, 7, 'M14 10l-7 5 6 3-2 4M7 15l-1 5-4 1M13 11l3 5h4'),
    dash: figure(19, 5, 'M16 8l-3 6 4 3-1 5M13 14l-3 5H6M16 9l3 3h3M16 8h-5M1 9h6M2 13h6'),
    dodge: figure(6, 6, 'M8 9l5 6 4 7M13 15l-5 7M9 10l5-1M9 11l-5 3M23 4H13M16 1l-3 3'),
    enterCar: [inset(lucide.CarFront, 7, 3, 0.72), path('M0 12h6M3 9l3 3-3 3')],
    exitCar: [inset(lucide.CarFront, -1, 3, 0.72), path('M17 12h6M20 9l3 3-3 3')],
    fire: lines(BULLET),
    firePunch: [inset(lines(FIST), 6, 7, 0.75), inset(lucide.Flame, -1, 0, 0.55)],
    gasPedal: lines('M8 2h8v20H8zM11 6h2M11 9.5h2M11 13h2'),
    glide: figure(12, 15, 'M2 9C4 1 20 1 22 9c-6-3-14-3-20 0l7 6M22 9l-7 6M12 18v5'),
    grenade: lines(
      'M11 8a7 7.5 0 1 0 .01 0zM4 15.5h14M11 8v15M9 8V4h5v4M14 4c4 0 7 4 7 9M9 4a2 2 0 1 0-2 2',
    ),
    handbrake: lines(
      'M12 5a7 7 0 1 0 .01 0zM10 16V8h3a2.3 2.3 0 0 1 0 4.6h-3M3.5 6a11 11 0 0 0 0 12M20.5 6a11 11 0 0 1 0 12',
    ),
    handbrake2: lines('M2 21h20M3 6l4-3 6 8-4 3zM10 13l5 8M12 12l7 9'),
    jump: figure(17, 3, 'M15 6l-3 6 5 1-1 5M12 12l-3 4M15 7l4 2 3-3M14 6l-5 1M2 21l4-4M7 23l3-3'),
    kick: sideKick,
    lookBehind: [inset(lucide.Eye, 3, 7, 0.75), path(SEMICIRCLE_BACK)],
    lookBehind2: lines('M12 3v5M5 8h14a4.5 4.5 0 0 1 0 9H5a4.5 4.5 0 0 1 0-9zM8 14l3-3M13 14l3-3'),
    lookByHand: [inset(lucide.Eye, 0, -2, 0.65), inset(lucide.Pointer, 9, 10, 0.6)],
    meditate: figure(12, 4, 'M12 8v8M12 9L8 13l-4 1M12 9l4 4 4 1M12 16l-7 3c1 3 13 3 14 0z'),
    punch: lines(FIST),
    radialMenu: [circle(10, { cx: 12, cy: 12 }), circle(4, { cx: 12, cy: 12 }), path(WHEEL_SPOKES)],
    ram: figure(14, 5, 'M12 8l-5 6 4 3-1 5M7 14l-5 6M12 9l3 4-4 1M20 4v16M23 8v8'),
    reload: [inset(lines(BULLET), 5.5, 5, 0.55), path('M22 12A10 10 0 1 1 17 3.3M17.5 0v4h-4')],
    roll: figure(15, 10, 'M12 9c-5 1-5 8 0 8l2-3 2 2M22 12A10 10 0 1 1 17 3.3M17.5 0v4h-4'),
    skateboard: board(0, 0, ''),
    skateboardGrab: [...board(0, 5, ''), inset(lucide.HandGrab, 5, 0, 0.6)],
    skateboardGrind: board(-15, -4, 'M2 18h20M6 18v4M18 18v4'),
    skateboardJump: board(0, 5, 'M12 12V3M8 7l4-4 4 4'),
    skateboardOllie: board(-35, -1, 'M3 22h18'),
    skateboardRampOver: board(-25, -6, 'M2 22l20-7v7z'),
    slide: figure(6, 8, 'M7 12l4 6h11M11 18l4-5 4 3M7 13l-4 5M8 12l5-2M2 22h14'),
    sprint: figure(
      18,
      4,
      'M15 7l-3 7 5 2-1 6M12 14l-3 4-5 1M15 8l3 4 4-1M15 7l-5 1-1 3M2 5h5M1 9h4M2 13h4',
    ),
    surf: figure(
      12,
      3,
      'M11 6l-1 5 4 2v3M10 11l-3 4M5 8l6-1 7 1M3 15c5 3 14 3 18 1M2 22q2.5-2 5 0t5 0 5 0 5 0',
    ),
    teamAttack: [inset(lucide.Users, 0, 7, 0.7), inset(lucide.Sword, 12, 0, 0.5)],
    throw: [
      ...figure(11, 7, 'M11 11v5l4 6M11 16l-4 6M11 11L6 9 5 6M11 11l6 1M9 2c4-2 9-1 13 3'),
      circle(1, { cx: 4, cy: 3 }),
    ],
    weaponSelect: lines('M2 6h20v5H12l-1 4H8l-1 5H2l2-9zM9 11v1M19 6V4'),
  } satisfies { [Name in IconName]?: Art };
}
