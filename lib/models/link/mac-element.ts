import { InputError, onBehalfOf } from '../../kernel/errors';
import { counted } from '../../observe/counted';
import type { Warn } from '../../observe/findings';
import { createVariant, defineElement, type ElementContext, type Ports, type Variant } from '../../scenario/element';
import { param, variantChoice } from '../../scenario/params';
import { InterfaceTemplate } from '../core/layers';
import { readIdealRadio } from '../phy/radio/ideal-radio';
import { radioElement } from '../phy/radio/radio-element';
import { RadioFactory, type RadioChoice, type RadioNeeds } from '../phy/radio/radio-factory';
import { ban } from './ban/ban';
import { bypass } from './bypass';
import { smac, tmac } from './duty-cycled/tmac';
import { tunable } from './duty-cycled/tunable';
import { idealElement, idealProtocols, isIdeal } from './ideal-protocols';
import { beaconEnabled } from './ieee802154/beacon-enabled';
import { nonbeacon } from './ieee802154/nonbeacon';
import { clusterShapes, leach } from './leach/leach';
import { panParams, type PanConfig } from './mac/addresses';
import { Mac, type MacFactory, type MacGroup } from './mac/mac';
import { dcf, IEEE_80211 } from './wifi/dcf';

const protocols = [
  nonbeacon,
  beaconEnabled,
  ban,
  dcf,
  tunable,
  tmac,
  smac,
  leach,
  bypass,
] as const satisfies Variant<MacFactory>[];

const allProtocols = [...protocols, ...idealProtocols] as const;

const INPUT = { label: 'from nodes or routing', accepts: ['packets', 'routed'] } as const;
const IDEAL_PORTS: Ports = { input: INPUT, outputs: [{ label: 'no channel is needed', carries: 'frames' }] };
const NOT_IDEAL = { ignoredWhen: [{ protocol: idealProtocols.map(({ name }) => name) }] };

const RADIO_NEEDS: ReadonlyMap<string, RadioNeeds> = new Map([
  [dcf.name, { preset: 'wavelan', standard: IEEE_80211 }],
  [leach.name, { preset: 'first-order', usesCdma: true }],
]);

/** The radios and MACs of one node. */
export interface Interfaces {
  readonly template: InterfaceTemplate;
  readonly macs: readonly Mac[];
  readonly group: MacGroup;
  /** Call it at time 0. */
  readonly start: () => void;
}

/** This is where the link layer meets the physical one: each mote gets a radio, and a MAC that works it. */
export async function createInterfaces(
  context: ElementContext,
  values: RadioChoice & PanConfig,
  createMac: MacFactory,
  needs?: RadioNeeds,
): Promise<Interfaces> {
  const radios = await RadioFactory.read(context, values, needs);
  const counts = { sent: 0, retries: 0, failed: 0 };
  const warn: Warn = (text, code) => {
    // A star without a sink has no centre either, and that is one fault.
    if (code !== 'no-coordinator' || !context.simulation.told.some((told) => told.code === 'no-sink'))
      context.warn(text, code);
  };
  const group: MacGroup = { owner: context.owner, panConfig: values, counts, warn };
  const macs: Mac[] = [];
  const template = new InterfaceTemplate((mote) => {
    const mac = onBehalfOf(context.owner, () => {
      const made = createMac(radios.create(mote), group);
      if (made instanceof Mac && 'serveQueue' in made) return made;
      throw new InputError('its protocol must make a subclass of Mac that has serveQueue');
    });
    macs.push(mac);
    return mac;
  });
  return { template, macs, group, start: () => radios.warnOfOtherModes() };
}

export const macElement = defineElement({
  type: 'wsn-mac',
  label: 'MAC',
  labelledBy: 'protocol',
  summary: 'Gives each mote a radio, and the protocol that decides when it sends.',
  params: {
    protocol: variantChoice(allProtocols, { label: 'Protocol', help: 'How motes share the channel.' }),
    radio: param.config({
      label: 'Radio',
      help: 'If none is chosen, a CC2420; for 802.11, a WaveLAN; for LEACH, the ideal link and the round models, the first-order model.',
      type: radioElement.type,
    }),
    channel: { ...panParams.channel, ...NOT_IDEAL },
    pan: { ...panParams.pan, ...NOT_IDEAL },
    addressing: { ...panParams.addressing, ...NOT_IDEAL },
  },
  variants: { selector: 'protocol', list: allProtocols },
  input: INPUT,
  outputs: [{ label: 'to a channel', carries: 'frames', targets: 'one' }],
  portsBy: { selector: 'protocol', choices: Object.fromEntries(idealProtocols.map(({ name }) => [name, IDEAL_PORTS])) },
  commands: {},
  async create(values, context) {
    if (isIdeal(values.protocol)) return idealElement(values, readIdealRadio(context, values.radio), context);
    const createMac = createVariant(protocols, values.protocol, values, context);
    const { template, macs, group, start } = await createInterfaces(
      context,
      values,
      createMac,
      RADIO_NEEDS.get(values.protocol),
    );
    return {
      offers: [template],
      start,
      shapes: (request) => clusterShapes(macs, request),
      status() {
        if (macs.length === 0) return { level: 'idle', text: 'no motes are wired to it' };
        const { sent, retries, failed } = group.counts;
        const queued = macs.reduce((sum, mac) => sum + mac.queueLength, 0);
        const text = `${sent} sent, ${counted(retries, 'retry', 'retries')}, ${failed} failed`;
        return queued > 0 ? { level: 'busy', text: `${text}, ${queued} queued` } : { level: 'ok', text };
      },
    };
  },
});
