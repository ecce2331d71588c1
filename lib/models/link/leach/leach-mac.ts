import { BROADCAST } from '../../core/packet';
import { distance } from '../../core/position';
import type { Radio } from '../../core/radio';
import type { Reception } from '../../core/transmission';
import { nearestTo } from '../../world/placement/nearest';
import type { MacGroup } from '../mac/mac';
import type { Message } from './cdma-mac';
import { COMMON_CODE, type Advert, type Content } from './messages';
import { ADVERT_BYTES, type RoundPlan } from './plan';
import { RouteSearch } from './route-search';
import { SteadyStateMac, type SteadyStateConfig, type Uplink } from './steady-state';

/** Seconds by which a head's frames are spread. */
const HEAD_JITTER = 0.01;

const TO_NEAREST_SINK = { to: undefined, code: COMMON_CODE } as const;

/** `alone` is in no cluster's schedule. */
export type LeachRole = 'sink' | 'choosing' | 'joining' | 'member' | 'head' | 'alone';

export interface LeachConfig extends SteadyStateConfig {
  readonly multiHop: 'never' | 'out-of-reach' | 'cheaper';
}

/** What the motes of one LEACH share. */
export interface LeachNetwork {
  /** Not before all motes have their MACs. */
  plan(): RoundPlan;
  /** A head has emptied its battery, and spent so many joules in this round. */
  noteDeathOfHead(spentInRound: number, spentInAll: number): void;
}

interface HeadHeard {
  readonly to: number;
  readonly code: number;
  readonly metres: number;
}

/** LEACH's set-up phase: elects heads in each round, joins the nearest, and gets a slot from it. */
export class LeachMac extends SteadyStateMac {
  readonly routesItself = 'LEACH';

  role: LeachRole = 'alone';

  private headInCycle = -1;
  private consumedBeforeRound = 0;
  private nearestHead: HeadHeard | undefined;
  private readonly codesHeard = new Set<number>();
  private ownCode: number | undefined;
  private members: number[] = [];
  /** Only over several hops. */
  private search: RouteSearch | undefined;
  private nextStep = (): void => {};
  private readonly timers = {
    round: this.timer(() => this.beginRound(this.round + 1)),
    step: this.timer(() => this.nextStep()),
  };

  constructor(
    radio: Radio,
    group: MacGroup,
    private readonly config: LeachConfig,
    private readonly shared: LeachNetwork,
  ) {
    super(radio, group, config);
  }

  get relays(): boolean {
    return this.search !== undefined;
  }

  /** The nearest sink that its frames reach. */
  get sinkInReach(): number | undefined {
    const { position, network } = this.mote;
    const sinks = network.sinks.filter(({ address }) => this.isInReach(address));
    return nearestTo(position, sinks)?.address;
  }

  override stop(state: 'asleep' | 'dead'): void {
    const { energy } = this.mote;
    if (this.role === 'head' && energy.remaining === 0)
      this.shared.noteDeathOfHead(energy.consumed - this.consumedBeforeRound, energy.consumed);
    super.stop(state);
    this.search?.end();
    this.role = 'alone';
    if (state === 'dead') this.headInCycle = -1;
  }

  /** A head cannot know how many motes send through it from other clusters. */
  protected get motesServed(): number {
    return this.search && this.role === 'head' ? this.mote.network.motes.length : 1 + this.members.length;
  }

  protected override onStart(): void {
    const plan = (this.plan = this.shared.plan());
    if (this.mote.isSink) {
      this.role = 'sink';
      return this.listenOn(COMMON_CODE);
    }
    if (plan.isMultiHop) this.search ??= this.createSearch();
    const round = Math.floor(this.now / plan.length);
    const isInTime = this.now - round * plan.length < plan.chooseAt / 2;
    if (isInTime) return this.beginRound(round);
    this.enterRound(round);
    this.goAlone();
  }

  protected override hear(content: Content, reception: Reception): void {
    const { from } = reception.frame;
    switch (content.type) {
      case 'advert':
        return this.hearAdvert(from, content);
      case 'solicit':
        return this.search?.hearSolicitation();
      case 'join':
        if (this.role === 'head') this.members.push(from);
        return;
      case 'schedule':
        if (this.role === 'joining' && from === this.nearestHead?.to) this.follow(content.members);
        return;
      default:
        super.hear(content, reception);
    }
  }

  protected override afterSending(content: Content): void {
    if (content.type !== 'schedule') return super.afterSending(content);
    if (this.role !== 'head') return;
    const { length } = content.members;
    const uplink = this.search?.route ?? TO_NEAREST_SINK;
    if (length === 0 && !this.search) this.listenOn(undefined);
    this.beginSending(uplink, { place: length, members: length, jitter: HEAD_JITTER });
  }

  private get cycle(): number {
    return Math.floor(this.round / this.plan.cycle);
  }

  private createSearch(): RouteSearch {
    return new RouteSearch(
      {
        random: this.random,
        step: this.plan.step,
        timer: (action) => this.timer(action),
        hopCost: (to) => this.hopCost(to),
        advertise: () => this.advertise(),
        solicit: () => this.broadcast(() => ({ type: 'solicit' })),
        volunteer: () => this.becomeHead(),
      },
      this.config.multiHop !== 'cheaper',
    );
  }

  private at(timeInRound: number, step: () => void): void {
    this.nextStep = step;
    this.timers.step.startAt(Math.max(this.now, this.round * this.plan.length + timeInRound));
  }

  private enterRound(round: number): void {
    this.round = round;
    this.consumedBeforeRound = this.mote.energy.consumed;
    this.nearestHead = this.ownCode = undefined;
    this.members = [];
    this.codesHeard.clear();
    this.stopSending();
    this.timers.round.startAt(Math.max(this.now, (round + 1) * this.plan.length));
  }

  private beginRound(round: number): void {
    const { plan, search } = this;
    this.enterRound(round);
    this.listenOn(COMMON_CODE);
    this.role = 'choosing';
    const hasServed = this.headInCycle === this.cycle;
    const isHead = !hasServed && this.random.uniform() < plan.headChance(round);
    if (isHead) this.becomeHead();
    search?.begin({ isHead, hasServed, sink: this.sinkInReach });
    if (search || !isHead) return this.at(plan.chooseAt, () => this.choose());
    this.at(plan.advertAt + this.random.uniform(0, plan.advertWindow), () => {
      this.advertise();
      this.at(plan.chooseAt, () => this.choose());
    });
  }

  private becomeHead(): void {
    this.role = 'head';
    this.headInCycle = this.cycle;
  }

  /** One that no head in earshot has taken, while there is one. */
  private get clusterCode(): number {
    const { codes } = this.plan;
    while (this.ownCode === undefined) {
      const code = 1 + this.random.below(codes);
      if (!this.codesHeard.has(code) || this.codesHeard.size >= codes) this.ownCode = code;
    }
    return this.ownCode;
  }

  private advertise(): void {
    this.broadcast(() => ({ type: 'advert', clusterCode: this.clusterCode, cost: this.search?.route?.cost }));
  }

  /** Over several hops it must carry as far as the radio can, whatever the broadcast distance. */
  private broadcast(content: () => Content): void {
    const range = this.search ? this.radio.range : NaN;
    const paidDistance = Number.isFinite(range) ? range : undefined;
    this.post({
      code: COMMON_CODE,
      make: () => ({ to: BROADCAST, bytes: ADVERT_BYTES, content: content(), paidDistance }),
    });
  }

  private hearAdvert(head: number, advert: Advert): void {
    this.codesHeard.add(advert.clusterCode);
    this.search?.hearAdvert(head, advert);
    if (this.role !== 'choosing') return;
    const metres = Math.ceil(this.metresTo(head));
    if (metres < (this.nearestHead?.metres ?? Infinity))
      this.nearestHead = { to: head, code: advert.clusterCode, metres };
  }

  private metresTo(address: number): number {
    return distance(this.mote.position, this.mote.network.get(address).position);
  }

  private choose(): void {
    const { search, nearestHead } = this;
    search?.end();
    if (this.role === 'head' && (!search || search.route)) {
      this.listenOn(this.clusterCode);
      this.at(this.plan.scheduleAt, () => this.announceSchedule());
    } else if (nearestHead) this.join(nearestHead);
    else this.goAlone();
  }

  /** Within one hop, requests and schedules go to the whole field, as in LEACH's own code. */
  private join({ to, code }: HeadHeard): void {
    const { plan } = this;
    const paidDistance = this.search ? undefined : 'broadcast';
    const request: Message = { to, bytes: plan.listBytes(1), content: { type: 'join' }, paidDistance };
    this.role = 'joining';
    this.listenOn(undefined);
    this.at(plan.joinAt + this.random.uniform(0, plan.joinWindow), () => {
      this.post({ code, make: () => request });
      // Early by one advert's time, so that it is listening when the schedule begins.
      this.at(plan.scheduleAt - plan.advertAt, () => {
        this.listenOn(code);
        this.at(plan.giveUpAt, () => this.goAlone());
      });
    });
  }

  private announceSchedule(): void {
    const members = [...this.members];
    const paidDistance = this.search && members.reduce((most, each) => Math.max(most, this.metresTo(each)), 0);
    const bytes = this.plan.listBytes(members.length);
    const schedule: Message = { to: BROADCAST, bytes, content: { type: 'schedule', members }, paidDistance };
    this.post({ code: this.clusterCode, make: () => schedule });
  }

  private follow(members: readonly number[]): void {
    const place = members.indexOf(this.mote.address);
    this.timers.step.cancel();
    if (place < 0) return this.goAlone();
    this.role = 'member';
    this.listenOn(undefined);
    this.beginSending(this.nearestHead!, { place, members: members.length, jitter: 0 });
  }

  private goAlone(): void {
    const uplink = this.uplinkWithoutSlot();
    this.role = 'alone';
    this.listenOn(undefined);
    if (uplink) this.beginSending(uplink);
    else this.overflow = 'no-route';
  }

  private uplinkWithoutSlot(): Uplink | undefined {
    if (!this.search) return TO_NEAREST_SINK;
    const sink = this.sinkInReach;
    return this.nearestHead ?? (sink === undefined ? undefined : { to: sink, code: COMMON_CODE });
  }
}
