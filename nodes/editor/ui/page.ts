import type { JourneyAccount, RunListing, Snapshot, ViewQuery } from '../../../lib/view/protocol';
import type { Theme } from './theme';

/** What a page may ask of the view around it. */
export interface PageHost {
  readonly theme: Theme;
  /** Polls at once, after something that the user did. */
  hurry(): void;
  /** Sends a command of wsn-control to the simulation. A refusal is shown in the view. */
  steer(message: object): void;
  mayControl(): boolean;
  /** Turns to the list of packets, and opens this one's journey. */
  showPacket(packet: number): void;
  /** Turns to the map, and selects this mote. */
  showMote(address: number): void;
}

/** A page of the view that takes the place of the map, the charts and the packets while it is open. */
export interface Page {
  readonly label: string;
  readonly element: HTMLElement;
  /** Whether it has a button in the view's navigation. Without this it always has. */
  isOffered?(run: RunListing | undefined): boolean;
  /** It has come on the screen, or left it. */
  setOpen?(isOpen: boolean): void;
  /** The view has turned to another simulation, or to none. */
  choose?(run: RunListing | undefined): void;
  /** What it adds to each poll while it is open. */
  query?(): ViewQuery;
  /** Each answer to a poll, whether the page is open or not. */
  show?(snapshot: Snapshot): void;
  /** The user has come to it from this packet's journey. */
  showJourney?(journey: JourneyAccount): void;
  /** The editor's theme has changed. */
  redraw?(): void;
}

/** Makes the pages, by their ids and in their order. */
export type PagesOf = (host: PageHost) => Record<string, Page>;
