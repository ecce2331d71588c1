import { InputError, type Owner } from '../../../kernel/errors';
import type { Random } from '../../../kernel/random';
import type { Flow } from '../../../observe/trace';
import type { Mote } from '../../core/mote';
import type { Packet } from '../../core/packet';
import type { ThroughputMeter } from '../../core/throughput-meter';

const NO_BODY = {};

/** How many random streams the agents of each mote have taken, by purpose. */
const streamsTaken = new WeakMap<Mote, Map<string, number>>();

/** A transport endpoint: one port of one mote. It may be made, and set up, before there is a simulation. */
export class Agent {
  mote: Mote | undefined;
  port = -1;
  /** Where its packets go. */
  peer: { readonly address: number; readonly port: number } | undefined;
  /** The flow id that traces show. */
  flowId = 0;
  /** Names and colours its packets in the view. Made from the flow id, if not set. */
  flow: Flow | undefined;
  packetsSent = 0;
  /** Those of which no copy is left, wherever they ended. It is for statistics; a protocol cannot know it. */
  packetsLost = 0;
  /** If it is given one, it counts the data that it receives there. */
  throughput: ThroughputMeter | undefined = undefined;

  protected owner!: Owner;

  /** Takes the mote's next free port. */
  attach(mote: Mote, owner: Owner): void {
    this.mote = mote;
    this.owner = owner;
    this.port = mote.agents.push(this) - 1;
  }

  detach(): void {
    if (this.mote) this.mote.agents[this.port] = undefined;
    this.mote = undefined;
  }

  /** Makes each agent the peer of the other. Many agents may have the same peer. */
  connect(other: Agent): void {
    if (!this.mote || !other.mote) throw new InputError('an agent must be attached to a node before it is connected');
    this.peer = { address: other.mote.address, port: other.port };
    other.peer = { address: this.mote.address, port: this.port };
  }

  /**
   * Returns a new random stream. Its key has no port, as a script and the flow made from it assign ports differently.
   */
  random(purpose: string): Random {
    const mote = this.mote!;
    const key = `${purpose} to ${this.peer?.address}`;
    const taken = streamsTaken.get(mote) ?? new Map<string, number>();
    streamsTaken.set(mote, taken.set(key, (taken.get(key) ?? 0) + 1));
    return mote.random(`${key} ${taken.get(key)}`);
  }

  /** Sends a message from an application. `kind` is the packet type, where the application sets it. */
  sendMessage(_bytes: number, _kind?: string): void {
    throw new InputError('this kind of agent sends no data');
  }

  /** Handles a packet for this port. This class discards it. */
  receive(_packet: Packet): void {}

  protected transmit(kind: string, size: number, sequence: number, body: object = NO_BODY): void {
    const { mote, peer, flowId } = this;
    if (!mote || !peer)
      throw new InputError(`an agent was told to send before it was ${mote ? 'connected' : 'attached to a node'}`);
    const connection = { sourcePort: this.port, destinationPort: peer.port, flowId };
    const flow = (this.flow ??= mote.network.flow(
      flowId === 0 ? `${kind} ${mote.address} → ${peer.address}` : `flow ${flowId}`,
    ));
    this.packetsSent++;
    mote.send({ flow, kind, destination: peer.address, size, body, connection, sequence });
  }
}
