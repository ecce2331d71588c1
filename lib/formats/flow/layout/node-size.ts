/** Node-RED makes the width of a node a multiple of this. */
export const GRID = 20;
/** What a 1440 x 900 window shows of a flow between the palette and the sidebar, in Node-RED 4.1 and 5. */
export const WINDOW = { left: 20, top: 20, right: 880, bottom: 640 } as const;
/** A node's button sticks out by this much. */
export const BUTTON_WIDTH = 25;
/** The line under a node. */
export const STATUS_HEIGHT = 17;

const LABEL_FONT_SIZE = 14;
const STATUS_FONT_SIZE = 12;
/** The narrow and the wide characters of the editor's Helvetica or Arial, by their width in ems. */
const CHARACTER_WIDTHS: readonly (readonly [number, string])[] = [
  [0.222, "ijl'"],
  [0.278, ' ftI.,:;!/[]\\|'],
  [0.333, 'r()-`'],
  [0.5, 'cksvxyzJ'],
  [0.611, 'FTZ'],
  [0.667, 'ABEKPSVXY&'],
  [0.722, 'wCDHNRU'],
  [0.778, 'GOQ'],
  [0.833, 'mM'],
  [0.944, 'W%@'],
];

function widthInEms(character: string): number {
  // From here on come the scripts whose characters are square.
  if (character >= '\u2e80') return 1;
  return CHARACTER_WIDTHS.find(([, characters]) => characters.includes(character))?.[0] ?? 0.556;
}

const textWidth = (text: string, fontSize: number): number =>
  fontSize * Array.from(text, widthInEms).reduce((sum, width) => sum + width, 0);

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The box that the editor draws. A backslash, an n and a space break a label. */
export function nodeSize(label: string, hasInput: boolean, outputs: number): Size {
  const lines = label.split('\\n ');
  const text = Math.max(...lines.map((line) => textWidth(line, LABEL_FONT_SIZE)));
  return {
    width: Math.max(100, GRID * Math.ceil((text + (hasInput ? 57 : 50)) / GRID)),
    height: Math.max(6 + 24 * lines.length, 15 * outputs),
  };
}

/** From the node's left edge to the end of its status. */
export const statusWidth = (text: string): number => 24 + textWidth(text, STATUS_FONT_SIZE);
