import { FINISHED_TOPIC, type RunListing } from '../../../lib/view/protocol';
import { activeTab, editor, packNodesOn } from '../flow/editor-nodes';
import { button, h, iconButton, named } from '../ui/dom';
import type { PagesOf } from '../ui/page';
import { View } from './view';

const TAB = 'motewire';
const OFFER_MS = 8000;
/** In the browser's storage: the user has turned the sidebar away from the view, so it does not open by itself. */
const PUT_AWAY = 'motewire-view-put-away';

const added = h('div', 'wsn-added');
let large: HTMLDialogElement | undefined;
let openPage: ((id: string) => void) | undefined;

/** Opens a page in the large view, for the simulation on the editor's tab. */
export function showPage(id: string): void {
  openPage?.(id);
}

/** A notice with a button that opens a page. It leaves the canvas free, and replaces an earlier one for that page. */
export function offerPage(id: string, text: string, label: string): void {
  const open = button(label, () => showPage(id), 'red-ui-button');
  RED.notify($(h('p', '', `${text} `, open)), { id: `wsn-${id}`, timeout: OFFER_MS });
}

/** Adds a button to the live view's toolbar. The large view closes first, to make way for the editor's dialogs. */
export function addToolbarButton(icon: string, label: string, onClick: () => void): void {
  added.append(
    iconButton(icon, label, () => {
      large?.close();
      onClick();
    }),
  );
}

function openForNetworks(view: HTMLElement): void {
  let wasShown = false;
  new ResizeObserver(() => {
    const isShown = view.clientWidth > 0;
    if (isShown || wasShown) localStorage.setItem(PUT_AWAY, String(!isShown));
    wasShown = isShown;
  }).observe(view);
  const open = (): void => {
    if (localStorage.getItem(PUT_AWAY) !== 'true' && packNodesOn(activeTab()).length > 0) RED.sidebar.show(TAB);
  };
  RED.events.on('deploy', open);
  // Node-RED turns to its first tab just after this event.
  RED.events.on('flows:loaded', () => setTimeout(open));
}

/** A run that ends while the view is hidden still leads to its results. */
function announceResults(view: HTMLElement): void {
  RED.comms.subscribe(FINISHED_TOPIC, (_topic: string, { tabs }: RunListing) => {
    if (view.clientWidth > 0 || !tabs.includes(activeTab())) return;
    offerPage('results', 'The simulation has finished.', 'Show the results');
  });
}

function addSidebarTab(pagesOf: PagesOf): void {
  const dialog = h('dialog', 'wsn-view-large');
  const view = new View(pagesOf, (node) => {
    dialog.close();
    if (node !== undefined) editor.view.reveal(node);
  });
  const home = h('div', 'wsn-view-home', view.element);
  large = dialog;
  dialog.ariaLabel = 'Motewire';
  const toggle = iconButton('expand', 'Large view', () => (dialog.open ? dialog.close() : enlarge()));

  function moveTo(place: HTMLElement, icon: string, label: string): void {
    place.append(view.element);
    named(label, toggle).firstElementChild!.className = `fa fa-${icon}`;
  }
  function enlarge(): void {
    if (dialog.open) return;
    $('#red-ui-editor').append(dialog);
    moveTo(dialog, 'compress', 'Close the large view');
    dialog.showModal();
    toggle.focus();
  }

  openPage = (id) => {
    view.feed.follow(activeTab());
    enlarge();
    view.navigation.turnTo(id);
  };

  dialog.addEventListener('close', () => dialog.open || moveTo(home, 'expand', 'Large view'));
  // The editor's shortcuts would act on the flow that lies hidden behind.
  dialog.addEventListener('keydown', (event) => event.stopPropagation());
  view.controls.extras.append(added, toggle);
  RED.actions.add('motewire:show-live-view', () => RED.sidebar.show(TAB));
  RED.actions.add('motewire:show-large-view', enlarge);
  // Node-RED's types lack `pinned`, which keeps the tab's button in sight.
  const tab = {
    id: TAB,
    name: 'Motewire',
    label: 'Motewire',
    iconClass: 'fa fa-share-alt',
    content: home,
    enableOnEdit: true,
    pinned: true,
    action: 'motewire:show-live-view',
  };
  RED.sidebar.addTab(tab);
  view.feed.follow(activeTab());
  openForNetworks(view.element);
  announceResults(view.element);
}

export function installLiveView(pagesOf: PagesOf): void {
  RED.plugins.registerPlugin('motewire-live-view', { onadd: () => addSidebarTab(pagesOf) });
}
