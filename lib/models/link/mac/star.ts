import type { Timer } from '../../../kernel/kernel';
import { param, type ChoiceParam, type Values } from '../../../scenario/params';
import type { Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import type { Frame } from '../../phy/frame';
import type { Medium } from '../../phy/medium';
import type { Radio } from '../../phy/radio';
import { transitionOf } from '../../phy/transitions';
import { CommandMac, type CommandConfig } from './command-mac';
import { timingOf, timingParams, type Timing } from './timing';
import type { MacFactory, MacGroup } from './mac';

type Centre = 'sinks' | 'all' | 'none';

export const centreParam = (label: string): ChoiceParam<Centre> =>
  param.choice({
    label,
    help: 'Which of the motes wired to this MAC send the beacons. The others follow them.',
    choices: { sinks: 'The sinks', all: 'All of them', none: 'None of them' },
    default: 'sinks',
  });

export const wakeTimeParam = param.optionalNumber({
  label: 'Assumed waking time',
  help: 'What the MAC allows its radio to get from sleep to sending.',
  quantity: 'time',
  min: '0 s',
  max: '1 s',
  blank: "the radio's own",
  advanced: true,
});

export interface StarConfig extends CommandConfig, Values<typeof timingParams> {
  readonly centre: Centre;
  readonly wakeTime: number | undefined;
}

/** A frame in hand, and how its tries have gone. */
export class Job {
  transmissions = 0;
  /** Tries that ended without a transmission. */
  blocked = 0;

  constructor(readonly frame: Frame) {}

  get tries(): number {
    return this.transmissions + this.blocked;
  }

  get isData(): boolean {
    return this.frame.type === 'data';
  }

  get failure(): 'no-ack' | 'channel-busy' {
    return this.transmissions > 0 ? 'no-ack' : 'channel-busy';
  }
}

/** What the MACs share whose time is counted from a beacon. */
export abstract class StarMac<Config extends StarConfig> extends CommandMac {
  protected readonly timing: Timing;
  protected readonly wakeTime: number;
  private periodStart = 0;

  constructor(
    radio: Radio,
    group: MacGroup,
    protected readonly config: Config,
  ) {
    super(radio, group, config);
    this.timing = timingOf(config, this.driver);
    this.wakeTime = config.wakeTime ?? transitionOf(radio.spec, 'sleep', 'tx').delay;
    // These protocols make nothing of others' frames. A router that does will turn this on again.
    radio.promiscuous = false;
  }

  /** Seconds since the last beacon began, by the mote's own clock. */
  protected get elapsed(): number {
    return (this.mote.kernel.now - this.periodStart) / this.mote.clock.stretch;
  }

  protected beginPeriod(secondsAgo: number): void {
    this.periodStart = this.mote.kernel.now - secondsAgo;
  }

  /** Starts a timer for a time counted from the beacon. */
  protected plan(timer: Timer, offset: number): void {
    timer.start(Math.max(0, offset - this.elapsed));
  }

  protected timer(action: () => void): Timer {
    return this.mote.timer(this.owner, action);
  }

  protected wantsAck({ to, packet }: Hop): boolean {
    return to !== BROADCAST && packet.link?.acks !== false;
  }

  protected managementFrame(type: string, to: number, size: number, body?: object): Frame {
    return { ...this.controlFrame(type, to, size, body), wantsAck: true };
  }

  /** Drops the first frame, which would otherwise block the queue for ever. */
  protected abandonOversized(remedy: string): void {
    this.group.warn(`a frame takes longer than the time in which it may be sent, and is dropped: ${remedy}`);
    this.abandon('too-large');
  }
}

const withCentre = new WeakSet<Medium>();

type StarClass<Config> = new (radio: Radio, group: MacGroup, config: Config) => CommandMac;

/** Makes each mote a centre or a member. */
export function starOf<Config extends StarConfig>(
  config: Config,
  classes: Record<'centre' | 'member', StarClass<Config>>,
): MacFactory {
  return (radio, group) => {
    const isCentre = config.centre === 'all' || (config.centre === 'sinks' && radio.mote.isSink);
    if (isCentre) withCentre.add(radio.medium);
    return new classes[isCentre ? 'centre' : 'member'](radio, group, config);
  };
}

/** For a member, at its start. `label` is that of the `centre` parameter. */
export function warnIfNoCentre({ medium }: Radio, group: MacGroup, label: string): void {
  if (!withCentre.has(medium))
    group.warn(`no mote on its channel sends beacons, so nothing can be sent: wire a sink to it, or set ${label}`);
}
