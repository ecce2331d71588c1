import type { Timer } from '../../../../kernel/kernel';
import type { Random } from '../../../../kernel/random';
import { BROADCAST } from '../../../core/packet';
import type { CellRouter, MobilityAgent } from './cell-router';

const BYTES = { advertisement: 48, registration: 52 };
const ADVERTISE_EVERY = 1;
const REGISTRATION_LIFE = 2;
const REPEAT_AFTER = 0.5;

const ADVERTISEMENT = { name: 'advertisement' };
const SOLICITATION = { name: 'solicitation' };

class Registration {
  constructor(
    readonly host: number,
    readonly homeAgent: number,
    readonly careOf: number,
  ) {}
}

class Acceptance {
  constructor(readonly registration: Registration) {}
}

/** A base station's part: home agent to its own motes, and foreign agent to any other. */
export class StationAgent implements MobilityAgent {
  private readonly bindings = new Map<number, { readonly careOf: number; readonly until: number }>();
  private readonly visitorsUntil = new Map<number, number>();
  private readonly timer: Timer;
  private readonly random: Random;

  constructor(private readonly router: CellRouter) {
    this.random = router.mote.random('mobile ip');
    this.timer = router.mote.timer(router.owner, () => {
      router.signal(BROADCAST, BYTES.advertisement, ADVERTISEMENT);
      this.timer.start(ADVERTISE_EVERY);
    });
  }

  start(): void {
    this.timer.start(this.random.uniform(0, ADVERTISE_EVERY));
  }

  /** Where one of its own motes is registered, while it is away. */
  careOfAddress(host: number): number | undefined {
    const binding = this.bindings.get(host);
    return binding && binding.until > this.router.mote.kernel.now ? binding.careOf : undefined;
  }

  isVisitor(host: number): boolean {
    return (this.visitorsUntil.get(host) ?? 0) > this.router.mote.kernel.now;
  }

  hear(body: object, source: number): void {
    const { router } = this;
    if (body === SOLICITATION) router.signal(source, BYTES.advertisement, ADVERTISEMENT, true);
    else if (body instanceof Registration) this.register(body);
    else if (body instanceof Acceptance) {
      this.visitorsUntil.set(body.registration.host, router.mote.kernel.now + REGISTRATION_LIFE);
      router.signal(body.registration.host, BYTES.registration, body, true);
    }
  }

  private register(registration: Registration): void {
    const { router } = this;
    const { address, kernel } = router.mote;
    const { host, homeAgent, careOf } = registration;
    if (homeAgent !== address) return router.signal(homeAgent, BYTES.registration, registration);
    if (careOf === address) this.bindings.delete(host);
    else this.bindings.set(host, { careOf, until: kernel.now + REGISTRATION_LIFE });
    router.signal(careOf === address ? host : careOf, BYTES.registration, new Acceptance(registration));
  }
}

/** A mobile host's part: it registers through the station that it most recently began to hear. */
export class HostAgent implements MobilityAgent {
  private readonly heardAt = new Map<number, number>();
  private readonly timers: Record<'repeat' | 'check', Timer>;
  private station: number | undefined;
  private pending: Registration | undefined;

  constructor(private readonly router: CellRouter) {
    const { mote, owner } = router;
    this.timers = {
      repeat: mote.timer(owner, () => this.register()),
      check: mote.timer(owner, () => this.forgetSilentStations()),
    };
  }

  start(): void {
    this.timers.check.start(ADVERTISE_EVERY);
  }

  hear(body: object, source: number): void {
    if (body instanceof Acceptance && body.registration === this.pending) this.timers.repeat.cancel();
    if (body !== ADVERTISEMENT) return;
    if (!this.heardAt.has(source)) this.station = source;
    this.heardAt.set(source, this.router.mote.kernel.now);
    if (source === this.station) this.register();
  }

  private forgetSilentStations(): void {
    const { now } = this.router.mote.kernel;
    for (const [station, time] of this.heardAt) if (now - time > ADVERTISE_EVERY) this.heardAt.delete(station);
    this.timers.check.start(ADVERTISE_EVERY);
    if (this.station !== undefined && this.heardAt.has(this.station)) return;
    this.station = [...this.heardAt.keys()].at(-1);
    this.register();
  }

  private register(): void {
    const { router, station } = this;
    const homeAgent = router.mote.station?.address;
    if (homeAgent === undefined) return;
    this.timers.repeat.start(REPEAT_AFTER);
    if (station === undefined) return router.signal(BROADCAST, BYTES.registration, SOLICITATION);
    router.careOf = station;
    this.pending = new Registration(router.mote.address, homeAgent, station);
    router.signal(station, BYTES.registration, this.pending);
  }
}
