import { param, type NumberParam, type Values } from '../../../scenario/params';
import { linkParams, optionalOverheadParam, sizeParam } from '../mac/params';
import { timingParams, wakeTimeParam } from '../mac/assumed-timing';
import { centreParam, offsetBeaconsParam } from '../mac/star';
import type { Ieee802154Config } from './mac';

const count = (label: string, help: string, usual: number, min: number, max: number, advanced = true): NumberParam =>
  param.number({ label, help, quantity: 'count', default: `${usual}`, min: `${min}`, max: `${max}`, advanced });

export const beaconParams = {
  centre: centreParam('Coordinators'),
  beaconOrder: count(
    'Beacon order',
    'Beacons are 960 × 2^order symbols apart: 983 ms for 6 on a CC2420.',
    6,
    0,
    14,
    false,
  ),
  frameOrder: count(
    'Superframe order',
    'Devices are active for 960 × 2^order symbols after a beacon.',
    4,
    0,
    14,
    false,
  ),
  gtsSlots: count('Guaranteed slots', 'How many of the 16 each device asks to have to itself (GTS).', 0, 0, 15, false),
  gtsOnly: param.flag({
    ignoredWhen: [{ gtsSlots: ['0'] }],
    label: 'Data only in guaranteed slots',
    help: 'A device that has such slots keeps its data out of the contention period.',
    default: false,
    advanced: true,
  }),
  attempts: count('Attempts', 'For each unicast frame, the first included (macMaxFrameRetries + 1).', 4, 1, 1000),
  minBe: count('First backoff exponent', 'macMinBE.', 3, 0, 20),
  maxBe: count('Largest backoff exponent', 'macMaxBE.', 5, 0, 20),
  maxBackoffs: count('Backoffs', 'New tries after a busy channel (macMaxCSMABackoffs).', 4, 0, 1000),
  slotted: param.flag({
    label: 'Slotted CSMA',
    help: 'Backoffs end on boundaries counted from the beacon, and the channel is checked twice.',
    default: true,
    advanced: true,
  }),
  busyUsesAttempt: param.flag({
    label: 'Try again after a busy channel',
    help: 'As in Castalia, running out of backoffs uses one attempt. In the standard it ends the frame.',
    default: false,
    advanced: true,
  }),
  interFrameSpacing: param.flag({
    label: 'Inter-frame spacing',
    help: 'A pause of 40 symbols after each exchange, or 12 for a frame of up to 18 bytes. Castalia has none.',
    default: true,
    advanced: true,
  }),
  lateAssociation: param.flag({
    label: 'Associate late',
    help: "As in Castalia, an association request whose backoff outlasts the contention period is sent in others' slots.",
    default: false,
    advanced: true,
  }),
  offsetBeacons: offsetBeaconsParam,
  maxLostBeacons: count('Lost beacons', 'After so many in a row, a device associates anew.', 4, 1, 1000),
  guardTime: param.number({
    label: 'Guard time',
    help: 'How early a device wakes for a beacon.',
    quantity: 'time',
    default: '1 ms',
    min: '1 us',
    max: '10 s',
    advanced: true,
  }),
  widensGuard: param.flag({
    label: 'Allow for drift',
    help: "The guard time is at least what two clocks like the device's can drift apart between beacons.",
    default: false,
    since: { 2: true },
    advanced: true,
  }),
  slotSymbols: { ...count('Base slot', 'In symbols (aBaseSlotDuration).', 60, 1, 100_000), unit: 'symbols' },
  superframeSlots: count('Slots in a superframe', 'aNumSuperframeSlots.', 16, 1, 1000),
  backoffSymbols: { ...count('Backoff period', 'In symbols (aUnitBackoffPeriod).', 20, 1, 100_000), unit: 'symbols' },
  minCapSymbols: {
    ...count('Shortest contention period', 'In symbols (aMinCAPLength).', 440, 0, 1_000_000),
    unit: 'symbols',
  },
  beaconSize: sizeParam('Beacon size', 'Without the preamble. Each grant of slots adds 3 bytes.', 13),
  requestSize: sizeParam('Request size', 'For association, or for slots.', 21),
  ackSize: sizeParam('ACK size', 'Without the preamble.', 5),
  overhead: optionalOverheadParam,
  maxFrame: sizeParam('Largest frame', 'Overhead included. A larger packet is dropped.', 127),
  ...linkParams('plain'),
  ...timingParams,
  assumedBitsPerSymbol: param.optionalNumber({
    label: 'Assumed bits per symbol',
    help: 'By which the MAC works out how long a symbol takes.',
    quantity: 'count',
    min: '1',
    max: '64',
    blank: "the radio's own",
    advanced: true,
  }),
  turnTime: { ...wakeTimeParam, label: 'Assumed turnaround', help: 'What it allows from receiving to sending.' },
  wakeTime: wakeTimeParam,
};

export type BeaconConfig = Values<typeof beaconParams> & Ieee802154Config;
