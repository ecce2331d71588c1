import { InputError } from '../../kernel/errors';
import { param, type TextParam } from '../../scenario/params';
import type { Mote } from './mote';
import type { Network } from './network';
import { ANY_SINK, BROADCAST } from './packet';

export const MAX_ADDRESS = 2 ** 31 - 1;

/** `more` are further words that the caller reads itself. */
export function destinationParam(
  fields: Pick<TextParam, 'label' | 'help' | 'default' | 'advanced'>,
  more: readonly string[] = [],
): TextParam {
  const words = ['sink', ...more];
  return param.text({
    ...fields,
    suggestions: [...words, 'broadcast'],
    format: {
      pattern: `${words.join('|')}|broadcast|\\d{1,10}|0x[0-9a-fA-F]{1,8}`,
      description: `an address, ${words.join(', ')} or broadcast`,
    },
  });
}

export function readDestination(text: string, network: Network): number {
  if (text === 'sink') return ANY_SINK;
  return text === 'broadcast' ? BROADCAST : network.get(Number(text)).address;
}

export const moteListParam = param.text({
  label: 'Mote',
  help: 'Addresses, such as 3 or 1-5,9.',
  default: '',
  blank: 'all',
  format: { pattern: '\\d+(-\\d+)?(, ?\\d+(-\\d+)?)*', description: 'an address or a list such as 1-5,9' },
});

/** The motes that a value of `moteListParam` names. */
export function selectMotes(motes: readonly Mote[], list: string): readonly Mote[] {
  if (list === '') return motes;
  const picked = list.split(',').flatMap((range) => {
    const [first = 0, last = first] = range.split('-').map(Number);
    const found = motes.filter(({ address }) => address >= first && address <= last);
    if (found.length === 0) throw new InputError(`none of its motes has the address ${range.trim()}`);
    return found;
  });
  return [...new Set(picked)];
}
