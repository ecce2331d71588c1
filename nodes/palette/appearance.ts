/** How a node type looks in the editor. Its icon is `icons/<type>.svg` and its help `nodes/help/<type>.md`. */
export interface Appearance {
  /** Its group in the palette. */
  readonly category: string;
  readonly colour: string;
  /** The command that the button on the node gives. */
  readonly button?: string;
}

/**
 * The palette, from top to bottom: Node-RED lists groups and nodes in the order in which they are registered. It cuts a
 * group's name at a hyphen.
 */
const GROUPS = [
  {
    category: 'Motewire network',
    colour: '#bcdaf6',
    types: ['node', 'routing', 'mac', 'channel', 'link', 'script', 'radio'],
  },
  {
    category: 'Motewire parts',
    colour: '#f3d58a',
    types: ['generator', 'battery', 'traffic', 'mobility', 'processing', 'app', 'camera'],
  },
  { category: 'Motewire runs', colour: '#cdbdf0', types: ['control', 'probe', 'timeline', 'sweep', 'sim'] },
  { category: 'Motewire world', colour: '#8fd3b6', types: ['process', 'obstacle', 'intruder'] },
  { category: 'Motewire devices', colour: '#c5d0dc', types: ['gateway', 'sniffer', 'mote-relay'] },
  {
    category: 'Motewire optical',
    colour: '#f4b0a1',
    types: ['optical-source', 'beam', 'relay', 'splitter', 'switch', 'array'],
  },
];

/** Motes are what a topology is read by, so they stand out from the layers that carry their packets. */
const COLOURS: Readonly<Record<string, string>> = { node: '#6badf2' };

const BUTTONS: Readonly<Record<string, string>> = {
  traffic: 'toggle',
  intruder: 'appear',
  link: 'toggle',
  beam: 'toggle',
  control: 'toggle',
  sweep: 'toggle',
};

export const categories: readonly string[] = GROUPS.map(({ category }) => category);

export const appearances: Readonly<Record<string, Appearance>> = Object.fromEntries(
  GROUPS.flatMap(({ types, category, colour }) =>
    types.map((name) => [`wsn-${name}`, { category, colour: COLOURS[name] ?? colour, button: BUTTONS[name] }]),
  ),
);
