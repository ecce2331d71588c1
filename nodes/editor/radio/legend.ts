import { MARKS, STATES } from '../../../lib/view/radio/protocol';
import { h } from '../ui/dom';
import type { Theme } from '../ui/theme';
import { heightOf } from './boxes';
import { brushFor, drawMark, drawState, type Brush } from './draw';
import { MARK_WORDS, STATE_WORDS } from './words';

const KEY = { width: 18, height: 20 } as const;
const BAND = { x: 0, y: 8, width: KEY.width, height: 11 } as const;

const KINDS = [
  MARKS.sent,
  MARKS.received,
  MARKS.collided,
  MARKS.sentAndCollided,
  MARKS.missed,
  MARKS.sentAndMissed,
  MARKS.overheard,
];
const SHOWN_STATES = [STATES.rx, STATES.sleep, STATES.switching, STATES.off, STATES.dead, STATES.unrecorded];

/** Its keys are drawn by the code that draws the rows. */
export function legendOf(theme: Theme): HTMLElement[] {
  function key(text: string, draw: (brush: Brush) => void): HTMLElement {
    const canvas = h('canvas');
    draw(brushFor(canvas, theme, KEY.width, KEY.height));
    return h('span', '', canvas, text);
  }
  return [
    ...KINDS.map((kind) =>
      key(MARK_WORDS[kind], (brush) => drawMark(brush, kind, { ...BAND, ...heightOf(kind, BAND) }, 3.5)),
    ),
    ...SHOWN_STATES.map((state) => key(STATE_WORDS[state], (brush) => drawState(brush, state, BAND))),
  ];
}
