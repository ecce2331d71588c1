/** How a node type looks in the editor. Its icon is `icons/<type>.svg` and its help `nodes/help/<type>.md`. */
export interface Appearance {
  readonly colour: string;
  /** The command that the button on the node gives. */
  readonly button?: string;
}

const MOTE = '#8fd3b6';
const PART = '#f3d58a';
const NETWORK = '#9cc6ee';
const OPTICAL = '#f4b0a1';
const RUN = '#cdbdf0';

export const appearances: Readonly<Record<string, Appearance>> = {
  'wsn-node': { colour: MOTE },
  'wsn-generator': { colour: PART },
  'wsn-process': { colour: PART },
  'wsn-processing': { colour: PART },
  'wsn-battery': { colour: PART },
  'wsn-mobility': { colour: PART },
  'wsn-traffic': { colour: PART, button: 'toggle' },
  'wsn-app': { colour: PART },
  'wsn-mote-relay': { colour: PART },
  'wsn-camera': { colour: PART },
  'wsn-intruder': { colour: PART, button: 'appear' },
  'wsn-obstacle': { colour: PART },
  'wsn-script': { colour: '#fdd0a2' },
  'wsn-routing': { colour: NETWORK },
  'wsn-mac': { colour: NETWORK },
  'wsn-radio': { colour: NETWORK },
  'wsn-channel': { colour: NETWORK },
  'wsn-link': { colour: NETWORK, button: 'toggle' },
  'wsn-sniffer': { colour: NETWORK },
  'wsn-gateway': { colour: PART },
  'wsn-optical-source': { colour: OPTICAL },
  'wsn-beam': { colour: '#f9d9cf', button: 'toggle' },
  'wsn-relay': { colour: OPTICAL },
  'wsn-splitter': { colour: OPTICAL },
  'wsn-switch': { colour: OPTICAL },
  'wsn-array': { colour: OPTICAL },
  'wsn-control': { colour: RUN, button: 'toggle' },
  'wsn-timeline': { colour: RUN },
  'wsn-probe': { colour: RUN },
  'wsn-sweep': { colour: RUN, button: 'toggle' },
  'wsn-sim': { colour: RUN },
};
