import type { DropReason } from '../../../observe/drop-reasons';
import type { LossDetail } from '../../../observe/trace';
import { toRoundedDbm } from '../../core/decibels';
import type { Network } from '../../core/network';
import { distance } from '../../core/position';
import { overlap } from '../../core/transmission';
import type { Endpoint, OnAir } from './endpoint';

const MAX_INTERFERERS = 4;

/** Feeds the trace of frames, with the circumstances of each loss. It does nothing while nobody watches. */
export class FrameTracer {
  private recent: OnAir[] = [];
  private pruneAt = 64;
  /** That of the last frame. Most have the same, and rounding it is slow. */
  private level = { milliwatts: NaN, dbm: NaN };

  constructor(
    private readonly network: Network,
    private readonly showsLevels: boolean,
  ) {}

  noteBegin(onAir: OnAir): void {
    if (!this.network.trace.frames.observed || this.recent.push(onAir) < this.pruneAt) return;
    const { now } = this.network.kernel;
    const earliest = this.recent.find(({ transmission }) => transmission.end >= now)!.transmission.start;
    this.recent = this.recent.filter(({ transmission }) => transmission.end > earliest);
    this.pruneAt = 64 + 2 * this.recent.length;
  }

  noteEnd(onAir: OnAir): void {
    const { trace, kernel } = this.network;
    if (!trace.frames.observed) return;
    const { start, frame, cutShort, channel, power } = onAir.transmission;
    const { type, from, to, size, hop } = frame;
    const loss = to < 0 && !cutShort ? undefined : onAir.transmission.loss;
    const detail = loss && this.explain(onAir, to, loss);
    if (power !== this.level.milliwatts) this.level = { milliwatts: power, dbm: toRoundedDbm(power) };
    trace.frames.next({
      start,
      time: kernel.now,
      type,
      from,
      to,
      size,
      packet: hop?.packet,
      channel: channel.number,
      frequency: channel.frequency,
      power: this.level.dbm,
      loss,
      detail,
    });
  }

  /** The circumstances of a frame at one mote, for use as it leaves the air. */
  explain(lost: OnAir, at: number, loss: DropReason | undefined): LossDetail {
    const { cutShort } = lost.transmission;
    const { mote } = lost.sender;
    const metres = distance(mote.position, (this.network.find(at) ?? mote).position);
    const signal = lost.signals.find(({ listener }) => listener.mote.address === at);
    if (!signal) return { metres, cutShort, rivals: [] };
    const interferers = loss === 'collision' ? this.interferers(lost, signal.listener) : [];
    if (!this.showsLevels) return { metres, cutShort, rivals: interferers.map(({ address }) => ({ mote: address })) };
    const { noise, sensitivity } = signal.listener.settings;
    return {
      metres,
      cutShort,
      signal: toRoundedDbm(signal.power),
      noise: toRoundedDbm(noise),
      sensitivity: toRoundedDbm(sensitivity),
      rivals: interferers.map(({ address, power }) => ({ mote: address, level: toRoundedDbm(power) })),
    };
  }

  /** The strongest first, and each mote once. */
  private interferers({ transmission: lost }: OnAir, addressee: Endpoint): { address: number; power: number }[] {
    return this.recent
      .filter(({ transmission: other }) => other !== lost && other.start < lost.end && other.end > lost.start)
      .map(({ transmission: { frame, channel }, signals }) => ({
        address: frame.from,
        power: (signals.find(({ listener }) => listener === addressee)?.power ?? 0) * overlap(channel, lost.channel),
      }))
      .filter(({ power }) => power > 0)
      .toSorted((a, b) => b.power - a.power)
      .filter(({ address }, index, all) => all.findIndex((other) => other.address === address) === index)
      .slice(0, MAX_INTERFERERS);
  }
}
