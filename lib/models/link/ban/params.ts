import { param, type FlagParam, type NumberParam, type Values } from '../../../scenario/params';
import { linkParams, overheadParam, sizeParam } from '../mac/params';
import { timingParams, wakeTimeParam } from '../mac/assumed-timing';
import { centreParam, offsetBeaconsParam } from '../mac/star';

const count = (label: string, help: string, usual: number, min: number, max: number, advanced = false): NumberParam =>
  param.number({ label, help, quantity: 'count', default: `${usual}`, min: `${min}`, max: `${max}`, advanced });

const time = (label: string, help: string, usual: string, min: string): NumberParam =>
  param.number({ label, help, quantity: 'time', default: usual, min, max: '10 s', advanced: true });

const option = (label: string, help: string, usual = false): FlagParam =>
  param.flag({ label, help, default: usual, advanced: true });

export const banParams = {
  centre: centreParam('Hubs'),
  periodSlots: { ...count('Beacon period', 'In slots.', 32, 1, 256), unit: 'slots' },
  randomSlots: {
    ...count('Random access', 'The slots after each beacon in which all may contend (RAP1).', 8, 1, 256),
    unit: 'slots',
  },
  scheduledSlots: count('Scheduled slots', 'How many each node asks to have to itself in every period.', 0, 0, 255),
  polling: param.choice({
    label: 'Polling',
    help: 'How the hub hands out the unassigned slots to nodes that have more data at the end of their own.',
    choices: { off: 'Off', slot: 'One slot at a time', shares: 'In shares, once a period' },
    default: 'off',
    advanced: true,
  }),
  priority: {
    ...count('Priority', 'From 0 to 7. The higher it is, the smaller the contention window.', 1, 0, 7),
    advanced: true,
  },
  attempts: count('Attempts', 'For each unicast frame, the first included.', 4, 1, 1000, true),
  slotLength: time('Slot', 'The length of an allocation slot.', '10 ms', '500 us'),
  wakeEvery: count('Wake every', 'A node follows one beacon in so many.', 1, 1, 256, true),
  dataContends: option('Data in random access', 'Off, a node with slots keeps its data for them.', true),
  contentionSlot: time('Contention slot', 'From one CCA to the next.', '145 us', '1 us'),
  interFrameSpace: time('Inter-frame space', "pSIFS. It is never less than the radio's turnaround.", '75 us', '0 s'),
  clockAccuracy: param.number({
    label: 'Clock accuracy',
    help: 'By which the guard time, a tenth of a slot, grows long after a beacon.',
    quantity: 'ratio',
    default: '100 ppm',
    min: '0 ppm',
    max: '10000 ppm',
    advanced: true,
  }),
  doubleGuard: option('Double guard time', 'Frames end two guard times before the end of a phase.'),
  reportsBacklog: option('Report the backlog', 'Frames tell the hub how many more wait, and not only that some do.'),
  deferralUsesAttempt: option(
    'Deferral uses an attempt',
    'As in Castalia, a frame that is still contending at the end of random access loses an attempt.',
  ),
  earlyDoubling: option(
    'Double the window early',
    'As in Castalia, after the 1st, 3rd... missing ACK. The standard does so after the 2nd, 4th... in a row.',
  ),
  passesRepeats: option('Pass up repeats', 'As in Castalia, a frame sent again after a lost ACK goes up again.'),
  offsetBeacons: offsetBeaconsParam,
  overhead: overheadParam(9),
  maxFrame: sizeParam('Largest frame', 'Overhead included. A larger packet is dropped.', 264),
  ...linkParams('plain'),
  ...timingParams,
  wakeTime: wakeTimeParam,
};

export type BanConfig = Values<typeof banParams>;
