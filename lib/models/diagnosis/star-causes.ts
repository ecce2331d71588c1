import { formatTime } from '../../scenario/units';
import { starsOn } from '../link/mac/beacon-schedule';
import type { StarMember } from '../link/mac/star';
import type { Cause } from './cause';
import { causeIn, describeGap } from './link-causes';
import { bestOf, GRADES, macsOf, radioLink, type RadioMac } from './links';
import { nameOf } from './words';

/** What keeps a member of a star from hearing beacons. */
export function causeInStar(member: RadioMac & StarMember): Cause | undefined {
  const { owner, mote, radio } = member;
  const centres = starsOn(radio.medium).beacons.flatMap((beacons) =>
    macsOf(beacons.centre.mote).flatMap((mac) =>
      mac === beacons.centre ? { beacons, link: radioLink(member, mac) } : [],
    ),
  );
  const best = bestOf(centres.map(({ link }) => link));
  if (!best) {
    const explain = (): string => 'no mote on its channel sends beacons; wire a sink to this MAC, or set centre';
    return { code: 'no-coordinator', owner, explain };
  }
  if (best.grade === GRADES.outOfRange && mote.router?.forwards)
    return {
      code: 'no-coordinator',
      owner,
      explain: () =>
        `motes that hear no beacons send nothing, whatever the routing, and ${describeGap(best)}; move them closer, add sinks, or choose a MAC without beacons`,
    };
  const inLink = causeIn(best);
  if (inLink) return inLink;
  const { beacons } = centres.find(({ link }) => link === best)!;
  const rival = centres.find((other) => other.link.grade > GRADES.mistuned && beacons.overlaps(other.beacons));
  return (
    rival && {
      code: 'beacon-collision',
      owner: beacons.centre.owner,
      // The stronger beacon may survive.
      isCertain: false,
      explain: () =>
        `the beacons of ${nameOf(best.to)} and ${nameOf(rival.link.to)} collide every ${formatTime(beacons.times.interval)} at ${nameOf(mote)}, which hears both; turn offsetBeacons on, or give each star a channel number or a startDelay of its own`,
    }
  );
}
