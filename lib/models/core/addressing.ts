import { InputError } from '../../kernel/errors';
import { param, type RawValues, type TextParam } from '../../scenario/params';
import type { Mote } from './mote';
import type { Network } from './network';
import { ANY_SINK, BROADCAST } from './packet';

export const MAX_ADDRESS = 2 ** 31 - 1;
const MAX_RANGES = 6;

/** `more` are further words that the caller reads itself. */
export function destinationParam(
  fields: Pick<TextParam, 'label' | 'help' | 'default' | 'advanced'>,
  more: readonly string[] = [],
): TextParam {
  const words = ['sink', ...more];
  return param.text({
    ...fields,
    suggestions: [...words, 'broadcast'],
    pick: 'destination',
    format: {
      pattern: `${words.join('|')}|broadcast|\\d{1,10}|0x[0-9a-fA-F]{1,8}`,
      description: `an address, ${words.join(', ')} or broadcast`,
    },
  });
}

/** The mote that a setting of this name gives the address of. */
export function moteAt(address: number, network: Network, setting: string): Mote {
  const mote = network.find(address);
  if (!mote) throw new InputError(`${setting}: ${noMoteAt(address, network.motes)}`);
  return mote;
}

export const noMoteAt = (address: number, motes: readonly Pick<Mote, 'address'>[]): string =>
  `no mote has the address ${address}; there are ${addressRanges(motes)}`;

export function readDestination(text: string, network: Network): number {
  if (text === 'sink') return ANY_SINK;
  return text === 'broadcast' ? BROADCAST : moteAt(Number(text), network, 'destination').address;
}

export const moteListParam = param.text({
  label: 'Mote',
  help: 'Addresses, such as 3 or 1-5,9.',
  default: '',
  blank: 'all',
  pick: 'own-motes',
  format: { pattern: '\\d+(-\\d+)?(, ?\\d+(-\\d+)?)*', description: 'an address or a list such as 1-5,9' },
});

/** The motes that a value of `moteListParam` names. */
export function selectMotes<M extends Pick<Mote, 'address'>>(motes: readonly M[], list: string): readonly M[] {
  if (list === '') return motes;
  const picked = list.split(',').flatMap((range) => {
    const [first = 0, last = first] = range.split('-').map(Number);
    const found = motes.filter(({ address }) => address >= first && address <= last);
    if (found.length === 0)
      throw new InputError(`none of its motes has the address ${range.trim()}; they have ${addressRanges(motes)}`);
    return found;
  });
  return [...new Set(picked)];
}

/** For `Element.checkCommand`: throws if the argument `mote` names none of these. */
export function checkMotes(motes: readonly Mote[], { mote }: RawValues): void {
  if (typeof mote === 'string') selectMotes(motes, mote);
}

/** Such as `0, 2 to 9`. */
export function addressRanges(motes: readonly Pick<Mote, 'address'>[]): string {
  const ranges: [first: number, last: number][] = [];
  for (const address of Float64Array.from(motes, (mote) => mote.address).toSorted()) {
    if (ranges.at(-1)?.[1] === address - 1) ranges.at(-1)![1] = address;
    else ranges.push([address, address]);
  }
  const texts = ranges.slice(0, MAX_RANGES).map(([first, last]) => (first === last ? first : `${first} to ${last}`));
  return `${texts.join(', ') || 'none'}${ranges.length > MAX_RANGES ? ' and more' : ''}`;
}
