import { button, h } from '../ui/dom';
import { showPage } from '../view';

const SHOWN_MS = 8000;

/** After a click on a sweep's button, unless its page is in sight. The notice leaves the canvas free. */
export function offerSweepsPage(): void {
  if (document.querySelector('.wsn-sweeps')?.checkVisibility()) return;
  const open = button('Show progress and report', () => showPage('sweeps'), 'red-ui-button');
  RED.notify($(h('p', '', 'The sweep has a page of its own. ', open)), { id: 'wsn-sweep', timeout: SHOWN_MS });
}
