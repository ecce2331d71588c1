import { ExponentialSource, ParetoSource, type OnOffSource } from '../../../models/apps/traffic/on-off';
import { CbrSource } from '../../../models/apps/traffic/source';
import type { RawValues } from '../../../scenario/params';
import { BANDWIDTH, bindFields, POSITIVE, SIZE, TIME } from '../session/bindings';
import { rateText, timeText } from '../session/scenario-builder';
import { readReal, readTime, realText } from '../numbers/conversions';
import type { NsModule, Session } from '../session/session';
import { TclError, type TclObject } from '../tcl';
import { agentNamed } from './agent';
import { NsApplication } from './application';

const ENDLESS = 2 ** 28;
const ON_OFF = { packetSize_: 210, burst_time_: 0.5, idle_time_: 0.5, rate_: '64Kb' };

function readInterval(text: string): number {
  const interval = readTime(text);
  if (interval > 0 && /[\d.](s|sec|ms|us|ns|ps)?\s*$/.test(text)) return interval;
  throw new TclError(`interval_ must be a time above 0, such as 0.005 or 5ms, not "${text}"`);
}

function cbrParams({ packetSize, rate, jitters, maxMessages }: CbrSource): RawValues {
  const interval = Number(((packetSize * 8) / rate).toPrecision(4));
  const pace =
    (packetSize * 8) / interval === rate && interval >= 1e-6
      ? { interval: timeText(interval) }
      : { rate: rateText(rate) };
  return {
    model: 'cbr',
    packetSize,
    ...pace,
    jitter: jitters,
    maxMessages: maxMessages === ENDLESS ? undefined : maxMessages,
  };
}

function createCbr(ns: Session, object: TclObject): NsApplication<CbrSource> {
  const model = new CbrSource();
  bindFields(object, model, {
    packetSize_: ['packetSize', SIZE],
    packet_size_: ['packetSize', SIZE],
    rate_: ['rate', BANDWIDTH],
    maxpkts_: ['maxMessages', SIZE],
  });
  object.bind('random_', { get: () => model.jitters, set: (text) => void (model.jitters = readReal(text) !== 0) });
  // It is not stored: it sets the rate from the packet size of the moment.
  object.bind('interval_', {
    get: () => realText((model.packetSize * 8) / model.rate),
    set: (text) => void (model.rate = (model.packetSize * 8) / readInterval(text)),
  });
  return new NsApplication(ns, object, model, () => cbrParams(model));
}

function createOnOff(ns: Session, object: TclObject, model: OnOffSource, own: () => RawValues): NsApplication {
  bindFields(object, model, {
    packetSize_: ['packetSize', SIZE],
    rate_: ['rate', BANDWIDTH],
    burst_time_: ['burstTime', TIME],
    idle_time_: ['idleTime', TIME],
  });
  return new NsApplication(ns, object, model, () => ({
    ...own(),
    packetSize: model.packetSize,
    rate: rateText(model.rate),
    burstTime: timeText(model.burstTime),
    idleTime: timeText(model.idleTime),
  }));
}

/** The agent of early ns-2 that is its own source. Unlike the application, it keeps its interval when the size changes. */
function defineCbrAgent(ns: Session): void {
  const sources = new Map<TclObject, NsApplication>();
  ns.interp.objects.defineClass('Agent/CBR', {
    superclass: 'Agent/UDP',
    defaults: { packetSize_: 210, interval_: 0.00375, random_: 0, maxpkts_: ENDLESS },
    construct(object) {
      const source = createCbr(ns, object);
      const { model } = source;
      const pace = { interval: 0.00375 };
      const keepPace = (): void => void (model.rate = (model.packetSize * 8) / pace.interval);
      const agent = agentNamed(ns, object.name);
      Object.assign(agent.model, { packetSize: 65_535 });
      bindFields(object, pace, { interval_: ['interval', readInterval] }, keepPace);
      bindFields(object, model, { packetSize_: ['packetSize', SIZE] }, keepPace);
      source.attach(agent);
      sources.set(object, source);
    },
    methods: { start: (object) => sources.get(object)!.start(), stop: (object) => sources.get(object)!.stop() },
  });
}

export const trafficSources: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    objects.defineClass('Application/Traffic');
    objects.defineClass('Application/Traffic/CBR', {
      defaults: { packetSize_: 210, rate_: '448Kb', random_: 0, maxpkts_: ENDLESS },
      construct: (object) => createCbr(ns, object),
    });
    objects.defineClass('Application/Traffic/Exponential', {
      defaults: ON_OFF,
      construct: (object) => createOnOff(ns, object, new ExponentialSource(), () => ({ model: 'exponential' })),
    });
    objects.defineClass('Application/Traffic/Pareto', {
      defaults: { ...ON_OFF, shape_: 1.5 },
      construct(object) {
        const model = new ParetoSource();
        bindFields(object, model, { shape_: ['shape', POSITIVE] });
        return createOnOff(ns, object, model, () => ({ model: 'pareto', shape: model.shape }));
      },
    });
    defineCbrAgent(ns);
  },
};
