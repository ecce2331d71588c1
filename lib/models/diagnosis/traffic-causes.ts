import { formatValue } from '../../scenario/units';
import { Reporter } from '../apps/sensing/reporter';
import type { Mote } from '../core/mote';
import { SIGNIFICANT_SHARE, type Cause, type Losses } from './cause';
import { macsOf } from './links';
import { listed, nameOf } from './words';

const ownerAt = ({ interfaces, kind }: Mote): Cause['owner'] => (interfaces[0] ?? kind).owner;

export const collidesOften = ({ statistics, counts }: Mote): boolean =>
  statistics.collided > SIGNIFICANT_SHARE * counts.frames;

export function offeredLoad({ network: { ledger, kernel } }: Mote): string {
  const rate = (packets: number): string => formatValue(packets / kernel.now, '', 3);
  return `${rate(ledger.sent)} packets a second were offered and ${rate(ledger.delivered)} carried`;
}

/** What to say of motes that all report at one instant, which crowds even a channel that is nearly idle. */
function againstBursts(mote: Mote): string | undefined {
  const reporter = mote.findApplication(Reporter);
  if (!reporter?.samplesOnItsOwn || reporter.config.stagger || mote.kind.startSpread > 0) return undefined;
  if (reporter.config.reportJitter > 0) return undefined;
  return 'the motes all report at the same instant, so turn stagger on or set reportJitter';
}

function againstCollisions(mote: Mote): string {
  const reporter = mote.findApplication(Reporter);
  const lessOften = 'send less often, or choose a MAC that senses the channel and repeats lost frames';
  const burst = againstBursts(mote);
  if (burst) return `${burst}; else ${lessOften}`;
  if (!reporter || reporter.config.reportJitter > 0) return lessOften;
  // Test traffic follows no mote's clock, so drift does not part it.
  const settings =
    reporter.samplesOnItsOwn && mote.kind.clockDrift === 0 ? 'reportJitter or clockDrift' : 'reportJitter';
  return `motes with exact periods that collide once do so for ever, so set ${settings}; else ${lessOften}`;
}

export function collisions({ source, place }: Losses): Cause {
  return {
    code: 'collisions',
    owner: ownerAt(place),
    explain() {
      const { statistics, counts } = place;
      const evidence = collidesOften(place)
        ? `as ${statistics.collided} of the ${counts.frames} that ${nameOf(place)} sent did`
        : `so that ${nameOf(source)} lost ${source.statistics.dropped} of its ${source.statistics.sent} packets`;
      return `frames collide, ${evidence}, while ${offeredLoad(source)}; ${againstCollisions(source)}`;
    },
  };
}

export function overload({ source, place }: Losses): Cause {
  const { ledger, routingPackets } = source.network;
  return {
    code: 'overload',
    owner: ownerAt(place),
    explain() {
      const fates: [number, string][] = [
        [ledger.drops.get('queue-full') ?? 0, `met a full queue (as at ${nameOf(place)})`],
        [ledger.drops.get('channel-busy') ?? 0, 'never found the channel clear'],
        [ledger.pending, 'had not yet arrived'],
      ];
      const told = fates.filter(([count]) => count > 0).map(([count, fate]) => `${count} ${fate}`);
      if (routingPackets > ledger.sent) told.push(`routing sent ${routingPackets} packets of its own`);
      const lessLoad = `send less often, or raise ${macsOf(place).length > 0 ? 'the bit rate or the time for which motes are awake' : "the link's bandwidth"}`;
      const advice = [againstBursts(source), lessLoad].filter(Boolean).join('; else ');
      return [`the network is overloaded, as ${offeredLoad(source)}`, listed(told), advice].filter(Boolean).join('; ');
    },
  };
}
