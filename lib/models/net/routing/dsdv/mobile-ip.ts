import type { Timer } from '../../../../kernel/kernel';
import type { Random } from '../../../../kernel/random';
import { BROADCAST } from '../../../core/packet';
import type { MobileNodeRouter, MobilityAgent } from './mobile-node-router';

const BYTES = { advertisement: 48, registration: 52 };
const ADVERTISEMENT_INTERVAL = 1;
const REGISTRATION_LIFETIME = 2;
const REGISTRATION_TIMEOUT = 0.5;

const AGENT_ADVERTISEMENT = { name: 'advertisement' };
const AGENT_SOLICITATION = { name: 'solicitation' };

class RegistrationRequest {
  constructor(
    readonly host: number,
    readonly homeAgent: number,
    readonly careOf: number,
  ) {}
}

class RegistrationReply {
  constructor(readonly registration: RegistrationRequest) {}
}

/** A base station's agent in Mobile IP: the home agent of its own motes, and the foreign agent of any other. */
export class BaseStationAgent implements MobilityAgent {
  private readonly bindings = new Map<number, { readonly careOf: number; readonly until: number }>();
  private readonly visitorList = new Map<number, number>();
  private readonly timer: Timer;
  private readonly random: Random;

  constructor(private readonly router: MobileNodeRouter) {
    this.random = router.mote.random('mobile ip');
    this.timer = router.mote.timer(router.owner, () => {
      router.sendMobileIp(BROADCAST, BYTES.advertisement, AGENT_ADVERTISEMENT);
      this.timer.start(ADVERTISEMENT_INTERVAL);
    });
  }

  start(): void {
    this.timer.start(this.random.uniform(0, ADVERTISEMENT_INTERVAL));
  }

  /** Where one of its own motes is registered, while it is away. */
  careOfAddress(host: number): number | undefined {
    const binding = this.bindings.get(host);
    return binding && binding.until > this.router.mote.kernel.now ? binding.careOf : undefined;
  }

  isVisitor(host: number): boolean {
    return (this.visitorList.get(host) ?? 0) > this.router.mote.kernel.now;
  }

  receive(body: object, source: number): void {
    const { router } = this;
    if (body === AGENT_SOLICITATION) router.sendMobileIp(source, BYTES.advertisement, AGENT_ADVERTISEMENT, true);
    else if (body instanceof RegistrationRequest) this.register(body);
    else if (body instanceof RegistrationReply) {
      this.visitorList.set(body.registration.host, router.mote.kernel.now + REGISTRATION_LIFETIME);
      router.sendMobileIp(body.registration.host, BYTES.registration, body, true);
    }
  }

  private register(registration: RegistrationRequest): void {
    const { router } = this;
    const { address, kernel } = router.mote;
    const { host, homeAgent, careOf } = registration;
    if (homeAgent !== address) return router.sendMobileIp(homeAgent, BYTES.registration, registration);
    if (careOf === address) this.bindings.delete(host);
    else this.bindings.set(host, { careOf, until: kernel.now + REGISTRATION_LIFETIME });
    router.sendMobileIp(careOf === address ? host : careOf, BYTES.registration, new RegistrationReply(registration));
  }
}

/** A mobile host's agent in Mobile IP. It registers through the base station that it most recently began to hear. */
export class MobileHostAgent implements MobilityAgent {
  private readonly heardAt = new Map<number, number>();
  private readonly timers: Record<'repeat' | 'check', Timer>;
  private station: number | undefined;
  private pending: RegistrationRequest | undefined;

  constructor(private readonly router: MobileNodeRouter) {
    const { mote, owner } = router;
    this.timers = {
      repeat: mote.timer(owner, () => this.register()),
      check: mote.timer(owner, () => this.forgetSilentStations()),
    };
  }

  start(): void {
    this.timers.check.start(ADVERTISEMENT_INTERVAL);
  }

  receive(body: object, source: number): void {
    if (body instanceof RegistrationReply && body.registration === this.pending) this.timers.repeat.cancel();
    if (body !== AGENT_ADVERTISEMENT) return;
    if (!this.heardAt.has(source)) this.station = source;
    this.heardAt.set(source, this.router.mote.kernel.now);
    if (source === this.station) this.register();
  }

  private forgetSilentStations(): void {
    const { now } = this.router.mote.kernel;
    for (const [station, time] of this.heardAt) if (now - time > ADVERTISEMENT_INTERVAL) this.heardAt.delete(station);
    this.timers.check.start(ADVERTISEMENT_INTERVAL);
    if (this.station !== undefined && this.heardAt.has(this.station)) return;
    this.station = [...this.heardAt.keys()].at(-1);
    this.register();
  }

  private register(): void {
    const { router, station } = this;
    const homeAgent = router.mote.station?.address;
    if (homeAgent === undefined) return;
    this.timers.repeat.start(REGISTRATION_TIMEOUT);
    if (station === undefined) return router.sendMobileIp(BROADCAST, BYTES.registration, AGENT_SOLICITATION);
    router.careOf = station;
    this.pending = new RegistrationRequest(router.mote.address, homeAgent, station);
    router.sendMobileIp(station, BYTES.registration, this.pending);
  }
}
