import { formatTime } from '../../scenario/units';
import { Reporter } from '../apps/sensing/reporter';
import { Tmac } from '../link/duty-cycled/tmac';
import { TunableMac } from '../link/duty-cycled/tunable';
import { sleepIntervalOf } from '../link/duty-cycled/tunable-timing';
import { SIGNIFICANT_SHARE, type Cause, type Losses } from './cause';
import { weakLink } from './link-causes';
import { GRADES, macsOf } from './links';
import { collisions, offeredLoad } from './traffic-causes';
import { nameOf } from './words';

function inTunable({ owner, config, radio, sentInBursts }: TunableMac, losses: Losses): Cause {
  const { source, place, nextLink } = losses;
  if (sentInBursts > SIGNIFICANT_SHARE * source.statistics.dropped)
    return {
      code: 'overload',
      owner,
      explain: () =>
        `packets come faster than beacons can wake the listeners, as ${offeredLoad(source)}, and ${nameOf(place)} sent ${sentInBursts} straight after another, when its listener had gone back to sleep; send less often, raise dutyCycle, or turn sendAll off`,
    };
  // A listener has one or two beacons by which to wake, and they are longer than most data.
  if (nextLink && nextLink.grade === GRADES.weak) return weakLink(nextLink);
  const beacon = radio.airTime(config.beaconSize);
  const [train, sleep] = [config.beacons * beacon, sleepIntervalOf(config)];
  const canBeMissed = train < sleep + beacon + radio.switchingTime('sleep', 'rx');
  const isPeriodic = source.findApplication(Reporter)?.config.reportJitter === 0;
  // Otherwise a train is seldom missed, unless another drowns it.
  if (!canBeMissed || !isPeriodic || macsOf(place).some((mac) => mac.radio.medium.collisions > 0))
    return collisions(losses);
  return {
    code: 'mac-timing',
    owner,
    explain: () =>
      `a train of beacons lasts ${formatTime(train)}, so a listener that falls asleep for ${formatTime(sleep)} during the first misses the data, and with exact periods does so every time; raise beaconFraction, or set reportJitter`,
  };
}

function inTmac({ owner, config: { listenTimeout, frameTime, attempts } }: Tmac, { place }: Losses): Cause {
  return {
    code: 'mac-timing',
    owner,
    explain: () =>
      `frames find their addressees asleep, as those of ${nameOf(place)} do, since motes listen for ${formatTime(listenTimeout)} in every ${formatTime(frameTime)} and a packet has ${attempts} attempts; raise listenTimeout or attempts`,
  };
}

/** Why the frames of a duty-cycled MAC arrive while their addressees' radios sleep. */
export function causeInDutyCycle(losses: Losses): Cause | undefined {
  for (const via of losses.place.interfaces) {
    if (via instanceof TunableMac) return inTunable(via, losses);
    if (via instanceof Tmac) return inTmac(via, losses);
  }
  return undefined;
}
