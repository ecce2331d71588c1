import { param, type ChoiceParam } from '../../../scenario/params';
import type { Radio } from '../../core/radio';
import type { Mac, MacFactory, MacGroup } from './mac';

type Centre = 'sinks' | 'all' | 'none';

export const centreParam = (label: string): ChoiceParam<Centre> =>
  param.choice({
    label,
    help: 'Which of the motes wired to this MAC send the beacons. The others follow them.',
    choices: { sinks: 'The sinks', all: 'All of them', none: 'None of them' },
    default: 'sinks',
  });

const mediaWithCentre = new WeakSet<Radio['medium']>();

type MacClass<Config> = new (radio: Radio, group: MacGroup, config: Config) => Mac;

/** Makes each mote the centre of a star or a member. */
export function starOf<Config extends { readonly centre: Centre }>(
  config: Config,
  classes: Record<'centre' | 'member', MacClass<Config>>,
): MacFactory {
  return (radio, group) => {
    const isCentre = config.centre === 'all' || (config.centre === 'sinks' && radio.mote.isSink);
    if (isCentre) mediaWithCentre.add(radio.medium);
    return new classes[isCentre ? 'centre' : 'member'](radio, group, config);
  };
}

/** For a member, at its start. `label` is that of the `centre` parameter. */
export function warnIfNoCentre({ radio, group }: Mac, label: string): void {
  if (!mediaWithCentre.has(radio.medium))
    group.warn(
      `no mote on its channel sends beacons, so nothing can be sent: wire a sink to it, or set ${label}`,
      'no-coordinator',
    );
}

/** The start of the warning about a frame that would block the queue for ever. */
export const OVERSIZED = 'a frame takes longer than the time in which it may be sent, and is dropped';
