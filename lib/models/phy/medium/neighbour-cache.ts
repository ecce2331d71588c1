import KDBush from 'kdbush';
import { ElementError, InputError, type Owner } from '../../../kernel/errors';
import type { Network } from '../../core/network';
import { reachOf, type Antenna, type ChannelModel } from '../propagation/propagation';
import type { Endpoint } from './endpoint';

/** About 800 MB of neighbour lists. */
const MAX_LINKS = 50_000_000;
/** Among moving motes the index lasts until one may have come this share of a radio's reach. */
const SLACK = 0.1;

/** The radios that may notice a sender, in the order of their indices. */
export interface Neighbours {
  readonly listeners: readonly Endpoint[];
  /** The gain of the link to each. It is undefined among moving motes, where it differs for each frame. */
  readonly gains: readonly number[] | undefined;
  /** The list holds for any output up to this, in mW. */
  readonly power: number;
}

/**
 * Finds who is in reach of whom, with a k-d tree. It holds geometry only, so a radio can change its channel and mode at
 * no cost. A sender's list is made when it first sends, and again only for a higher power or when motes have moved.
 */
export class NeighbourCache {
  private readonly lists = new Map<Endpoint, Neighbours>();
  private tree: KDBush | undefined = undefined;
  /** The best antenna and the lowest cutoff of any listener, so that none is left out of reach. */
  private best: Antenna | undefined = undefined;
  private lowestCutoff = Infinity;
  private slackMetres = 0;
  private validUntil = Infinity;
  private links = 0;

  constructor(
    private readonly endpoints: readonly Endpoint[],
    private readonly model: ChannelModel,
    private readonly network: Network,
    private readonly owner: Owner,
  ) {}

  /** Call it when a radio has joined, a mote has jumped, or the top speed has risen. */
  clear(): void {
    if (!this.tree) return;
    this.tree = undefined;
    this.lists.clear();
    this.links = 0;
  }

  /** The weakest signal that is delivered to this radio, in mW. */
  cutoffAt({ settings }: Endpoint): number {
    return this.model.cutoff ?? Math.min(settings.sensitivity, settings.ccaThreshold);
  }

  /** The gain of a link just now. A mote's radios do not hear each other. */
  gain(sender: Endpoint, listener: Endpoint): number {
    if (listener.mote === sender.mote) return 0;
    const metres = sender.mote.motion.distanceTo(listener.mote.motion);
    const gain = this.model.propagation.gain(sender.antenna, listener.antenna, metres);
    if (gain >= 0) return gain;
    throw new ElementError(
      this.owner,
      `its model gave a gain of ${gain} at ${metres} m, where a ratio of powers is needed`,
    );
  }

  neighboursOf(sender: Endpoint, power: number): Neighbours {
    if (this.network.kernel.now > this.validUntil) this.clear();
    const known = this.lists.get(sender);
    if (known && known.power >= power) return known;
    const found = this.search(sender, Math.max(power, sender.settings.outputPower));
    this.lists.set(sender, found);
    this.links += found.listeners.length - (known?.listeners.length ?? 0);
    if (this.links <= MAX_LINKS) return found;
    throw new InputError(
      `more than ${MAX_LINKS} pairs of motes hear each other; spread them out or lower the output power`,
    );
  }

  private reach({ antenna }: Endpoint, power: number): number {
    return reachOf(this.model.propagation, this.lowestCutoff / power, antenna, this.best!);
  }

  private search(sender: Endpoint, power: number): Neighbours {
    const tree = (this.tree ??= this.buildTree());
    const { x, y } = sender.mote.position;
    // While the tree lasts, each of the two motes may move by one slack.
    const radius = this.reach(sender, power) * (1 + 1e-9) + 2 * this.slackMetres;
    const near = tree.within(x, y, radius);
    const isMoving = this.network.topSpeed > 0;
    const links: { listener: Endpoint; gain: number }[] = [];
    for (const index of near) {
      const listener = this.endpoints[index]!;
      const gain = isMoving ? Infinity : this.gain(sender, listener);
      if (power * gain >= this.cutoffAt(listener)) links.push({ listener, gain });
    }
    links.sort((a, b) => a.listener.index - b.listener.index);
    const listeners = links.map(({ listener }) => listener);
    return { listeners, gains: isMoving ? undefined : links.map(({ gain }) => gain), power };
  }

  private buildTree(): KDBush {
    const { endpoints } = this;
    const { topSpeed, kernel } = this.network;
    const tree = new KDBush(endpoints.length);
    const first = endpoints[0]!;
    let { gain, height } = first.antenna;
    for (const endpoint of endpoints) {
      const { antenna } = endpoint;
      tree.add(antenna.position.x, antenna.position.y);
      gain = Math.max(gain, antenna.gain);
      height = Math.max(height, antenna.height);
      this.lowestCutoff = Math.min(this.lowestCutoff, this.cutoffAt(endpoint));
    }
    const { address, position, wavelength } = first.antenna;
    this.best = { address, position, wavelength, gain, height };
    this.slackMetres = topSpeed > 0 ? SLACK * this.reach(first, first.settings.outputPower) : 0;
    this.validUntil = topSpeed > 0 ? kernel.now + this.slackMetres / topSpeed : Infinity;
    return tree.finish();
  }
}
