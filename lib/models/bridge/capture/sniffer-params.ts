import { param } from '../../../scenario/params';
import { panParams } from '../../link/mac/addresses';
import { COORDINATE } from '../../world/placement/placement';
import { radioElement } from '../../phy/radio/radio-element';
import { MESSAGE_FORMATS } from './messages';

const PLACED = { mode: ['place', 'replay'] };

const coordinate = (label: string): ReturnType<typeof param.number> =>
  param.number({ label, help: 'Where it stands.', ...COORDINATE, default: '0 m', when: PLACED });

export const snifferParams = {
  mode: param.choice({
    label: 'Mode',
    help: 'Listening never changes the run. Decoding needs no channel.',
    choices: {
      all: 'Hear every frame',
      place: 'Hear what reaches a place',
      decode: 'Decode a capture',
      replay: 'Replay a capture into the channel',
    },
    default: 'all',
  }),
  source: param.text({
    label: 'Capture to read',
    help: 'A pcap file of link type 195. Its earliest frame is time 0.',
    default: '',
    blank: 'pcap bytes in msgs',
    file: true,
    when: { mode: ['decode', 'replay'] },
    reads: 'capture',
  }),
  channel: param.number({
    ...panParams.channel,
    help: "That of the motes' MAC.",
    advanced: false,
    when: { mode: ['all', 'place', 'replay'] },
  }),
  east: coordinate('x'),
  north: coordinate('y'),
  up: { ...coordinate('z'), advanced: true },
  radio: param.config({ label: 'Radio', help: 'A CC2420, if none is chosen.', type: radioElement.type, when: PLACED }),
  format: param.choice({ label: 'Msgs', help: 'What msg.payload holds.', choices: MESSAGE_FORMATS, default: 'text' }),
  file: param.text({
    label: 'Write pcap to',
    help: 'A file, or a named pipe that Wireshark reads. An earlier capture is kept under a numbered name.',
    default: '',
    blank: 'nowhere',
    file: true,
    when: { mode: ['all', 'place'] },
    writes: 'file',
  }),
};
