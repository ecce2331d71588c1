import { ResultsPage } from '../results/results-page';
import { SweepsPage } from '../sweeps/sweeps-page';
import type { Page, PageHost } from './page';
import { RadioPage } from './radio/radio-page';

/** The pages that follow the map, the charts and the packets, by their ids and in their order. */
export function pagesOf(host: PageHost): Record<string, Page> {
  return { radio: new RadioPage(host), results: new ResultsPage(host), sweeps: new SweepsPage(host) };
}
