import { formatTime } from '../../../lib/scenario/units';
import { button, h, iconButton, named, setText } from '../ui/dom';
import type { Viewport } from './viewport';

export interface ToolActions {
  jump(by: 'next' | 'previous', onlyCollisions: boolean): void;
  zoom(factor: number): void;
  showAll(): void;
  toggleFollowing(): void;
  openJourney(): void;
}

const group = (...children: HTMLElement[]): HTMLElement => h('div', 'wsn-radio-group', ...children);

/** The buttons that move through the timeline, and the keys that do the same. */
export class Toolbar {
  readonly groups: readonly HTMLElement[];
  private readonly span = h('span', 'wsn-radio-span');
  private readonly follow: HTMLButtonElement;

  constructor(actions: ToolActions, keyboard: HTMLElement) {
    const keys = new Map([['Enter', () => actions.openJourney()]]);
    function withKey(key: string, element: HTMLButtonElement): HTMLButtonElement {
      keys.set(key, () => element.click());
      element.title += ` (${key === key.toLowerCase() ? '' : 'Shift+'}${key.toUpperCase()})`;
      return element;
    }
    const jumps = (text: string, key: string, onlyCollisions: boolean): HTMLElement =>
      group(
        withKey(
          key.toUpperCase(),
          iconButton('chevron-left', `Previous ${text.toLowerCase()}`, () => actions.jump('previous', onlyCollisions)),
        ),
        h('span', '', text),
        withKey(
          key,
          iconButton('chevron-right', `Next ${text.toLowerCase()}`, () => actions.jump('next', onlyCollisions)),
        ),
      );
    this.span.title = 'The time across the rows';
    this.follow = withKey(
      'l',
      named(
        'Follow the clock',
        button('Follow', () => actions.toggleFollowing()),
      ),
    );
    this.groups = [
      jumps('Frame', 'f', false),
      jumps('Collision', 'c', true),
      group(
        iconButton('minus', 'Show more time', () => actions.zoom(1 / 2)),
        this.span,
        iconButton('plus', 'Show less time', () => actions.zoom(2)),
      ),
      group(
        withKey(
          'a',
          named(
            'Show all that is on record',
            button('All', () => actions.showAll()),
          ),
        ),
        this.follow,
      ),
    ];
    keyboard.addEventListener('keydown', (event) => {
      const act = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys.get(event.key);
      // The editor would move the selected nodes with the arrow keys.
      if (act || event.key.startsWith('Arrow')) event.stopPropagation();
      act?.();
    });
  }

  show({ span, isFollowing }: Viewport): void {
    setText(this.span, formatTime(span));
    this.follow.ariaPressed = String(isFollowing);
  }
}
