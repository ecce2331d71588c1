import { InputError } from '../../../kernel/errors';
import { defineVariant } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import type { MacFactory } from '../mac/mac';
import { linkParams, sleepsParam } from '../mac/params';
import { Ieee802154Mac } from './mac';
import { PROFILES, SYMBOLS } from './profiles';

const COUNT = { quantity: 'count', min: '0' } as const;

const csmaParams = {
  acks: param.flag({
    label: 'Acknowledge',
    help: 'Unicast frames ask for an ACK, and are repeated if none comes.',
    default: true,
  }),
  retries: param.number({
    label: 'Retries',
    help: 'Repeats after a missing ACK (macMaxFrameRetries).',
    ...COUNT,
    default: '3',
    max: '7',
    when: { acks: ['true'] },
  }),
  ...linkParams('plain'),
  sleeps: sleepsParam,
  profile: param.choice({
    label: 'Profile',
    help: 'ns-2 has 7 bytes of header, passes a frame up only after its ACK and the inter-frame space, and never gives up on a busy channel.',
    choices: { standard: 'The standard', ns2: 'As in ns-2' },
    default: 'standard',
    advanced: true,
  }),
  minBe: param.number({
    label: 'First exponent',
    help: 'Of the backoff (macMinBE).',
    ...COUNT,
    default: '3',
    max: '8',
    advanced: true,
  }),
  maxBe: param.number({
    label: 'Largest exponent',
    help: 'Of the backoff (macMaxBE).',
    ...COUNT,
    default: '5',
    min: '3',
    max: '8',
    advanced: true,
  }),
  maxBackoffs: param.number({
    label: 'Backoffs',
    help: 'New tries after a busy channel (macMaxCSMABackoffs).',
    ...COUNT,
    default: '4',
    max: '5',
    advanced: true,
  }),
};

export const nonbeacon = defineVariant({
  name: 'csma',
  label: '802.15.4 CSMA-CA',
  help: 'Unslotted CSMA-CA with acknowledgements and retries. The radio listens whenever it is not sending, unless set to sleep.',
  params: csmaParams,
  create(config): MacFactory {
    if (config.minBe > config.maxBe) throw new InputError(`minBe: ${config.minBe} is more than maxBe, ${config.maxBe}`);
    const mode = { hasBeacons: false, slotted: false, backoffSymbols: SYMBOLS.unitBackoffPeriod };
    const full = { ...config, ...PROFILES[config.profile], ...mode, attempts: config.retries + 1 };
    return (radio, group) => new Ieee802154Mac(radio, group, full);
  },
});
