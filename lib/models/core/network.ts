import { Port } from '../../kernel/ports';
import { InputError } from '../../kernel/errors';
import { EventBatcher } from '../../kernel/event-batcher';
import type { Kernel } from '../../kernel/kernel';
import { Trace, type Flow } from '../../observe/trace';
import type { Simulation } from '../../scenario/simulation';
import { SinkWatch } from './lifetime';
import { Ledger } from './ledger';
import type { Mote } from './mote';
import { AfterWarmUp } from './mote-figures';
import { BROADCAST, NOBODY, type LinkAddress, type Packet } from './packet';
import { LayerWires } from './stack';

/** All the motes of a simulation, and the account of their packets. Reach it by `simulation.shared(Network)`. */
export class Network {
  readonly kernel: Kernel;
  readonly seed: number;
  readonly trace: Trace;
  readonly ledger: Ledger;
  readonly wires: LayerWires;
  readonly batcher: EventBatcher;
  readonly motes: Mote[] = [];
  readonly sinks: Mote[] = [];
  /** A mote has jumped, or is the fastest so far: what is known of neighbours no longer holds. */
  readonly moves = new Port<Mote>();
  readonly flows: Flow[] = [];
  moveCount = 0;
  /** When the last of the journeys begun so far ends. */
  lastArrival = 0;
  /** The highest speed at which any mote has yet travelled, in m/s. */
  topSpeed = 0;
  /** The motes that are dead now. */
  deaths = 0;
  readonly sinkWatch = new SinkWatch();
  /** Frames put on the air, by any mote. */
  framesSent = 0;
  /** The routing protocols' own packets, counted at every hop. */
  routingPackets = 0;

  private readonly flowsByName = new Map<string, Flow>();
  private byExtendedAddress: Map<bigint, Mote> | undefined;
  private readonly byAddress = new Map<number, Mote>();

  constructor(simulation: Simulation) {
    this.kernel = simulation.kernel;
    this.seed = simulation.seed;
    this.trace = simulation.shared(Trace);
    this.ledger = new Ledger(this.kernel, this.trace, simulation.warmUp, (packet) => this.noteLoss(packet));
    this.wires = simulation.shared(LayerWires);
    this.batcher = new EventBatcher(this.kernel);
    if (simulation.isWarmingUp)
      this.kernel.readAt(simulation.warmUp, () => {
        for (const mote of this.motes) mote.statistics.afterWarmUp = new AfterWarmUp(mote);
      });
  }

  /** Rises whenever any mote's place changes, by a jump or on a journey. */
  get placesVersion(): number {
    return this.moveCount + Math.min(this.kernel.now, this.lastArrival);
  }

  add(mote: Mote): void {
    this.motes.push(mote);
    this.byAddress.set(mote.address, mote);
    this.byExtendedAddress = undefined;
    if (mote.isSink) this.sinks.push(mote);
  }

  /** The flow of this name, which is made on first use. */
  flow(name: string, colour?: string): Flow {
    let flow = this.flowsByName.get(name);
    if (!flow) {
      flow = { index: this.flows.length, name, colour };
      this.flows.push(flow);
      this.flowsByName.set(name, flow);
    }
    return flow;
  }

  find(address: number): Mote | undefined {
    return this.byAddress.get(address);
  }

  /** The packet destination that a link address stands for. */
  resolve(address: LinkAddress): number {
    if (address === 0xffff || address === 0xffffn) return BROADCAST;
    if (typeof address === 'number') return this.find(address)?.address ?? NOBODY;
    this.byExtendedAddress ??= new Map(this.motes.map((mote) => [mote.extendedAddress, mote]));
    return this.byExtendedAddress.get(address)?.address ?? NOBODY;
  }

  /** For an address that the user gave. */
  get(address: number): Mote {
    const mote = this.find(address);
    if (!mote) throw new InputError(`no mote has the address ${address}`);
    return mote;
  }

  /** Counts a lost packet for the transport agent that sent it, if one did. */
  private noteLoss({ inner, source, connection }: Packet): void {
    if (inner) return this.noteLoss(inner);
    const agent = connection && this.find(source)?.agents[connection.sourcePort];
    if (agent?.packetsLost !== undefined) agent.packetsLost++;
  }
}
