import { defineVariant, type Variant } from '../../../scenario/element';
import { param, type NumberParam } from '../../../scenario/params';

const BITS_PER_UART_BYTE = 10;
/** The bytes of an XBee API frame around its data. */
const API_OVERHEAD = { short: 9, extended: 15 } as const;
const XBEE_MAX_PAYLOAD = 100;

/** What a platform can do, and the least time in which a payload passes between its radio and its processor. */
export interface Platform {
  readonly hasExtendedAddresses: boolean;
  readonly maxPayload: number;
  transferTime(payloadBytes: number, extended: boolean): number;
}

const baud = param.number({
  label: 'Baud rate',
  help: 'Between the processor and the XBee: 38400, or 125000 when tuned.',
  quantity: 'count',
  default: '38400',
  min: '1200',
  max: '1000000',
});

const withXBee = <Name extends string>(name: Name, label: string): Variant<Platform, { baud: NumberParam }, Name> =>
  defineVariant({
    name,
    label: `${label} with an XBee`,
    help: 'Reading and sending each take as long as the API frame needs on the UART. That is a lower bound: a real mote is slower.',
    params: { baud },
    create: (values): Platform => ({
      hasExtendedAddresses: true,
      maxPayload: XBEE_MAX_PAYLOAD,
      transferTime: (bytes, extended) =>
        ((bytes + API_OVERHEAD[extended ? 'extended' : 'short']) * BITS_PER_UART_BYTE) / values.baud,
    }),
  });

const withOwnRadio = <Name extends string>(
  name: Name,
  label: string,
  hasExtendedAddresses: boolean,
): Variant<Platform, {}, Name> =>
  defineVariant({
    name,
    label,
    help: `${hasExtendedAddresses ? '' : '16-bit addresses only. '}Reading and sending take no time. That is a lower bound: a real mote is slower.`,
    params: {},
    create: (): Platform => ({ hasExtendedAddresses, maxPayload: Infinity, transferTime: () => 0 }),
  });

export const profiles = [
  withXBee('waspmote', 'WaspMote'),
  withXBee('arduino', 'Arduino'),
  withOwnRadio('telosb', 'TelosB', true),
  withOwnRadio('z1', 'Zolertia Z1', true),
  withOwnRadio('micaz', 'MicaZ', true),
  withOwnRadio('imote2', 'iMote2', false),
] as const;
