import { headerBytes } from '../../core/headers';
import type { MacGroup } from '../mac/mac';
import type { Hop } from '../../core/layers';
import { BROADCAST } from '../../core/packet';
import { distance } from '../../core/position';
import type { Reception } from '../../core/transmission';
import type { Radio } from '../../core/radio';
import { CdmaMac } from './cdma-mac';
import { COMMON_CODE, type Content } from './messages';
import { ADVERT_BYTES, type RoundPlan } from './plan';

/** Seconds by which a head's frames for the sink are spread. */
const HEAD_JITTER = 0.01;

/** `alone` sends straight to the sink. */
export type LeachRole = 'sink' | 'choosing' | 'joining' | 'member' | 'head' | 'alone';

interface Cluster {
  readonly head: number;
  readonly code: number;
  readonly metres: number;
}

/** A mote's turn in each frame of its cluster. */
interface Turn {
  readonly firstFrameAt: number;
  readonly frame: number;
  readonly offset: number;
  /** The first frame whose turn is unused. */
  next: number;
}

/** Elects heads in each round, joins the nearest, and carries packets for a sink through it. */
export class LeachMac extends CdmaMac {
  readonly routesItself = 'LEACH';

  role: LeachRole = 'alone';
  cluster: Cluster | undefined;

  private plan!: RoundPlan;
  private round = 0;
  private headInCycle = -1;
  private advertsHeard = 0;
  private members: number[] = [];
  private turn: Turn | undefined;
  /** Its own packets, and on a head its members'. */
  private gathered: Hop[] = [];
  private isReportPosted = false;
  private nextStep = (): void => {};
  private readonly timers = {
    round: this.timer(() => this.beginRound(this.round + 1)),
    step: this.timer(() => this.nextStep()),
    turn: this.timer(() => this.report()),
  };

  constructor(
    radio: Radio,
    group: MacGroup,
    private readonly limit: number,
    private readonly planFor: (radio: Radio) => RoundPlan,
  ) {
    super(radio, group, limit);
  }

  override get queueLength(): number {
    return this.gathered.length;
  }

  protected override onStart(): void {
    this.plan = this.planFor(this.radio);
    if (this.mote.isSink) {
      this.role = 'sink';
      return this.listenOn(COMMON_CODE);
    }
    const round = Math.floor(this.now / this.plan.length);
    const isInTime = this.now - round * this.plan.length < this.plan.chooseAt / 2;
    if (isInTime) return this.beginRound(round);
    this.enterRound(round);
    this.goAlone();
  }

  override stop(state: 'asleep' | 'dead'): void {
    super.stop(state);
    this.role = 'alone';
    this.cluster = this.turn = undefined;
    this.isReportPosted = false;
    if (state !== 'dead') return;
    this.headInCycle = -1;
    for (const { packet } of this.gathered.splice(0)) this.mote.drop(packet, state);
  }

  override send(hop: Hop): void {
    const { packet, to } = hop;
    if (packet.id < 0 || packet.link || this.role === 'sink' || !this.mote.network.find(to)?.isSink) {
      if (this.messageCount >= this.limit) return this.mote.drop(packet, 'queue-full');
      const hops = [hop];
      const frame = { to, bytes: headerBytes(hop.headers) + packet.size, content: { type: 'fused', hops } } as const;
      return this.post({ code: COMMON_CODE, hops, make: () => frame });
    }
    if (this.gathered.length >= this.limit * (1 + this.members.length)) return this.mote.drop(packet, 'queue-full');
    this.gathered.push(hop);
    this.awaitTurn();
  }

  protected hear(content: Content, { frame: { from }, power }: Reception): void {
    const { mote } = this;
    switch (content.type) {
      case 'advert':
        return this.hearAdvert(from, content.clusterCode);
      case 'join':
        if (this.role === 'head') this.members.push(from);
        return;
      case 'schedule':
        if (this.role === 'joining' && from === this.cluster?.head) this.follow(content.members);
        return;
      default:
        for (const hop of content.hops) {
          const packet = mote.network.ledger.copyAt(hop.packet, mote.address);
          if (content.type === 'to-head') this.send({ ...hop, packet, via: this });
          else this.arrivals.next({ packet, from, via: this, headers: hop.headers, signal: power });
        }
    }
  }

  protected afterSending(content: Content): void {
    if (content.type === 'schedule' && this.role === 'head') this.takeTurn(content.members.length, content.members);
    else this.awaitTurn();
  }

  private get now(): number {
    return this.mote.kernel.now;
  }

  private at(timeInRound: number, step: () => void): void {
    this.nextStep = step;
    this.timers.step.startAt(Math.max(this.now, this.round * this.plan.length + timeInRound));
  }

  private enterRound(round: number): void {
    this.round = round;
    this.cluster = this.turn = undefined;
    this.members = [];
    this.advertsHeard = 0;
    this.timers.turn.cancel();
    this.timers.round.startAt(Math.max(this.now, (round + 1) * this.plan.length));
  }

  private beginRound(round: number): void {
    const { plan } = this;
    const cycle = Math.floor(round / plan.cycle);
    this.enterRound(round);
    this.listenOn(COMMON_CODE);
    if (this.headInCycle === cycle || this.random.uniform() >= plan.headChance(round)) {
      this.role = 'choosing';
      return this.at(plan.chooseAt, () => this.choose());
    }
    this.role = 'head';
    this.headInCycle = cycle;
    this.at(plan.advertAt + this.random.uniform(0, plan.advertWindow), () => this.advertise());
  }

  private advertise(): void {
    const { plan } = this;
    const codeNow = (): number =>
      (this.cluster ??= { head: this.mote.address, code: plan.codeAfter(this.advertsHeard), metres: 0 }).code;
    this.post({
      code: COMMON_CODE,
      make: () => ({ to: BROADCAST, bytes: ADVERT_BYTES, content: { type: 'advert', clusterCode: codeNow() } }),
    });
    this.at(plan.chooseAt, () => {
      this.listenOn(codeNow());
      this.at(plan.scheduleAt, () => this.announceSchedule(codeNow()));
    });
  }

  private announceSchedule(code: number): void {
    const members = [...this.members];
    const bytes = this.plan.listBytes(members.length);
    this.post({ code, make: () => ({ to: BROADCAST, bytes, content: { type: 'schedule', members } }) });
  }

  private hearAdvert(head: number, code: number): void {
    this.advertsHeard++;
    if (this.role !== 'choosing') return;
    const metres = Math.ceil(distance(this.mote.position, this.mote.network.get(head).position));
    if (metres < (this.cluster?.metres ?? Infinity)) this.cluster = { head, code, metres };
  }

  private choose(): void {
    const { cluster, plan } = this;
    if (!cluster) return this.goAlone();
    this.role = 'joining';
    this.listenOn(undefined);
    this.at(plan.joinAt + this.random.uniform(0, plan.joinWindow), () => {
      const frame = { to: cluster.head, bytes: plan.listBytes(1), content: { type: 'join' } } as const;
      this.post({ code: cluster.code, make: () => frame });
      // Early by one advert's time, so that it is listening when the schedule begins.
      this.at(plan.scheduleAt - plan.advertAt, () => {
        this.listenOn(cluster.code);
        this.at(plan.giveUpAt, () => this.goAlone());
      });
    });
  }

  private follow(members: readonly number[]): void {
    const place = members.indexOf(this.mote.address);
    this.timers.step.cancel();
    if (place < 0) return this.goAlone();
    this.role = 'member';
    this.listenOn(undefined);
    this.takeTurn(place, members);
  }

  private goAlone(): void {
    this.role = 'alone';
    this.cluster = undefined;
    this.listenOn(undefined);
    this.awaitTurn();
  }

  private takeTurn(place: number, { length }: readonly number[]): void {
    this.turn = { firstFrameAt: this.now, frame: this.plan.frameFor(length), offset: place * this.plan.slot, next: 0 };
    this.awaitTurn();
  }

  /** Turns with nothing to send cost no event. */
  private awaitTurn(): void {
    const { turn, plan } = this;
    if (this.gathered.length === 0 || this.isReportPosted || this.timers.turn.running) return;
    if (this.role === 'alone') return this.report();
    if (!turn) return;
    const index = Math.max(turn.next, Math.ceil((this.now - turn.firstFrameAt - turn.offset) / turn.frame));
    const frameAt = turn.firstFrameAt + index * turn.frame;
    if (frameAt + turn.frame > this.round * plan.length + plan.closeAt) return;
    turn.next = index + 1;
    const jitter = this.role === 'head' ? this.random.uniform(0, HEAD_JITTER) : 0;
    this.timers.turn.startAt(Math.max(this.now, frameAt + turn.offset + jitter));
  }

  /** Sends in one frame all that it holds for one sink. */
  private report(): void {
    const cluster = this.role === 'member' ? this.cluster : undefined;
    this.isReportPosted = true;
    this.post({
      code: cluster?.code ?? COMMON_CODE,
      make: () => {
        const sink = this.gathered[0]!.to;
        const hops = this.gathered.filter(({ to }) => cluster || to === sink);
        this.gathered = this.gathered.filter(({ to }) => !cluster && to !== sink);
        this.isReportPosted = false;
        const content = { type: cluster ? 'to-head' : 'fused', hops } as const;
        return { to: cluster?.head ?? sink, bytes: this.plan.dataBytes, content };
      },
    });
  }
}
