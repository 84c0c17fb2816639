export const BUTTON_ACTIONS = [
  ...(['gamepadA', 'gamepadB', 'gamepadX', 'gamepadY', 'leftBumper', 'rightBumper'] as const),
  ...(['dPadUp', 'dPadDown', 'dPadLeft', 'dPadRight', 'leftThumb', 'rightThumb'] as const),
  ...(['view', 'menu', 'guide'] as const),
];

export const TRIGGERS = ['leftTrigger', 'rightTrigger'] as const;

export const JOYSTICK_DIRECTIONS = [
  ...(['leftJoystickUp', 'leftJoystickDown', 'leftJoystickLeft', 'leftJoystickRight'] as const),
  ...(['rightJoystickUp', 'rightJoystickDown', 'rightJoystickLeft', 'rightJoystickRight'] as const),
];

export const CONTROLLER_ACTIONS = [...BUTTON_ACTIONS, ...TRIGGERS, ...JOYSTICK_DIRECTIONS];

export const SYSTEM_COLORS = [
  ...(['contentPrimary', 'contentSecondary', 'contrastPrimary', 'contrastSecondary'] as const),
  ...([
    'actionColorDefault',
    'actionColorA',
    'actionColorB',
    'actionColorX',
    'actionColorY',
  ] as const),
  ...(['accentPrimary', 'accentSecondary'] as const),
];

export const WHEEL_SLOTS = 8;

export const PUNCHES = ['lightPunch', 'mediumPunch', 'heavyPunch', 'specialPunch'] as const;
export const KICKS = ['lightKick', 'mediumKick', 'heavyKick', 'specialKick'] as const;

/** The built-in icons, by the version that brought them. */
const ICONS = {
  1: `ability ability2 add aim armor block bomb brakePedal brightness capture character
    characterSelect characterSelect2 chat climbStairs close cover crouch dPad dash dodge downArrow
    downArrow2 downChevron emotes enterCar enterDoor exit exitCar exitDoor fire flag gasPedal
    grenade handbrake handbrake2 heavyKick heavyKick2 heavyKick3 heavyKick4 heavyPunch heavyPunch2
    heavyPunch3 heavySword heavySword2 horn hourglass interact internet inventory jump largeGridView
    leftArrow leftArrow2 leftChevron leftRightArrows lightKick lightKick2 lightKick3 lightKick4
    lightPunch lightPunch2 lightPunch3 lightSword lightSword2 look lookBehind lookBehind2 map map2
    medical mediumKick mediumKick2 mediumKick3 mediumKick4 mediumPunch mediumPunch2 mediumPunch3
    mediumSword mediumSword2 move move2 parameters phone placeholder punch radio ram reload
    repeatRefresh rewind rightArrow rightArrow2 rightChevron run select selectAll slide
    smallGridView specialAbility sprint stealth steering stopwatch subtract switchCamera sword
    sword2 sync titleMenu touch upArrow upArrow2 upChevron walk waypoint weaponSelect zoomIn
    zoomOut`,
  1.2: 'arrow arrowReload bow',
  3.2: 'attackBehind firePunch golf kick pickAxe radialMenu roll targetLock',
  3.5: `ability3 abilityPowerPunch abilityPowerUp accept barrel book compass cursor defendByShield
    fastForward glide grab gyroscope health help lookByHand meditate microphone mirror moreActions
    notebook pause plane planeFast planeSlow punch2 radialMenu2 redo reset selectionWheel sit
    skateboard skateboardGrab skateboardGrind skateboardJump skateboardOllie skateboardRampOver
    speaker surf team teamAttack throw undo`,
} as const;

type Blank = ' ' | '\n';
type Words<Text, Found = never> = Text extends `${infer Word} ${infer Rest}`
  ? Words<Rest, Found | (Word extends `${infer Bare}${Blank}` ? Bare : Word)>
  : Exclude<Found | Text, ''>;

/** The name of one of the format's built-in icons. */
export type IconName = Words<(typeof ICONS)[keyof typeof ICONS]>;

export function iconNames(version = Number.POSITIVE_INFINITY): IconName[] {
  return Object.entries(ICONS)
    .filter(([since]) => Number(since) <= version)
    .flatMap(([, names]) => names.split(/\s+/) as IconName[]);
}
