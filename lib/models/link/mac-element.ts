import { counted } from '../../observe/counted';
import { createVariant, defineElement, type Variant } from '../../scenario/element';
import { param, variantChoice } from '../../scenario/params';
import { clusterShapes, leach } from './leach/leach';
import { InterfaceTemplate } from '../core/layers';
import { firstOrderRadio } from '../phy/first-order';
import { Medium } from '../phy/medium';
import { Radio } from '../phy/radio';
import { radioElement, radioSpec } from '../phy/radio-element';
import { tuningParams } from './mac/addresses';
import { ban } from './ban/ban';
import { beacon } from './ieee802154/beacon';
import { bypass } from './bypass';
import { csma } from './ieee802154/csma';
import { smac, tmac } from './duty-cycled/tmac';
import { tunable } from './duty-cycled/tunable';
import { macGroupOf, type Mac, type MacFactory } from './mac/mac';
import { dcf } from './wifi/dcf';

const protocols: readonly Variant<MacFactory>[] = [csma, beacon, ban, dcf, tunable, tmac, smac, leach, bypass];
const usualRadios: Readonly<Record<string, string>> = { [dcf.name]: 'wavelan', [leach.name]: firstOrderRadio.name };

export const macElement = defineElement({
  type: 'wsn-mac',
  summary: 'Gives each mote a radio, and the protocol that decides when it sends.',
  params: {
    protocol: variantChoice(protocols, { label: 'Protocol', help: 'How motes share the channel.' }),
    radio: param.config({
      label: 'Radio',
      help: 'If none is chosen, a CC2420; for 802.11, a WaveLAN; for LEACH, the first-order model.',
      type: radioElement.type,
    }),
    ...tuningParams,
  },
  variants: { selector: 'protocol', list: protocols },
  input: { label: 'from nodes or routing', accepts: ['packets', 'routed'] },
  outputs: [{ label: 'to a channel', carries: 'frames', targets: 'one' }],
  commands: {},
  async create(values, context) {
    const { channel, pan, addressing } = values;
    const usualRadio = usualRadios[values.protocol];
    const spec = { ...(await radioSpec(context, values.radio, usualRadio)), channel, pan, addressing };
    const createMac = createVariant(protocols, values.protocol, values, context);
    const group = macGroupOf(context);
    const macs: Mac[] = [];
    let medium: Medium | undefined;
    return {
      offers: [
        new InterfaceTemplate((mote) => {
          medium ??= context.downstream(0, Medium)[0]!;
          const mac = createMac(new Radio(mote, spec, medium, context.owner), group);
          macs.push(mac);
          return mac;
        }),
      ],
      start() {
        const rival = macs[0]?.radio.medium.radios.find((radio) => radio.spec.bitRate !== spec.bitRate);
        if (rival) context.warn('its channel also carries radios of another bit rate, which only interfere with these');
      },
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
