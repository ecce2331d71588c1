import { ban } from '../models/link/ban/ban';
import { Tmac } from '../models/link/duty-cycled/tmac';
import { TunableMac } from '../models/link/duty-cycled/tunable';
import { sleepIntervalOf } from '../models/link/duty-cycled/tunable-timing';
import { beaconEnabled } from '../models/link/ieee802154/beacon-enabled';
import { Superframe } from '../models/link/ieee802154/superframe';
import { leach } from '../models/link/leach/leach';
import { macElement } from '../models/link/mac-element';
import { AssumedTiming } from '../models/link/mac/assumed-timing';
import { formatTime } from '../scenario/units';
import type { SampleMote } from './sample-mote';
import type { Subject } from './subject';
import { percent } from './text';

interface WakeCycle {
  /** The share of the time that the radio of a mote with nothing to send is on. */
  readonly share: number;
  readonly detail: string;
}

const cycleOf = (awake: number, period: number): WakeCycle => ({
  share: Math.min(1, awake / period),
  detail: `while idle: ${formatTime(awake)} in every ${formatTime(period)}`,
});

/** Undefined where the radio follows a schedule that the network settles, or a script. */
export function idleCycleOf(subject: Subject, { mac, macSpec }: SampleMote): WakeCycle | undefined {
  if (macSpec.type !== macElement.type) return undefined;
  const { protocol } = subject.read(macElement, macSpec);
  if ([beaconEnabled, ban, leach].some(({ name }) => name === protocol)) return undefined;
  if (mac instanceof Tmac) return cycleOf(mac.config.listenTimeout, mac.config.frameTime);
  if (mac instanceof TunableMac && mac.config.dutyCycle < 1)
    return cycleOf(mac.config.listenInterval, mac.config.listenInterval + sleepIntervalOf(mac.config));
  return mac.sleepsWhenIdle
    ? { share: 0, detail: 'while idle: a sensor wakes only to send' }
    : { share: 1, detail: 'as the radio never sleeps' };
}

export function showWakeCycle(subject: Subject, sample: SampleMote): void {
  const { protocol } = subject.read(macElement);
  const idle = idleCycleOf(subject, sample);
  if (idle) subject.show('Duty cycle', percent(idle.share), idle.detail);
  if (protocol === beaconEnabled.name) {
    const config = subject.read(beaconEnabled);
    const { symbol } = new AssumedTiming(sample.radio, config);
    const { interval, slot, capSlots } = Superframe.of(config, 0);
    subject.show('Beacon every', formatTime(interval * symbol));
    subject.show(
      'Active',
      percent((slot * capSlots) / interval),
      `of the time: ${formatTime(slot * capSlots * symbol)} after each beacon`,
    );
  }
  if (protocol === ban.name) {
    const { periodSlots, randomSlots, slotLength } = subject.read(ban);
    subject.show(
      'Beacon every',
      formatTime(periodSlots * slotLength),
      `with ${formatTime(randomSlots * slotLength)} of random access`,
    );
  }
}
