import type { Page, PageHost } from './page';

/** The pages that follow the map, the charts and the packets, by their ids and in their order. */
export function pagesOf(_host: PageHost): Record<string, Page> {
  return {};
}
