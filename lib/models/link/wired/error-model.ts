import type { Random } from '../../../kernel/random';
import { param, type Values } from '../../../scenario/params';
import type { SimplexLink } from './wired-interface';

export type ErrorUnit = 'packet' | 'byte' | 'bit';

/** The chance that a packet of this size holds an error, when each unit is damaged independently. */
function packetErrorRate(rate: number, unit: ErrorUnit, bytes: number): number {
  return unit === 'packet' ? rate : -Math.expm1((unit === 'bit' ? 8 * bytes : bytes) * Math.log1p(-rate));
}

const RATE = { quantity: 'ratio', min: '0', max: '1', advanced: true } as const;

export const errorParams = {
  errorRate: param.number({
    label: 'Error rate',
    help: 'The chance that each unit is damaged, such as 1 %. A damaged packet is lost.',
    ...RATE,
    default: '0',
  }),
  errorRateBack: param.optionalNumber({
    label: 'Error rate, back',
    help: 'Error rate against the direction of the wire.',
    ...RATE,
    blank: 'as forward',
    when: { duplex: ['true'] },
  }),
  errorUnit: param.choice({
    label: 'Errors per',
    help: 'What the error rate counts.',
    choices: { packet: 'Packet', byte: 'Byte', bit: 'Bit' },
    default: 'packet',
    advanced: true,
  }),
  errorPlace: param.choice({
    label: 'Errors strike',
    help: "On the wire is ns-2's link-lossmodel. Before the queue is its lossmodel: a lost packet then uses no bandwidth.",
    choices: { wire: 'On the wire', entry: 'Before the queue' },
    default: 'wire',
    advanced: true,
  }),
};

export function createErrorModel(
  rate: number,
  { errorUnit, errorPlace }: Values<typeof errorParams>,
  createRandom: () => Random,
): Pick<SimplexLink, 'corrupts' | 'corruptsOnEntry'> {
  const random = rate > 0 ? createRandom() : undefined;
  const isCorrupted: SimplexLink['corrupts'] =
    random && (({ packet }) => random.uniform() < packetErrorRate(rate, errorUnit, packet.size));
  return {
    corrupts: errorPlace === 'wire' ? isCorrupted : undefined,
    corruptsOnEntry: errorPlace === 'entry' ? isCorrupted : undefined,
  };
}
