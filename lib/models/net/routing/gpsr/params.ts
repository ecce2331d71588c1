import { param, type Values } from '../../../../scenario/params';
import { holdParams } from '../hold-queue';

export const gpsrParams = {
  beaconInterval: param.number({
    label: 'Beacon every',
    help: 'Mean time between the beacons in which a mote tells its position. Among moving motes, choose 1 to 3 s.',
    quantity: 'time',
    default: '30 s',
    min: '100 ms',
  }),
  recovery: param.choice({
    label: 'At a void',
    help: 'What a mote does when no neighbour is nearer to the destination. The way round follows a graph in which no links cross.',
    choices: {
      gabriel: 'Go round, on the Gabriel graph',
      'relative-neighbourhood': 'Go round, on the relative neighbourhood graph',
      none: 'Drop the packet (greedy only)',
    },
    default: 'gabriel',
  }),
  minLinkQuality: param.number({
    label: 'Least link quality',
    help: 'A mote counts as a neighbour only if this share of its frames should arrive. The farthest links are the least reliable.',
    quantity: 'ratio',
    default: '90 %',
    min: '0 %',
    max: '100 %',
    advanced: true,
  }),
  resends: param.number({
    label: 'Resends',
    help: 'New tries to the same neighbour after the MAC gives up. Then that neighbour is forgotten, and the packet takes another way.',
    quantity: 'count',
    default: '3',
    min: '0',
    max: '100',
    advanced: true,
  }),
  ...holdParams,
};

export type GpsrConfig = Values<typeof gpsrParams>;
