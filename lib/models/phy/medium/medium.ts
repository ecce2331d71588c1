import { Port } from '../../../kernel/ports';
import type { ElementContext } from '../../../scenario/element';
import { toDbm } from '../../core/decibels';
import { Network } from '../../core/network';
import { BROADCAST } from '../../core/packet';
import { isSameMode, overlap, type Transmission } from '../../core/transmission';
import type { ChannelModel, Fading } from '../propagation/propagation';
import type { Endpoint, OnAir } from './endpoint';
import { FrameTracer } from './frame-tracer';
import { NeighbourCache } from './neighbour-cache';
import { PairLimit } from './pair-limit';

/** The link quality from which a link counts as usable. */
export const GOOD_LINK = 0.9;
/** While no more radios than this are awake, and most sleep, a transmission visits those and not the sender's neighbours. */
const FEW_AWAKE = 64;

/** The addressee never counts, so that the loss gets its reason. */
function isOnOtherChannel({ fixedChannel, address }: Endpoint, { channel, frame }: Transmission): boolean {
  if (fixedChannel === channel || fixedChannel === undefined) return false;
  return overlap(channel, fixedChannel) === 0 && address !== frame.to;
}

/** The air that a set of radios share. A transmission is two loops over those in reach, and no events. */
export class Medium {
  readonly endpoints: Endpoint[] = [];
  /** For captures and traces, which must not change a transmission. */
  readonly began = new Port<OnAir>();
  readonly ended = new Port<OnAir>();
  readonly tracer: FrameTracer;
  frames = 0;
  collisions = 0;

  private readonly network: Network;
  private readonly cache: NeighbourCache;
  private readonly pairLimit: PairLimit;
  private readonly byAddress = new Map<number, Endpoint[]>();
  private readonly awake = new Set<Endpoint>();
  /** The transmissions on the air of which sleeping radios were not told. */
  private readonly missedBySleepers = new Set<OnAir>();
  /** Those of which radios that stay on other channels were not told. */
  private readonly missedOnOtherChannels = new Set<OnAir>();

  constructor(
    readonly model: ChannelModel,
    context: ElementContext,
  ) {
    this.network = context.simulation.shared(Network);
    this.cache = new NeighbourCache(this.endpoints, model, this.network);
    this.pairLimit = new PairLimit(context.simulation, model.propagation, (radio) => this.cache.cutoffAt(radio));
    this.tracer = new FrameTracer(this.network, !model.ignoresPower);
    context.connect(this.network.moves, () => this.cache.clear());
  }

  /** The endpoints less those of sniffers, which are no motes of the network. */
  get moteRadios(): Endpoint[] {
    return this.endpoints.filter((endpoint) => this.isMote(endpoint));
  }

  /** A radio joins asleep. Its index must be the length of `endpoints`. */
  join(endpoint: Endpoint): void {
    const { address } = endpoint;
    this.pairLimit.noteRadio(endpoint);
    this.endpoints.push(endpoint);
    this.byAddress.set(address, [...(this.byAddress.get(address) ?? []), endpoint]);
    this.cache.clear();
  }

  /** From now on this radio need not be told of signals. */
  noteSleep(listener: Endpoint): void {
    this.awake.delete(listener);
  }

  /** Tells a radio of the signals that it has missed. Call it before the radio listens. */
  noteWaking(listener: Endpoint): void {
    this.awake.add(listener);
    this.catchUp(listener, this.missedBySleepers);
  }

  /** Tells a radio of the signals on other channels, which from now on it always gets. Call it before it is first retuned. */
  noteFirstTuning(listener: Endpoint): void {
    this.catchUp(listener, this.missedOnOtherChannels);
  }

  begin(sender: Endpoint, transmission: Transmission): OnAir {
    const onAir: OnAir = { sender, transmission, signals: [] };
    const { fading } = this.model;
    const { size } = this.awake;
    this.frames++;
    this.network.framesSent++;
    if (fading) this.propagateWithFading(onAir, fading);
    else if (size <= FEW_AWAKE && 4 * size <= this.endpoints.length) this.propagateToAwake(onAir);
    else this.propagateToNeighbours(onAir);
    this.tracer.noteBegin(onAir);
    this.began.next(onAir);
    return onAir;
  }

  end(onAir: OnAir): void {
    if (this.missedBySleepers.size > 0) this.missedBySleepers.delete(onAir);
    if (this.missedOnOtherChannels.size > 0) this.missedOnOtherChannels.delete(onAir);
    const { to } = onAir.transmission.frame;
    let atAddressee = 0;
    for (const signal of onAir.signals) {
      signal.listener.signalEnds(signal);
      if (signal.listener.address === to) atAddressee = Math.max(atAddressee, signal.power);
    }
    this.countFate(onAir, atAddressee);
    this.ended.next(onAir);
    this.tracer.noteEnd(onAir);
  }

  /** Metres to which a radio's frames typically carry, to another like it. */
  rangeOf({ antenna, settings }: Endpoint): number {
    return this.model.propagation.range(settings.sensitivity / settings.outputPower, antenna, antenna);
  }

  /** The radios that may notice this one. */
  inReachOf(sender: Endpoint): readonly Endpoint[] {
    return this.cache.neighboursOf(sender, this.effective(sender.settings.outputPower)).listeners;
  }

  /** The power of one radio's frames at another just now, in mW and with no fading. */
  powerAt(listener: Endpoint, sender: Endpoint): number {
    return this.effective(sender.settings.outputPower) * this.cache.gain(sender, listener);
  }

  /** Of the best of a mote's radios, with no fading. */
  qualityOfLink(sender: Endpoint, address: number): number {
    let best = 0;
    for (const listener of this.byAddress.get(address) ?? [])
      best = Math.max(best, listener.linkQuality(this.powerAt(listener, sender)));
    return best;
  }

  /** The motes' radios that hear this one well, with all of them as they are set and with no fading. */
  goodLinksFrom(sender: Endpoint): Endpoint[] {
    const { channel, mode, outputPower } = sender.settings;
    const power = this.effective(outputPower);
    const { listeners, gains } = this.cache.neighboursOf(sender, power);
    return listeners.filter((listener, index) => {
      const { settings } = listener;
      if (settings.channel.frequency !== channel.frequency || !isSameMode(settings.mode, mode)) return false;
      const received = power * (gains?.[index] ?? this.cache.gain(sender, listener));
      const isHeard = received >= this.cache.cutoffAt(listener) && listener.linkQuality(received) >= GOOD_LINK;
      return isHeard && this.isMote(listener);
    });
  }

  private countFate({ sender, transmission: { frame, loss } }: OnAir, power: number): void {
    const { statistics } = sender.mote;
    if (loss && frame.to !== BROADCAST) statistics.addFrameLoss(loss);
    if (loss === 'collision') {
      this.collisions++;
      statistics.collided++;
    } else if (loss === undefined && !this.model.ignoresPower) statistics.addRssi(toDbm(power));
  }

  private propagateToNeighbours(onAir: OnAir): void {
    const { sender, transmission } = onAir;
    const { listeners, gains } = this.cache.neighboursOf(sender, this.effective(transmission.power));
    let isMissed = false;
    for (let index = 0; index < listeners.length; index++) {
      const listener = listeners[index]!;
      if (isOnOtherChannel(listener, transmission)) isMissed = true;
      else this.propagate(onAir, listener, gains ? gains[index]! : this.cache.gain(sender, listener));
    }
    if (isMissed) this.missedOnOtherChannels.add(onAir);
  }

  /** A sleeping addressee is told too, so that the loss gets its reason. */
  private propagateToAwake(onAir: OnAir): void {
    const listeners = [...this.awake];
    for (const addressee of this.byAddress.get(onAir.transmission.frame.to) ?? [])
      if (!this.awake.has(addressee)) listeners.push(addressee);
    this.missedBySleepers.add(onAir);
    for (const listener of listeners.toSorted((a, b) => a.index - b.index))
      this.propagate(onAir, listener, this.cache.gain(onAir.sender, listener));
  }

  /** A link's fade depends on when it was last asked for, so no neighbour is left out. A sniffer's links do not fade. */
  private propagateWithFading(onAir: OnAir, fading: Fading): void {
    const { sender, transmission } = onAir;
    // A fade may lift a signal over the cutoff, so a quiet sender keeps the links that it would have at 0 dBm.
    const power = Math.max(1, sender.settings.outputPower, transmission.power);
    const { listeners, gains } = this.cache.neighboursOf(sender, power);
    fading.begin?.(transmission);
    for (const [index, listener] of listeners.entries()) {
      const gain = gains?.[index] ?? this.cache.gain(sender, listener);
      if (power * gain >= this.cache.cutoffAt(listener))
        this.propagate(
          onAir,
          listener,
          this.isMote(listener) ? gain * fading.gain(transmission, listener.antenna) : gain,
        );
    }
  }

  private catchUp(listener: Endpoint, missed: ReadonlySet<OnAir>): void {
    for (const onAir of missed)
      if (!onAir.signals.some((signal) => signal.listener === listener))
        this.propagate(onAir, listener, this.cache.gain(onAir.sender, listener));
  }

  private isMote({ mote }: Endpoint): boolean {
    return this.network.find(mote.address) === mote;
  }

  private effective(outputPower: number): number {
    return this.model.ignoresPower ? 1 : outputPower;
  }

  private propagate({ transmission, signals }: OnAir, listener: Endpoint, gain: number): void {
    const power = this.effective(transmission.power) * gain;
    if (power < this.cache.cutoffAt(listener)) return;
    const signal = { transmission, listener, power, next: undefined };
    signals.push(signal);
    listener.signalBegins(signal);
  }
}
