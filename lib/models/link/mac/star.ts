import { param, type ChoiceParam } from '../../../scenario/params';
import type { Radio } from '../../core/radio';
import { starsOn } from './beacon-schedule';
import type { Mac, MacFactory, MacGroup } from './mac';

type Centre = 'sinks' | 'all' | 'none';

export const centreParam = (label: string): ChoiceParam<Centre> =>
  param.choice({
    label,
    help: 'Which of the motes wired to this MAC send the beacons. The others follow them.',
    choices: { sinks: 'The sinks', all: 'All of them', none: 'None of them' },
    default: 'sinks',
  });

export const offsetBeaconsParam = param.flag({
  label: 'Offset the beacons',
  help: 'A mote whose beacons would overlap those of another nearby waits for a part of the interval before its first.',
  default: true,
  advanced: true,
});

/** The MAC of a mote that can send only while it follows a centre's beacons. */
export interface StarMember extends Mac {
  readonly isAssociated: boolean;
}

export const isStarMember = (mac: Mac): mac is StarMember => 'isAssociated' in mac;

type MacClass<Config> = new (radio: Radio, group: MacGroup, config: Config) => Mac;

/** Makes each mote the centre of a star or a member. */
export function starOf<Config extends { readonly centre: Centre }>(
  config: Config,
  classes: Record<'centre' | 'member', MacClass<Config>>,
): MacFactory {
  return (radio, group) => {
    const isCentre = config.centre === 'all' || (config.centre === 'sinks' && radio.mote.isSink);
    if (!isCentre) starsOn(radio.medium).hasMembers = true;
    return new classes[isCentre ? 'centre' : 'member'](radio, group, config);
  };
}

/** For a member, at its start. `label` is that of the `centre` parameter. */
export function warnIfNoCentre({ radio, group }: Mac, label: string): void {
  if (starsOn(radio.medium).beacons.length === 0)
    group.warn(
      `no mote on its channel sends beacons, so nothing can be sent: wire a sink to it, or set ${label}`,
      'no-coordinator',
    );
}
