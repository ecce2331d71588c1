import { FtpSource, TelnetSource } from '../../../models/apps/traffic/applications';
import type { TrafficSource } from '../../../models/apps/traffic/source';
import type { RawValues } from '../../../scenario/params';
import { bindFields, expect, nativeOf, POSITIVE } from '../session/bindings';
import { ImportedTraffic } from './imported-traffic';
import { timeText } from '../session/scenario-builder';
import { readInteger } from '../numbers/conversions';
import { ownerAt, type NsModule, type Session } from '../session/session';
import { TclError, type TclObject } from '../tcl';
import { agentNamed, type NsAgent } from './agent';

/** A script's source. */
export class NsApplication<Model extends TrafficSource = TrafficSource> {
  agent: NsAgent | undefined;

  /** `params` gives its present settings, as those of a `wsn-traffic`. */
  constructor(
    private readonly ns: Session,
    readonly object: TclObject,
    readonly model: Model,
    readonly params: () => RawValues,
  ) {}

  attach(agent: NsAgent): void {
    this.agent = agent;
    this.model.agent = agent.model;
    this.ns.shared(ImportedTraffic).add(this);
  }

  start(): void {
    const { object, model } = this;
    this.act('start', () => model.start(ownerAt(object.createdAt, object.class.name)));
  }

  stop(): void {
    this.act('stop', () => this.model.stop());
  }

  act(command: string, action: () => void, bytes?: number): void {
    if (!this.agent) throw new TclError(`this ${this.object.class.name} has no agent; call its attach-agent first`);
    this.ns.shared(ImportedTraffic).note(this, command, bytes);
    this.ns.withNetwork(action);
  }
}

export const applications: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    const self = ({ name }: TclObject): NsApplication =>
      nativeOf<NsApplication>(ns, name, 'Application', NsApplication);
    objects.defineClass('Application', {
      methods: {
        'attach-agent': (object, args) => self(object).attach(agentNamed(ns, expect(args, 'attach-agent agent')[0])),
        agent: (object) => self(object).agent?.object,
        start: (object) => self(object).start(),
        stop: (object) => self(object).stop(),
      },
    });

    function supply(ftp: NsApplication<FtpSource>, method: 'send' | 'produce' | 'produceMore', args: string[]): void {
      const count = readInteger(expect(args, `${method.toLowerCase()} count`)[0]);
      const bytes = method === 'send' ? count : count * Number(ftp.agent?.object.get('packetSize_'));
      ftp.act(method, () => ftp.model[method](count), bytes);
    }
    objects.defineClass<NsApplication<FtpSource>>('Application/FTP', {
      construct: (object) => new NsApplication(ns, object, new FtpSource(), () => ({ model: 'ftp' })),
      methods: {
        send: ({ native }, args) => supply(native, 'send', args),
        produce: ({ native }, args) => supply(native, 'produce', args),
        producemore: ({ native }, args) => supply(native, 'produceMore', args),
      },
    });
    objects.defineClass('Application/Telnet', {
      defaults: { interval_: 1 },
      construct(object) {
        const model = new TelnetSource();
        bindFields(object, model, { interval_: ['interval', POSITIVE] });
        return new NsApplication(ns, object, model, () => ({ model: 'telnet', interval: timeText(model.interval) }));
      },
    });
  },
  describeImport: (ns, builder) => ns.shared(ImportedTraffic).describeImport(builder),
};
