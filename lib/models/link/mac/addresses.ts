import { param, type Values } from '../../../scenario/params';
import type { Hop } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { BROADCAST, type LinkAddress } from '../../core/packet';
import type { FrameAddresses } from '../../core/frame';

const SHORT_BROADCAST = 0xffff;
/** 0xFFFE means "no short address". */
const MAX_SHORT_ADDRESS = 0xfffd;
/** Frame control, sequence number, one PAN id and the checksum. */
const FIXED_BYTES = 7;

export const panParams = {
  channel: param.number({
    label: 'Channel number',
    help: 'Radios on other channels neither hear nor disturb these.',
    quantity: 'count',
    default: '12',
    min: '0',
    max: '26',
    advanced: true,
  }),
  pan: param.number({
    label: 'PAN id',
    help: 'Frames of another PAN only interfere.',
    quantity: 'count',
    default: '0x3332',
    min: '0',
    max: '0xFFFF',
    advanced: true,
  }),
  addressing: param.choice({
    label: 'Addresses',
    help: '64-bit addresses take 12 more bytes of each frame. A mote above 65533 always uses one.',
    choices: { short: '16-bit', extended: '64-bit' },
    default: 'short',
    advanced: true,
  }),
};

export type PanConfig = Values<typeof panParams>;

export function linkAddressOf(mote: Mote, extended: boolean): LinkAddress {
  return extended || mote.address > MAX_SHORT_ADDRESS ? mote.extendedAddress : mote.address;
}

export function addressesFor(
  { packet: { link }, to }: Hop,
  mote: Mote,
  { pan, addressing }: PanConfig,
): FrameAddresses {
  const extended = addressing === 'extended';
  const usual = (): LinkAddress => (extended || to > MAX_SHORT_ADDRESS ? mote.network.get(to).extendedAddress : to);
  return {
    sourcePan: pan,
    destinationPan: link?.pan ?? pan,
    source: linkAddressOf(mote, link?.extendedSource ?? extended),
    destination: to === BROADCAST ? SHORT_BROADCAST : (link?.to ?? usual()),
  };
}

/** The bytes of an 802.15.4 data frame that are not payload: 11 with short addresses in one PAN. */
export function frameOverhead({ source, destination, sourcePan, destinationPan }: FrameAddresses): number {
  return (
    FIXED_BYTES +
    (typeof source === 'number' ? 2 : 8) +
    (typeof destination === 'number' ? 2 : 8) +
    (sourcePan === destinationPan ? 0 : 2)
  );
}
