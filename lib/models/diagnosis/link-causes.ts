import { formatValue } from '../../scenario/units';
import type { Mote } from '../core/mote';
import { LeachMac } from '../link/leach/leach-mac';
import { idealLinkOf } from '../link/ideal/ideal-link';
import type { Cause } from './cause';
import { forwards, GRADES, mismatchOf, type Link, type RadioMac, type Signal } from './links';
import { dBm, metres, nameOf, percent } from './words';

const STRONGER = "move the motes closer, or raise the radio's outputPower";

const lengthOf = ({ from, to }: Link): string => metres(from.motion.distanceTo(to.motion));

/** Such as `mote 3 is 80 m from sink 0, and the range is 50 m`. */
export function describeGap(link: Link): string {
  const { sender, listener, power, threshold } = link.signal!;
  const gap = `${nameOf(link.from)} is ${lengthOf(link)} from ${nameOf(link.to)}`;
  if (sender.radio.medium.model.ignoresPower) return `${gap}, and the range is ${metres(sender.range)}`;
  if (power === 0) return `${gap}, and no signal passes between them`;
  const isInRange = link.from.motion.distanceTo(link.to.motion) < sender.range;
  const unusual = isInRange ? ', but this link is weaker, by shadowing or a poorer receiver' : '';
  return `${gap}, so ${nameOf(listener.mote)} gets ${dBm(power)} where it needs ${dBm(threshold)} (the usual range is ${metres(sender.range)}${unusual})`;
}

function outOfRange(link: Link): Cause {
  const { from, signal } = link;
  return {
    code: 'out-of-range',
    owner: from.kind.owner,
    explain() {
      const stronger = signal!.sender.radio.medium.model.ignoresPower
        ? "move the motes closer, or raise the channel's range"
        : STRONGER;
      const isLeach = from.interfaces.some((via) => via instanceof LeachMac);
      const enable = isLeach ? "set the MAC's multiHop to out-of-reach" : 'choose a routing that forwards';
      const relays = forwards(from) ? 'add motes in between' : enable;
      return `motes are out of range, as ${describeGap(link)}; ${stronger}, or ${relays}`;
    },
  };
}

function describeTuning(signal: Signal): [what: string, of: (mac: RadioMac) => string, setting: string] {
  const mismatch = mismatchOf(signal);
  if (mismatch === 'pan')
    return ['PAN ids', ({ group }) => `0x${group.panConfig.pan.toString(16).toUpperCase()}`, 'MACs the same pan'];
  if (mismatch === 'channel')
    return [
      'channels',
      ({ radio: { channel } }) => `channel ${channel.number} (${formatValue(channel.frequency, 'Hz')})`,
      'the same channel number and carrier',
    ];
  return [
    'modes',
    ({ radio: { mode } }) => `${mode.standard} with ${mode.modulation} at ${formatValue(mode.bitRate, 'b/s')}`,
    'the same radio and protocol',
  ];
}

function mistuned(signal: Signal): Cause {
  const { sender, listener } = signal;
  return {
    code: 'conflicting-settings',
    owner: sender.owner,
    // Each MAC tells at the start of radios on its channel that have another modulation or bit rate.
    toldAs: mismatchOf(signal) === 'mode' ? ['conflicting-settings'] : [],
    explain() {
      const [what, of, setting] = describeTuning(signal);
      return `the radios have different ${what}, as ${nameOf(sender.mote)} has ${of(sender)} and ${nameOf(listener.mote)} has ${of(listener)}; give both ${setting}`;
    },
  };
}

export function weakLink(link: Link): Cause {
  const { from, to, signal } = link;
  return {
    code: 'weak-links',
    owner: from.kind.owner,
    explain() {
      const { power, quality, listener } = signal!;
      const { noise } = listener.radio.receiver.settings;
      return `links are too weak, as ${nameOf(from)} and ${nameOf(to)}, ${lengthOf(link)} apart, have ${dBm(power)} over noise of ${dBm(noise)}, at which ${percent(quality)} of typical frames survive; ${STRONGER}`;
    },
  };
}

export function sleepsWhenIdle(mac: RadioMac, effect: string): Cause {
  return {
    code: 'sleeping-motes',
    owner: mac.owner,
    explain: () =>
      `motes that sleep when idle ${effect}; turn Sleep when idle (sleeps) off, or choose a duty-cycled MAC such as T-MAC, or send in one hop to motes with the role sink or router`,
  };
}

export const cannotReceive = (mac: RadioMac): Cause =>
  sleepsWhenIdle(mac, `can neither receive nor forward, and ${nameOf(mac.mote)} would have to`);

export function deadMote(mote: Mote): Cause {
  const { network, kind, diedAt = 0 } = mote;
  return {
    code: 'dead-motes',
    owner: kind.owner,
    explain() {
      const advice = mote.energy.hasBattery ? "raise the battery's capacity" : 'leave out the command kill';
      return `motes have died (${network.deaths} of ${network.motes.length} are dead now), such as ${nameOf(mote)} at ${formatValue(diedAt, 's')}; ${advice}, or end the run sooner`;
    },
  };
}

function apart({ from, to }: Link): Cause {
  const remedy = [from, to].some(idealLinkOf)
    ? 'the same wsn-mac, since the ideal link and the round models join only their own motes'
    : 'the same wsn-channel, or join them by a wsn-link';
  return {
    code: 'not-wired',
    owner: (from.interfaces.length > 0 && to.interfaces.length === 0 ? to : from).kind.owner,
    toldAs: ['no-sink'],
    explain: () =>
      `no channel or link joins ${nameOf(from)} (${from.kind.name}) to ${nameOf(to)} (${to.kind.name}); wire output 1 of both nodes toward ${remedy}`,
  };
}

/** What is wrong with a link that can carry next to nothing, whatever the traffic. */
export function causeIn(link: Link): Cause | undefined {
  const { grade, signal, to } = link;
  if (grade === GRADES.apart) return apart(link);
  if (grade === GRADES.outOfRange) return outOfRange(link);
  if (grade === GRADES.mistuned) return mistuned(signal!);
  if (grade === GRADES.unusable) return weakLink(link);
  if (grade === GRADES.asleep) return cannotReceive(signal!.listener.mote === to ? signal!.listener : signal!.sender);
  return undefined;
}
