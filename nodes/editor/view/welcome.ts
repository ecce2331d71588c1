import { activeTab, packNodesOn } from '../flow/editor-nodes';
import { addFlow } from '../flow/add-flow';
import { getJson, reasonOf } from '../http/api';
import { button, h, render } from '../ui/dom';
import { deployButton } from './notices';

const FIRST_EXAMPLE = 'library/examples/flows/@motewire/node-red-wsn/first-network';

/** What the view shows while it has no simulation: the next step towards one. */
export class Welcome {
  readonly element = h('div', 'wsn-empty');

  constructor(
    private readonly toFlow: () => void,
    private readonly refuse: (text: string) => void,
  ) {}

  show(): void {
    const isDrawn = packNodesOn(activeTab()).length > 0;
    render(this.element, isDrawn, () => [
      h('i', 'fa fa-share-alt'),
      h('b', '', isDrawn ? 'This tab is not running' : 'No simulation is deployed'),
      ...(isDrawn
        ? ['Deploy the flow to start its simulation.', deployButton()]
        : [
            'Start from an example, or wire motes to a MAC and a channel.',
            button('Open the first example', () => void this.openFirstExample(), 'wsn-primary'),
            button('Other examples', () => this.listExamples()),
          ]),
    ]);
  }

  private async openFirstExample(): Promise<void> {
    try {
      addFlow(await getJson(FIRST_EXAMPLE));
      this.toFlow();
    } catch (failure) {
      this.refuse(reasonOf(failure));
    }
  }

  private listExamples(): void {
    this.toFlow();
    RED.actions.invoke('core:show-examples-import-dialog');
  }
}
