import KDBush from 'kdbush';
import type { Network } from '../../core/network';
import { reachOf, type Antenna, type ChannelModel } from '../propagation/propagation';
import type { Endpoint } from './endpoint';
import { refuseTooManyPairs } from './pair-limit';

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
  /** By index, as they were when the tree was built: the antennas, and x, y and z of each. */
  private antennas: readonly Antenna[] = [];
  private places = new Float64Array(0);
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
    return this.model.propagation.gain(
      sender.antenna,
      listener.antenna,
      sender.mote.motion.distanceTo(listener.mote.motion),
    );
  }

  neighboursOf(sender: Endpoint, power: number): Neighbours {
    if (this.network.kernel.now > this.validUntil) this.clear();
    const known = this.lists.get(sender);
    if (known && known.power >= power) return known;
    const found = this.search(sender, Math.max(power, sender.settings.outputPower));
    this.lists.set(sender, found);
    this.links += found.listeners.length - (known?.listeners.length ?? 0);
    refuseTooManyPairs(this.links);
    return found;
  }

  private reach({ antenna }: Endpoint, power: number): number {
    return reachOf(this.model.propagation, this.lowestCutoff / power, antenna, this.best!);
  }

  private search(sender: Endpoint, power: number): Neighbours {
    const tree = (this.tree ??= this.buildTree());
    const { endpoints, antennas, places } = this;
    const { x, y, z } = sender.mote.position;
    // While the tree lasts, each of the two motes may move by one slack.
    const near = tree.within(x, y, this.reach(sender, power) * (1 + 1e-9) + 2 * this.slackMetres);
    if (this.network.topSpeed > 0)
      return { listeners: near.toSorted((a, b) => a - b).map((index) => endpoints[index]!), gains: undefined, power };
    const links: { index: number; gain: number }[] = [];
    for (const index of near) {
      const dx = x - places[3 * index]!;
      const dy = y - places[3 * index + 1]!;
      const dz = z - places[3 * index + 2]!;
      const metres = Math.sqrt(dx * dx + dy * dy + dz * dz);
      if (metres === 0 && endpoints[index]!.mote === sender.mote) continue;
      const gain = this.model.propagation.gain(sender.antenna, antennas[index]!, metres);
      if (power * gain >= this.lowestCutoff) links.push({ index, gain });
    }
    links.sort((a, b) => a.index - b.index);
    return { listeners: links.map(({ index }) => endpoints[index]!), gains: links.map(({ gain }) => gain), power };
  }

  private buildTree(): KDBush {
    const { endpoints } = this;
    const { topSpeed, kernel } = this.network;
    const tree = new KDBush(endpoints.length);
    const first = endpoints[0]!;
    let { gain, height } = first.antenna;
    this.antennas = endpoints.map(({ antenna }) => antenna);
    this.places = new Float64Array(3 * endpoints.length);
    for (const endpoint of endpoints) {
      const { antenna } = endpoint;
      const { x, y, z } = antenna.position;
      this.places.set([x, y, z], 3 * tree.add(x, y));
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
