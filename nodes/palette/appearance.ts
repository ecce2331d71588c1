/** How a node type looks in the editor. Its icon is `icons/<type>.svg` and its help `nodes/help/<type>.md`. */
export interface Appearance {
  readonly paletteLabel: string;
  readonly colour: string;
  /** The parameter whose value labels a node that has no name. */
  readonly labelledBy?: string;
  /** The command that the button on the node gives. */
  readonly button?: string;
}

const MOTE = '#8fd3b6';
const PART = '#f3d58a';
const NETWORK = '#9cc6ee';
const OPTICAL = '#f4b0a1';
const RUN = '#cdbdf0';

export const appearances: Readonly<Record<string, Appearance>> = {
  'wsn-node': { paletteLabel: 'motes', colour: MOTE, labelledBy: 'role' },
  'wsn-generator': { paletteLabel: 'generator', colour: PART, labelledBy: 'model' },
  'wsn-process': { paletteLabel: 'process', colour: PART, labelledBy: 'model' },
  'wsn-processing': { paletteLabel: 'processing', colour: PART, labelledBy: 'operation' },
  'wsn-battery': { paletteLabel: 'battery', colour: PART },
  'wsn-mobility': { paletteLabel: 'mobility', colour: PART, labelledBy: 'model' },
  'wsn-traffic': { paletteLabel: 'traffic', colour: PART, labelledBy: 'model', button: 'toggle' },
  'wsn-app': { paletteLabel: 'application', colour: PART, labelledBy: 'model' },
  'wsn-mote-relay': { paletteLabel: 'mote relay', colour: PART, labelledBy: 'profile' },
  'wsn-camera': { paletteLabel: 'camera', colour: PART },
  'wsn-intruder': { paletteLabel: 'intruder', colour: PART, button: 'appear' },
  'wsn-obstacle': { paletteLabel: 'obstacle', colour: PART },
  'wsn-script': { paletteLabel: 'script', colour: '#fdd0a2', labelledBy: 'layer' },
  'wsn-routing': { paletteLabel: 'routing', colour: NETWORK, labelledBy: 'protocol' },
  'wsn-mac': { paletteLabel: 'MAC', colour: NETWORK, labelledBy: 'protocol' },
  'wsn-radio': { paletteLabel: 'radio', colour: NETWORK, labelledBy: 'preset' },
  'wsn-channel': { paletteLabel: 'channel', colour: NETWORK, labelledBy: 'model' },
  'wsn-link': { paletteLabel: 'wired link', colour: NETWORK, button: 'toggle' },
  'wsn-sniffer': { paletteLabel: 'sniffer', colour: NETWORK },
  'wsn-gateway': { paletteLabel: 'gateway', colour: PART, labelledBy: 'framing' },
  'wsn-optical-source': { paletteLabel: 'optical source', colour: OPTICAL },
  'wsn-beam': { paletteLabel: 'beam', colour: '#f9d9cf', button: 'toggle' },
  'wsn-relay': { paletteLabel: 'relay', colour: OPTICAL },
  'wsn-splitter': { paletteLabel: 'splitter', colour: OPTICAL },
  'wsn-switch': { paletteLabel: 'failover switch', colour: OPTICAL },
  'wsn-array': { paletteLabel: 'MOWE array', colour: OPTICAL },
  'wsn-control': { paletteLabel: 'control', colour: RUN, button: 'toggle' },
  'wsn-timeline': { paletteLabel: 'timeline', colour: RUN },
  'wsn-probe': { paletteLabel: 'probe', colour: RUN, labelledBy: 'metric' },
  'wsn-sweep': { paletteLabel: 'sweep', colour: RUN, button: 'toggle' },
  'wsn-sim': { paletteLabel: 'simulation', colour: RUN },
};
