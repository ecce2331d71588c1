import { onBehalfOf, type Owner } from '../../kernel/errors';
import type { Kernel, Timer } from '../../kernel/kernel';
import { connect, Port } from '../../kernel/ports';
import { Random } from '../../kernel/random';
import type { DropReason } from '../../observe/drop-reasons';
import type { Flow, MoteEvent } from '../../observe/trace';
import { drawStretch, LocalClock } from './clock';
import { DutyCycle } from './duty-cycle';
import type { EnergyConsumer } from './energy-consumer';
import { EnergyMeter } from './energy-meter';
import type { Application, Layer, NetworkInterface, Router } from './layers';
import type { AfterWarmUp } from './mote-figures';
import type { MoteIdentity, MoteKind } from './mote-kind';
import { MoteStatistics } from './mote-statistics';
import { Motion } from './motion';
import type { Network } from './network';
import { ANY_SINK, Datagram, type LinkRequest, type Packet, type PacketContent } from './packet';
import type { Position } from './position';
import { connectLayers } from './stack';

export type MoteState = MoteEvent['state'];

/** One device: its place, its energy, and the layers that run on it. */
export class Mote {
  readonly address: number;
  state: MoteState = 'awake';
  readonly label: string | undefined;
  readonly kernel: Kernel;
  readonly energy: EnergyMeter;
  readonly motion: Motion;
  readonly clock: LocalClock;
  readonly interfaces: NetworkInterface[] = [];
  readonly applications: Application[] = [];
  /** By port. */
  readonly agents: ({ packetsLost?: number; receive(packet: Packet): void } | undefined)[] = [];
  /** What its applications send. */
  readonly outgoing = new Port<Packet>();
  /** Application packets that end here, each once, unless they are for an agent's port. Observers may subscribe. */
  readonly received = new Port<Packet>();
  /** Further copies of those, which the layers below did not filter. */
  readonly repeats = new Port<Packet>();
  readonly stateChanges = new Port<MoteState>();
  router: Router | undefined = undefined;
  /** The base station through which wired motes reach it. A station is its own. */
  station: Mote | undefined = undefined;
  /** A wsn-gateway joins it to a device. */
  isGateway = false;
  /** The time of its first death. */
  diedAt: number | undefined = undefined;
  restarts = 0;
  readonly counts = { sent: 0, received: 0, dropped: 0, frames: 0 };
  readonly statistics = new MoteStatistics();
  readonly dutyCycle = new DutyCycle();

  private timers: Timer[] = [];
  /** All that draws power, apart from its radios. */
  private readonly board: EnergyConsumer;
  private wasKilled = false;
  private alarm: Timer | undefined = undefined;
  private lastDrop: { readonly id: number; readonly reason: DropReason } | undefined = undefined;

  constructor(
    readonly network: Network,
    readonly kind: MoteKind,
    private readonly identity: MoteIdentity,
    place: Position,
  ) {
    this.address = identity.address;
    this.label = identity.label;
    this.kernel = network.kernel;
    this.clock = new LocalClock(
      this.kernel,
      kind.clockDrift > 0 ? drawStretch(kind.clockDrift, this.random('clock')) : 1,
    );
    this.motion = new Motion(this.kernel, place);
    this.energy = new EnergyMeter(this.kernel, kind.owner, this);
    this.board = this.energy.addConsumer();
  }

  /** Unless one is set, the mote's address under the prefix of a locally administered EUI-64. */
  get extendedAddress(): bigint {
    return this.identity.extendedAddress ?? 0x0200_0000_0000_0000n + BigInt(this.address);
  }

  /** As domain.cluster.node. Packets carry the plain address. */
  get hierarchicalAddress(): string | undefined {
    return this.identity.hierarchicalAddress;
  }

  get position(): Position {
    return this.motion.position;
  }

  /** From the bottom of the stack to the top. */
  get layers(): (Partial<Layer> & { readonly owner: Owner })[] {
    return [...this.interfaces, ...(this.router ? [this.router] : []), ...this.applications];
  }

  get isSink(): boolean {
    return this.kind.role === 'sink';
  }

  /** Dead, and no recharging will bring it back. */
  get isGone(): boolean {
    return this.state === 'dead' && (this.wasKilled || !this.energy.mayRestart);
  }

  /** A timer on the mote's own clock, which stops when the mote sleeps or dies. */
  timer(owner: Owner, action: () => void): Timer {
    const timer = this.kernel.timer(owner, action, this.clock);
    this.timers.push(timer);
    return timer;
  }

  random(purpose: string): Random {
    return new Random(this.network.seed, this.address, purpose);
  }

  /** Applications start, stop and receive in the order added. */
  addApplication(application: Application): void {
    this.applications.push(application);
    if (application.receive)
      connect(this.kernel, this.received, application.owner, application.receive.bind(application));
  }

  findApplication<T extends Application>(type: abstract new (...args: never[]) => T): T | undefined {
    return this.applications.find((application): application is T => application instanceof type);
  }

  addInterface(via: NetworkInterface): void {
    this.interfaces.push(via);
  }

  /** Joins the ports of the stack: applications, the router, and each of `interfaces`. */
  install(router: Router): void {
    this.router = router;
    connectLayers(this, router);
  }

  isDestinationOf({ destination }: Packet): boolean {
    return destination === this.address || (destination === ANY_SINK && this.isSink);
  }

  /** Sends an application packet. Gives the reason if this mote drops it at once. */
  send(content: PacketContent): DropReason | undefined {
    const packet = this.open(content);
    this.dispatch(packet);
    return this.lastDrop?.id === packet.id ? this.lastDrop.reason : undefined;
  }

  /** The first half of `send`: counts a new packet, which the caller holds. */
  open(content: PacketContent): Packet {
    const packet = this.network.ledger.open(this.address, content, this.statistics);
    this.counts.sent++;
    return packet;
  }

  /** The second half: hands a packet to routing, unless it ends here. */
  dispatch(packet: Packet): void {
    if (this.state !== 'awake') this.drop(packet, this.state);
    else if (!packet.link && this.isDestinationOf(packet)) this.deliver(packet);
    else this.outgoing.next(packet);
  }

  /** Sends bytes in one bare frame. */
  sendFrame(flow: Flow, bytes: Uint8Array, link: LinkRequest): void {
    this.send({
      flow,
      kind: 'data',
      destination: this.network.resolve(link.to),
      size: bytes.length,
      body: new Datagram(bytes, Buffer.from(bytes)),
      link,
    });
  }

  drop(packet: Packet, reason: DropReason): void {
    if (packet.parts) packet.parts.forEach((part) => this.countDrop(part));
    else if (packet.id >= 0) this.countDrop(packet);
    this.lastDrop = { id: packet.id, reason };
    this.network.ledger.drop(packet, this.address, reason);
    packet.link?.done?.(reason);
  }

  release(packet: Packet): void {
    this.network.ledger.release(packet, this.address);
  }

  /** Pays for processor work, which takes no simulated time. */
  compute(instructions: number): void {
    this.energy.spend('processor', (this.kind.processingPower * instructions) / this.kind.instructionsPerSecond);
  }

  /** Called at time 0. Until its start delay is over, a mote counts as asleep but draws nothing. */
  boot(): void {
    const { startDelay, startSpread, owner } = this.kind;
    const delay = startDelay + (startSpread > 0 ? this.random('start').uniform(0, startSpread) : 0);
    if (delay === 0) return this.startLayers();
    this.state = 'asleep';
    (this.alarm = this.kernel.timer(owner, () => this.wake())).start(delay);
  }

  private startLayers(): void {
    this.board.setPower('processor', this.kind.baselinePower);
    for (const layer of this.layers) onBehalfOf(layer.owner, () => layer.start?.());
  }

  sleep(duration?: number): void {
    if (this.state === 'dead') return;
    this.alarm ??= this.kernel.timer(this.kind.owner, () => this.wake());
    if (duration === undefined) this.alarm.cancel();
    else this.alarm.start(duration);
    if (this.state === 'asleep') return;
    this.board.setPower('sleep', this.kind.sleepPower);
    this.halt('asleep');
  }

  wake(): void {
    if (this.state !== 'asleep') return;
    this.alarm?.cancel();
    this.state = 'awake';
    this.startLayers();
    this.announce();
  }

  kill(): void {
    this.wasKilled = true;
    this.die();
  }

  /** For the meter. */
  die(): void {
    if (this.state === 'dead') return;
    this.diedAt ??= this.kernel.now;
    this.network.deaths++;
    this.dutyCycle.noteLife(false, this.kernel.now);
    this.alarm?.cancel();
    this.board.setPower('sleep', 0);
    this.halt('dead');
    this.network.sinkWatch.noteDeath(this);
  }

  /** For the meter. */
  restart(): void {
    if (this.wasKilled) return;
    this.restarts++;
    this.network.deaths--;
    this.dutyCycle.noteLife(true, this.kernel.now);
    this.state = 'asleep';
    this.wake();
  }

  moveTo(position: Position): void {
    this.motion.jumpTo(position);
    this.network.moveCount++;
    this.network.moves.next(this);
  }

  /** Sets off in a straight line, and stops at the target. Returns the seconds that takes. */
  travelTo(target: Position, speed: number): number {
    const { network, position: from } = this;
    const duration = this.motion.travelTo(target, speed);
    network.lastArrival = Math.max(network.lastArrival, this.kernel.now + duration);
    if (duration > 0 && speed > network.topSpeed) {
      network.topSpeed = speed;
      network.moves.next(this);
    }
    if (network.trace.travels.observed)
      network.trace.travels.next({ time: this.kernel.now, mote: this.address, from, target, speed });
    return duration;
  }

  /** A packet that has reached its destination. */
  deliver(packet: Packet): void {
    if (packet.parts) return this.deliverParts(packet);
    if (!this.network.ledger.deliver(packet, this.address)) return this.repeats.next(packet);
    this.counts.received++;
    const later = this.countsAfterWarmUp(packet);
    if (later) later.received++;
    if (packet.connection) this.agents[packet.connection.destinationPort]?.receive(packet);
    else this.received.next(packet);
  }

  private deliverParts(fused: Packet): void {
    const passing: Packet[] = [];
    for (const part of this.network.ledger.unpack(fused, this.address)) {
      if (this.isDestinationOf(part)) this.deliver(part);
      else passing.push(part);
    }
    if (passing.length === 0 || this.applications.some((application) => application.relay?.(passing, fused))) return;
    for (const part of passing) this.drop(part, 'discarded');
  }

  private countDrop(packet: Packet): void {
    this.counts.dropped++;
    const later = this.countsAfterWarmUp(packet);
    if (later) later.droppedHere++;
  }

  private countsAfterWarmUp(packet: Packet): AfterWarmUp | undefined {
    return this.network.ledger.isAfterWarmUp(packet) ? this.statistics.afterWarmUp : undefined;
  }

  private halt(state: 'asleep' | 'dead'): void {
    this.state = state;
    for (const timer of this.timers) timer.cancel();
    for (const layer of this.layers) onBehalfOf(layer.owner, () => layer.stop?.(state));
    this.announce();
  }

  private announce(): void {
    const { motes } = this.network.trace;
    if (motes.observed) motes.next({ time: this.kernel.now, mote: this.address, state: this.state });
    this.stateChanges.next(this.state);
  }
}
