import { formatValue } from '../../../scenario/units';
import type { LeachMac } from './leach-mac';
import { HEADER_BYTES, type RoundPlan } from './plan';

const joules = (value: number): string => formatValue(value, 'J', 3);

/**
 * Says so if spreading alone makes a signal cost more on its way to a head than straight to the sink, from the median
 * mote. LEACH then seems to lose a comparison that it is known to win.
 */
export function costOfSpreading(sensors: readonly LeachMac[], plan: RoundPlan): string | undefined {
  const onBatteries = sensors.filter(({ mote }) => mote.energy.hasBattery);
  if (plan.isMultiHop || onBatteries.length === 0) return undefined;
  const { spreading, dataBytes } = plan;
  const { radio, mote } = onBatteries[0]!;
  const plainTime = radio.airTime(HEADER_BYTES + dataBytes / spreading);
  const draws = onBatteries.flatMap(({ radio: own, sinkInReach }) =>
    sinkInReach === undefined ? [] : own.drawFor(sinkInReach, own.mode),
  );
  const direct = plainTime * (draws.toSorted((a, b) => a - b)[draws.length >> 1] ?? 0);
  // Over no distance, only the electronics of the two radios are left.
  const electronics = radio.linkDraw(mote.address, radio.mode);
  const [plain, spread] = [electronics * plainTime, electronics * radio.airTime(HEADER_BYTES + dataBytes)];
  if (direct <= plain || direct >= spread) return undefined;
  return `frames are spread over ${spreading} times as many bits, so each costs a member and its head ${joules(spread)} in electronics, while the median mote could send it straight to the sink for ${joules(direct)}; most motes will die sooner than by direct sending. Set spreading to 1, which makes that ${joules(plain)}, or choose leach-rounds, the papers' baseline; to keep this cost, set spreading to ${spreading}`;
}
