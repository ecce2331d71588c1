import { ResultsPage } from './results/results-page';
import { SweepsPage } from './sweeps/sweeps-page';
import type { Page, PageHost } from './ui/page';
import { RadioPage } from './radio/radio-page';

/** The view's pages that follow the map, the charts and the packets. */
export function pagesOf(host: PageHost): Record<string, Page> {
  return { radio: new RadioPage(host), results: new ResultsPage(host), sweeps: new SweepsPage(host) };
}
