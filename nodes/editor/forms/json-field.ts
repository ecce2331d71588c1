import { jsonFaultIn } from '../../../lib/scenario/json-fault';
import { button } from '../ui/dom';

const [FEWEST_ROWS, MOST_ROWS] = [1, 8];

/** A box of JSON, as tall as its text, with a button that leads to a fault. */
export class JsonField {
  private readonly toFault = button(
    'Show the place',
    () => this.selectFault(),
    'red-ui-button red-ui-button-small wsn-go',
  );

  constructor(private readonly box: HTMLTextAreaElement) {
    box.classList.add('wsn-json');
    box.wrap = 'soft';
    box.parentElement!.append(this.toFault);
  }

  update(isFaulty: boolean): void {
    const { box } = this;
    // A long line is wrapped at about this many characters.
    const rows = box.value.split('\n').reduce((sum, line) => sum + Math.max(1, Math.ceil(line.length / 75)), 0);
    box.rows = Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, rows));
    this.toFault.hidden = !isFaulty;
  }

  private selectFault(): void {
    const { box } = this;
    const { line = 1, column = 1 } = jsonFaultIn(box.value) ?? {};
    const at = box.value.split('\n', line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
    // A box scrolls to its cursor as it gets the focus.
    box.setSelectionRange(at, at);
    box.focus();
    box.setSelectionRange(at, at + 1);
  }
}
