import { offerPage } from '../view';

/** After a click on a sweep's button, unless its page is in sight. */
export function offerSweepsPage(): void {
  if (document.querySelector('.wsn-sweeps')?.checkVisibility()) return;
  offerPage('sweeps', 'The sweep has a page of its own.', 'Show progress and report');
}
