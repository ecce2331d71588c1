import { InputError, messageOf, onBehalfOf, type Owner } from '../kernel/errors';
import { Kernel } from '../kernel/kernel';
import { ServiceHolder } from '../kernel/services';
import type { FindingWarning, Warning } from '../observe/findings';
import { dispatch } from './commands';
import type { Catalogue, Element, ElementType, Message, Metric, Status } from './element';
import { checkPayloadSize, sizeOfPlain } from './payload';
import { readValues } from './read-params';
import type { RunResult } from './run-controls';
import type { ElementSpec, Scenario } from './scenario';
import { ScriptRecorder } from './script-recorder';
import { simElement } from './settings';

export interface Member {
  readonly spec: ElementSpec;
  readonly type: ElementType;
  readonly owner: Owner;
  readonly element: Element;
}

/** A msg for the ordinary nodes on an element's output. */
export interface Emission {
  readonly id: string;
  readonly output: number;
  readonly message: Message;
}

/** One run of a scenario: its elements on one kernel. Made by `buildSimulation`. */
export class Simulation extends ServiceHolder {
  readonly kernel: Kernel;
  readonly specs: ReadonlyMap<string, ElementSpec>;
  readonly members = new Map<string, Member>();
  /** The findings that its elements have given at once, which a diagnosis need not repeat. */
  readonly told: FindingWarning[] = [];
  /** The time at which the warm-up ends; 0 if there is none. */
  readonly warmUp: number;

  private readonly measured = new Map<Metric, () => number | null>();
  private readonly early: Emission[] = [];
  private outlet = (emission: Emission): void => void this.early.push(emission);
  private closed = false;

  constructor(
    readonly scenario: Scenario,
    readonly catalogue: Catalogue,
    readonly seed: number,
    private readonly given: readonly object[] = [],
  ) {
    super();
    const { rounding, warmUp } = readValues(simElement, scenario.settings.params);
    this.kernel = new Kernel(rounding);
    this.warmUp = this.kernel.onClock(warmUp);
    if (this.isWarmingUp) this.kernel.readAt(this.warmUp, () => this.endWarmUp());
    this.specs = new Map(scenario.elements.map((spec) => [spec.id, spec]));
  }

  get isWarmingUp(): boolean {
    return this.kernel.now < this.warmUp;
  }

  override shared<T>(Service: new (holder: this) => T): T {
    for (const service of this.given) if (service instanceof Service) return service;
    return super.shared(Service);
  }

  emit(emission: Emission): void {
    this.outlet(emission);
  }

  /** Sets where msgs for ordinary nodes go, beginning with those made during the build. */
  emitTo(outlet: (emission: Emission) => void): void {
    this.outlet = outlet;
    this.early.splice(0).forEach(outlet);
  }

  /** A msg from outside, or from a timeline: not from within a model. A bad one throws and leaves the run as it was. */
  input(id: string, message: Message): void {
    const { type, element, owner } = this.members.get(id)!;
    checkPayloadSize(sizeOfPlain(message.payload));
    try {
      dispatch(type, element, message);
    } catch (error) {
      if (error instanceof InputError) throw error;
      this.kernel.fail(owner, error);
    }
  }

  /** A msg from one element to another. It arrives later in this instant, so no model is re-entered. */
  post(id: string, message: Message): void {
    const { type, element, owner } = this.members.get(id)!;
    this.kernel.timer(owner, () => dispatch(type, element, message)).start(0);
  }

  /** Closes each element, the first time only. One that throws is reported, and does not hinder the others. */
  close(warn: (warning: Warning) => void): void {
    if (this.closed) return;
    this.closed = true;
    for (const { element, owner } of this.members.values()) {
      try {
        element.close?.();
      } catch (error) {
        warn({ owner, text: messageOf(error) });
      }
    }
  }

  statusOf(id: string): Status {
    try {
      return this.members.get(id)?.element.status?.() ?? { level: 'ok', text: '' };
    } catch (error) {
      return { level: 'error', text: messageOf(error) };
    }
  }

  /** The findings that follow from the run so far. Unless it has ended, they may yet go away. */
  diagnose(hasEnded: boolean): FindingWarning[] {
    const own = [...this.members.values()].flatMap(({ element, owner }) =>
      (onBehalfOf(owner, () => element.diagnose?.(hasEnded)) ?? []).map((found) => ({ ...found, owner })),
    );
    return [...own, ...(this.catalogue.diagnoses ?? []).flatMap((diagnose) => diagnose(this, hasEnded))];
  }

  result(): Omit<RunResult, 'outsideInputs' | 'findings'> {
    const { now, events } = this.kernel;
    const metrics = Object.fromEntries(this.catalogue.metrics.map((metric) => [metric.name, this.measure(metric)]));
    const ofScripts = this.isWarmingUp ? undefined : this.shared(ScriptRecorder).result();
    return {
      seed: this.seed,
      simulatedTime: now,
      events,
      ...ofScripts,
      metrics: { ...metrics, ...ofScripts?.metrics },
    };
  }

  /** A metric as the results have it: without the warm-up. */
  measure(metric: Metric): number | null {
    if (this.warmUp === 0 || !metric.afterWarmUp) return metric.read(this);
    return this.measured.get(metric)?.() ?? null;
  }

  private endWarmUp(): void {
    for (const metric of this.catalogue.metrics)
      if (metric.afterWarmUp) this.measured.set(metric, metric.afterWarmUp(this));
  }
}
