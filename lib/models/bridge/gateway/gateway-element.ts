import { InputError } from '../../../kernel/errors';
import { createVariant, defineElement, type Variant } from '../../../scenario/element';
import { param, variantChoice } from '../../../scenario/params';
import { linkAddressOf } from '../../link/mac/addresses';
import { destinationParam, readDestination } from '../../core/addressing';
import { PartTemplate } from '../../core/layers';
import type { Mote } from '../../core/mote';
import type { Network } from '../../core/network';
import { ANY_SINK, BROADCAST, type LinkAddress } from '../../core/packet';
import { BROADCAST_ADDRESS, LINK_ADDRESS_PATTERN, parseLinkAddress, type DialectFactory } from './dialect';
import { Gateway } from './gateway';
import { jsonLines } from './json-dialect';
import { slip } from './slip-dialect';
import { tinyos } from './tinyos-dialect';
import { xbee } from './xbee-dialect';

const framings = [xbee(2), xbee(1), tinyos, slip, jsonLines] as const satisfies Variant<DialectFactory>[];

const params = {
  device: param.choice({
    label: 'Device',
    help: 'What is on the line: a program for which the mote is the radio, or a real radio that the mote drives.',
    choices: { host: 'A host program', radio: 'A real radio' },
    default: 'host',
  }),
  framing: variantChoice(framings, { label: 'Framing', help: 'How packets are written on the line.' }),
  delivery: param.choice({
    label: 'Send',
    help: "How the device's data cross the simulated network.",
    choices: { frames: 'One hop, as bare frames', routed: 'Through the routing' },
    default: 'frames',
  }),
  destination: destinationParam({
    label: 'Destination',
    help: "For data that name no simulated mote, such as an XBee's RX frames: sink (the nearest), an address, or broadcast.",
    default: 'sink',
  }),
  remote: param.text({
    label: 'Remote address',
    help: 'Where the real radio sends what reaches the mote: a 16-bit address, 16 hexadecimal digits, or broadcast.',
    default: 'broadcast',
    format: { pattern: LINK_ADDRESS_PATTERN, description: 'a 16-bit address, 16 hexadecimal digits or broadcast' },
    when: { device: ['radio'] },
  }),
  baud: param.number({
    label: 'Baud rate',
    help: 'Frames are written no faster than this. Set it to that of the serial port, or high for MQTT.',
    quantity: 'count',
    default: '115200',
    min: '50',
    max: '1e9',
    unit: 'baud',
  }),
  queue: param.number({
    label: 'Queue',
    help: 'Packets from the device that may wait for the mote, the one being sent included.',
    quantity: 'count',
    default: '32',
    min: '1',
    max: '100000',
    advanced: true,
    unit: 'packets',
  }),
};

function destinationOf(text: string, network: Network): LinkAddress | 'sink' {
  const destination = readDestination(text, network);
  if (destination === ANY_SINK) return 'sink';
  return destination === BROADCAST ? BROADCAST_ADDRESS : linkAddressOf(network.get(destination), false);
}

export const gatewayElement = defineElement({
  type: 'wsn-gateway',
  label: 'serial gateway',
  labelledBy: 'framing',
  summary: 'Lets a real device take part as a mote, over a serial line or MQTT.',
  params,
  variants: { selector: 'framing', list: framings },
  input: { label: 'bytes from the device', accepts: ['messages'] },
  outputs: [
    { label: 'to a node', carries: 'part', targets: 'one' },
    { label: 'bytes for the device', carries: 'messages' },
  ],
  commands: {},
  create(values, context) {
    const dialect = createVariant(framings, values.framing, values, context);
    const remote = values.device === 'radio' ? parseLinkAddress(values.remote) : BROADCAST_ADDRESS;
    if (remote === undefined)
      throw new InputError(`remote: ${values.remote} is more than 65535, the last 16-bit address`);
    const motes: Mote[] = [];
    let gateway: Gateway | undefined;
    return {
      offers: [new PartTemplate((mote) => motes.push(mote))],
      start() {
        const [mote] = motes;
        if (!mote || motes.length > 1)
          throw new InputError(`a device is one mote, and its node has ${motes.length}: give it a wsn-node of its own`);
        const destination = destinationOf(values.destination, mote.network);
        gateway = new Gateway(mote, { ...values, destination, remote }, dialect, context);
      },
      receive: ({ payload }) => gateway!.read(payload),
      status: () => gateway!.status(),
    };
  },
});
