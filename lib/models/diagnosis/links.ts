import { isWired } from '../core/layers';
import type { Mote } from '../core/mote';
import { isSameMode } from '../core/transmission';
import { Mac } from '../link/mac/mac';
import { HalfDuplexRadio } from '../phy/radio/radio';

/** What keeps a link from carrying packets, from the worst to the least. A link has the worst grade that applies. */
export const GRADES = {
  /** No channel node or wire joins the two motes. */
  apart: 0,
  outOfRange: 1,
  /** Another channel number, PAN id, modulation or bit rate. */
  mistuned: 2,
  unusable: 3,
  /** The receiver sleeps when idle. */
  asleep: 4,
  dead: 5,
  weak: 6,
  good: 7,
} as const;

export type Grade = (typeof GRADES)[keyof typeof GRADES];

/** The shares of frames that survive the noise, below which a link is unusable, weak, and not clean. */
const QUALITY = { unusable: 0.2, weak: 0.9, clean: 0.99 } as const;

export type RadioMac = Mac & { readonly radio: HalfDuplexRadio };

/** One direction of a radio link, as it is now and with no fading. */
export interface Signal {
  readonly sender: RadioMac;
  readonly listener: RadioMac;
  /** In mW: what arrives, and the least that the listener hears. */
  readonly power: number;
  readonly threshold: number;
  readonly quality: number;
}

export interface Link {
  readonly from: Mote;
  readonly to: Mote;
  readonly grade: Grade;
  /** The worse direction, if it is a radio link. */
  readonly signal?: Signal;
}

export const macsOf = ({ interfaces }: Mote): RadioMac[] =>
  interfaces.filter((via): via is RadioMac => via instanceof Mac && via.radio instanceof HalfDuplexRadio);

/** The setting in which two radios differ, so that they cannot exchange frames. */
export function mismatchOf({ sender, listener }: Signal): 'channel' | 'mode' | 'pan' | undefined {
  const [a, b] = [sender.radio.receiver, listener.radio.receiver];
  // A radio that its protocol retunes may be on the right channel when it matters.
  if (a.fixedChannel && b.fixedChannel && a.fixedChannel.frequency !== b.fixedChannel.frequency) return 'channel';
  if (!isSameMode(sender.radio.mode, listener.radio.mode)) return 'mode';
  return sender.group.panConfig.pan === listener.group.panConfig.pan ? undefined : 'pan';
}

function signalOf(sender: RadioMac, listener: RadioMac): Signal {
  const { medium, receiver } = listener.radio;
  const power = medium.powerAt(receiver, sender.radio.receiver);
  const threshold = Math.max(receiver.settings.sensitivity, medium.model.cutoff ?? 0);
  return { sender, listener, power, threshold, quality: power < threshold ? 0 : receiver.linkQuality(power) };
}

function gradeOf(signal: Signal, receiver: RadioMac): Grade {
  if (signal.power < signal.threshold) return GRADES.outOfRange;
  if (mismatchOf(signal)) return GRADES.mistuned;
  if (signal.quality < QUALITY.unusable) return GRADES.unusable;
  if (receiver.sleepsWhenIdle) return GRADES.asleep;
  if (receiver.mote.state === 'dead') return GRADES.dead;
  return signal.quality < QUALITY.weak ? GRADES.weak : GRADES.good;
}

/** For two MACs on one medium. With `bothWays`, answers have to come back. */
export function radioLink(from: RadioMac, to: RadioMac, bothWays = true): Link {
  const out = signalOf(from, to);
  const back = bothWays ? signalOf(to, from) : out;
  const isBackWorse = back.quality < out.quality || (back.power < back.threshold && out.power >= out.threshold);
  const signal = isBackWorse ? back : out;
  return { from: from.mote, to: to.mote, grade: gradeOf(signal, to), signal };
}

/** The best link between two motes. Whether a wire is down or a beam is blocked shows in the reasons for drops. */
export function linkBetween(from: Mote, to: Mote, bothWays = true): Link {
  const isJoined = from.interfaces.some((via) =>
    isWired(via) ? via.peer.mote === to : !(via instanceof Mac) && via.reaches(to),
  );
  if (isJoined) return { from, to, grade: to.state === 'dead' ? GRADES.dead : GRADES.good };
  let best: Link = { from, to, grade: GRADES.apart };
  for (const sender of macsOf(from))
    for (const listener of macsOf(to)) {
      const link = sender.radio.medium === listener.radio.medium && radioLink(sender, listener, bothWays);
      if (link && link.grade > best.grade) best = link;
    }
  return best;
}

/** Whether noise loses few frames on it, even long ones. */
export const isClean = ({ signal }: Link): boolean => (signal?.quality ?? 1) >= QUALITY.clean;

/** The best of some links; among equals, the one with the strongest signal, and then the shortest. */
export function bestOf(links: readonly Link[]): Link | undefined {
  const length = ({ from, to }: Link): number => from.motion.distanceTo(to.motion);
  const lead = (a: Link, b: Link): number =>
    a.grade - b.grade || (a.signal?.power ?? 0) - (b.signal?.power ?? 0) || length(b) - length(a);
  return links.reduce<Link | undefined>((best, link) => (!best || lead(link, best) > 0 ? link : best), undefined);
}

/** Whether it passes on the packets of others, by its routing or by its MAC. */
export const forwards = ({ router, interfaces }: Mote): boolean =>
  router?.forwards === true || interfaces.some(({ relays }) => relays);
