import { capitalised } from '../../../lib/observe/counted';
import type { Placed } from '../../../lib/picks/saved-flow';
import { outlineOf } from '../../../lib/picks/sweep-outline';
import type { RawValues } from '../../../lib/scenario/params';
import { button, h, setText } from '../ui/dom';
import { showPage } from '../view';

/** As by Done: Node-RED deploys nothing while a form is open, and the large view would hide that this one is. */
function showProgress(): void {
  RED.actions.invoke('core:confirm-edit-tray');
  showPage('sweeps');
}

/** At the top of a sweep's form: how many runs it makes, and the way to its progress and its report. */
export class SweepFormPanel {
  private readonly size = h('b');
  private readonly advice = h('div', 'wsn-remark wsn-doubted');

  constructor(form: HTMLElement) {
    const open = button('Progress and report', showProgress, 'red-ui-button');
    const words = Object.assign(h('div', '', this.size, this.advice), { ariaLive: 'polite' });
    form.before(h('div', 'wsn-sweep-outline', words, open));
  }

  update(placed: Placed | undefined, values: RawValues): void {
    const { size = '', durationAdvice, sizeProblem } = placed ? outlineOf(placed, values) : {};
    setText(this.size, size || 'Give each row its values');
    setText(this.advice, capitalised(sizeProblem ?? durationAdvice ?? ''));
  }
}
