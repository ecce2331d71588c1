import type { Random } from '../../../kernel/random';
import { createErrorModel, type ErrorUnit } from '../../../models/link/wired/error-model';
import { addMethods, bindFields, bindFixed, expect, FLAG, nativeOf, REAL } from '../session/bindings';
import { readInteger } from '../numbers/conversions';
import type { NsModule, Session } from '../session/session';
import { parseList, TclError } from '../tcl';
import { NsLink, Topology } from '../topology/topology';

const UNITS = new Map<string, ErrorUnit>([
  ['pkt', 'packet'],
  ['packet', 'packet'],
  ['byte', 'byte'],
  ['bit', 'bit'],
]);

type Place = 'entry' | 'wire';

/** It becomes the error rate of its link, and draws from that link's random stream. */
class ErrorModel {
  rate = 0;
  enabled = 1;
  unit: ErrorUnit = 'packet';
  /** For `ErrorModel/List`: which packets to drop, counted from 0. */
  listed: Set<number> | undefined;
  private site: { readonly link: NsLink; readonly place: Place } | undefined;
  private stream: Random | undefined;

  constructor(private readonly ns: Session) {}

  install(link: NsLink, place: Place): void {
    if (link.errors)
      this.ns.warn('a link has one error model here, so this one replaces the one before', 'model-limit');
    this.site = { link, place };
    this.apply();
  }

  apply(): void {
    const { ns, site, listed, unit } = this;
    if (!(this.rate >= 0 && this.rate <= 1)) throw new TclError(`rate_ must be from 0 to 1, not ${this.rate}`);
    if (!site) return;
    const { link, place } = site;
    const errors = (link.errors = { errorRate: this.enabled ? this.rate : 0, errorUnit: unit, errorPlace: place });
    if (!ns.hasRun && !listed) return;
    ns.leaveOut(listed ? 'the list of packets to drop' : 'the change of an error model during the run');
    ns.withNetwork((network) => {
      const { line, mote } = link.endIn(network);
      const stream = (): Random => (this.stream ??= mote.random(`changed errors to ${link.to.id}`));
      Object.assign(line!, createErrorModel(errors.errorRate, { ...errors, errorRateBack: undefined }, stream));
      let seen = 0;
      if (listed) line![place === 'wire' ? 'corrupts' : 'corruptsOnEntry'] = (): boolean => listed.has(seen++);
    });
  }
}

const install = (ns: Session, name: string, link: NsLink, place: Place): void =>
  nativeOf(ns, name, 'ErrorModel', ErrorModel).install(link, place);

export const errorModels: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    objects.defineClass<ErrorModel>('ErrorModel', {
      defaults: { rate_: 0, enable_: 1 },
      construct(object) {
        const model = new ErrorModel(ns);
        bindFields(object, model, { rate_: ['rate', REAL], enable_: ['enabled', FLAG] }, () => model.apply());
        bindFixed(ns, object, { markecn_: 'false', delay_pkt_: 'false' });
        return model;
      },
      methods: {
        unit({ native }, args) {
          const unit = UNITS.get(expect(args, 'unit name')[0].replace(/^EU_/, '').toLowerCase());
          if (!unit) throw new TclError(`"${args[0]}" is not supported as a unit`, 'Supported units: pkt, byte, bit');
          native.unit = unit;
          native.apply();
        },
        ranvar(_, args) {
          const variable = objects.get(expect(args, 'ranvar variable')[0], 'RandomVariable');
          const isUsual =
            variable.isA('RandomVariable/Uniform') && variable.get('min_') === '0' && variable.get('max_') === '1';
          if (!isUsual)
            ns.warn('this variable has no effect: an error model draws uniformly from 0 to 1', 'ignored-setting');
        },
        // A lost packet goes nowhere in any case.
        'drop-target': () => '',
      },
    });
    objects.defineClass<ErrorModel>('ErrorModel/List', {
      methods: {
        droplist({ native }, args) {
          native.listed = new Set(parseList(expect(args, 'droplist packets')[0]).map(readInteger));
          native.apply();
        },
      },
    });
    addMethods(ns, 'Link', {
      errormodule: ({ name }, args) =>
        install(ns, expect(args, 'errormodule model')[0], nativeOf(ns, name, 'Link', NsLink), 'entry'),
      'insert-linkloss': ({ name }, args) =>
        install(ns, expect(args, 'insert-linkloss model')[0], nativeOf(ns, name, 'Link', NsLink), 'wire'),
    });
  },
  simulator(ns) {
    function onLink(place: Place, [model, from, to]: readonly string[]): void {
      install(ns, model!, ns.shared(Topology).link(from!, to!), place);
    }
    return {
      lossmodel: (_, args) => onLink('entry', expect(args, 'lossmodel model from to')),
      'link-lossmodel': (_, args) => onLink('wire', expect(args, 'link-lossmodel model from to')),
    };
  },
};
