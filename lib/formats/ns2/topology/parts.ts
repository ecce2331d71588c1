import type { RawValues } from '../../../scenario/params';
import { BANDWIDTH, bindFields, COUNT, nativeOf, POSITIVE, SIZE, TIME, type Reader } from '../session/bindings';
import { rateText, timeText } from '../session/scenario-builder';
import type { NsModule, Session } from '../session/session';
import type { TclObject } from '../tcl';
import { PREAMBLE_BYTES } from '../trace/fields';

type Variables = Readonly<Record<string, readonly [usual: number, read: Reader]>>;

const CLASSES: Readonly<Record<string, Variables>> = {
  'Phy/WirelessPhy': {
    Pt_: [0.28183815, POSITIVE],
    RXThresh_: [3.652e-10, POSITIVE],
    CSThresh_: [1.559e-11, POSITIVE],
    CPThresh_: [10, POSITIVE],
    freq_: [914e6, POSITIVE],
    L_: [1, POSITIVE],
  },
  'Antenna/OmniAntenna': { Z_: [1.5, POSITIVE], Gt_: [1, POSITIVE], Gr_: [1, POSITIVE] },
  LL: { delay_: [25e-6, TIME] },
  'Mac/802_15_4': {},
  'Mac/802_11': {
    dataRate_: [1e6, BANDWIDTH],
    basicRate_: [1e6, BANDWIDTH],
    PLCPDataRate_: [1e6, BANDWIDTH],
    PreambleLength_: [144, COUNT],
    PLCPHeaderLength_: [48, COUNT],
    RTSThreshold_: [0, COUNT],
    CWMin_: [31, SIZE],
    CWMax_: [1023, SIZE],
    ShortRetryLimit_: [7, SIZE],
    LongRetryLimit_: [4, SIZE],
    SlotTime_: [20e-6, TIME],
    SIFS_: [10e-6, TIME],
  },
  'Agent/DSDV': { perup_: [15, POSITIVE], use_mac_: [0, COUNT] },
};

/** What scripts set by habit, and what changes nothing in ns-2 or only shifts an antenna sideways. */
const IDLE: Readonly<Record<string, Record<string, string | number>>> = {
  'Phy/WirelessPhy': { bandwidth_: 2e6 },
  'Antenna/OmniAntenna': { X_: 0, Y_: 0 },
  LL: { mindelay_: '50us', bandwidth_: 0 },
};

/** One layer of one node. It starts with its class's values, and the script may change them until the run. */
export class Part {
  private readonly values: Record<string, number> = {};

  constructor(
    ns: Session,
    readonly object: TclObject,
    private readonly variables: Variables,
  ) {
    const fields = Object.entries(variables).map(([name, [, read]]) => [name, [name, read]] as const);
    bindFields(object, this.values, Object.fromEntries(fields), (name) => {
      if (ns.hasRun) ns.warn(`a change of ${name} during the run has no effect`, 'ignored-setting');
    });
  }

  get(name: string): number {
    return this.values[name]!;
  }

  /** `value` if one of these variables is not at ns-2's default, which is also the element's. */
  ifChanged<T>(names: string, value: T): T | undefined {
    return names.split(' ').some((name) => this.get(name) !== this.variables[name]![0]) ? value : undefined;
  }

  /** Likewise, one variable as the text of a parameter. */
  text(name: string, format: (value: number) => string = String): string | undefined {
    return this.ifChanged(name, format(this.get(name)));
  }
}

export const createPart = (ns: Session, type: string, family: string): Part =>
  nativeOf(ns, ns.interp.objects.create(type).name, family, Part);

const decibels = (ratio: number): number => Number((10 * Math.log10(ratio)).toFixed(7));
const level = (watts: number): string => `${decibels(watts * 1000)} dBm`;

/** Translates the PHY and the antenna into settings of a `wsn-radio`. */
export function signalParams(phy: Part, antenna: Part): RawValues {
  // One gain serves both ends of a link.
  const gain = Math.sqrt((antenna.get('Gt_') * antenna.get('Gr_')) / phy.get('L_'));
  return {
    outputPower: phy.text('Pt_', level),
    // What is too weak to be sensed is never received.
    sensitivity: phy.ifChanged('RXThresh_ CSThresh_', level(Math.max(phy.get('RXThresh_'), phy.get('CSThresh_')))),
    ccaThreshold: phy.text('CSThresh_', level),
    capture: phy.text('CPThresh_', (ratio) => `${Math.max(0, decibels(ratio))} dB`),
    frequency: phy.text('freq_', (hertz) => `${hertz / 1e6} MHz`),
    antennaHeight: antenna.text('Z_', (metres) => `${metres} m`),
    antennaGain: gain === 1 ? undefined : `${decibels(gain)} dB`,
  };
}

/** Translates the MAC into settings of a `wsn-mac` and its `wsn-radio`. */
export function accessParams(mac: Part): { mac: RawValues; radio: RawValues } {
  if (mac.object.isA('Mac/802_15_4'))
    return { mac: { protocol: 'csma', profile: 'ns2', arp: true }, radio: { preset: 'ns2-wpan' } };
  const preamble = (mac.get('PreambleLength_') + mac.get('PLCPHeaderLength_')) / mac.get('PLCPDataRate_');
  return {
    mac: {
      protocol: 'dcf',
      basicRate: mac.text('basicRate_', rateText),
      rtsThreshold: mac.text('RTSThreshold_', (bytes) => `${Math.max(0, bytes - PREAMBLE_BYTES)} B`),
      minWindow: mac.text('CWMin_'),
      maxWindow: mac.text('CWMax_'),
      shortAttempts: mac.text('ShortRetryLimit_'),
      longAttempts: mac.text('LongRetryLimit_'),
      slot: mac.text('SlotTime_', timeText),
      sifs: mac.text('SIFS_', timeText),
    },
    radio: {
      preset: 'wavelan',
      bitRate: mac.text('dataRate_', rateText),
      preamble: mac.ifChanged('PreambleLength_ PLCPHeaderLength_ PLCPDataRate_', timeText(preamble)),
    },
  };
}

/** The classes that `node-config` names. */
export const parts: NsModule = {
  define(ns) {
    const { objects } = ns.interp;
    for (const family of ['Phy', 'Antenna', 'Mac', 'Channel', 'Propagation']) objects.defineClass(family);
    for (const [name, variables] of Object.entries(CLASSES)) {
      const usual = Object.entries(variables).map(([variable, [value]]) => [variable, value] as const);
      objects.defineClass(name, {
        defaults: { ...IDLE[name], ...Object.fromEntries(usual) },
        construct: (object) => new Part(ns, object, variables),
        // These switch on ns-2's own messages and colours.
        classMethods: name === 'Mac/802_15_4' ? { wpanCmd: () => '', wpanNam: () => '' } : {},
      });
    }
    objects.defineClass('Phy/WirelessPhy/802_15_4');
    objects.defineClass('Channel/WirelessChannel');
    for (const name of ['TwoRayGround', 'FreeSpace'])
      objects.defineClass(`Propagation/${name}`, { methods: { topography: () => '' } });
    objects.defineClass('Queue/DropTail/PriQueue', { defaults: { Prefer_Routing_Protocols: 1 } });
    objects.defineClass('CMUPriQueue');
    objects.defineClass('EnergyModel');
  },
};
