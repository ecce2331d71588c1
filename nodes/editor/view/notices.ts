import type { NodeMessage, RunListing, Snapshot } from '../../../lib/view/protocol';
import { editor, packNodesOn } from '../flow/editor-nodes';
import { button, h, named, render } from '../ui/dom';

const REFUSAL_MS = 6000;

/** Whether the editor holds changes to this simulation that are not deployed. */
function hasChanged({ tabs }: RunListing): boolean {
  if (!editor.nodes.dirty()) return false;
  return tabs
    .flatMap(packNodesOn)
    .some((node) => node.changed || ['sim', 'radio'].some((name) => editor.nodes.node(node[name])?.changed));
}

export function deployButton(): HTMLElement {
  const deploy = (): void => {
    // Node-RED ignores a deploy while a form is open.
    if ($('#red-ui-header-shade').is(':visible')) RED.notify('Close the open form first, and then deploy.', 'warning');
    else RED.actions.invoke('core:deploy-flows');
  };
  return button('Deploy', deploy, 'wsn-primary');
}

/** What stands between the toolbar and the map: errors, findings, and what the figures below are of. */
export class Notices {
  readonly element: HTMLElement;

  private readonly state = Object.assign(h('div', 'wsn-notes'), { role: 'status' });
  private readonly errors = Object.assign(h('div', 'wsn-errors'), { role: 'alert' });
  private readonly findings = h('div', 'wsn-findings');
  private refusal = { text: '', until: 0 };

  constructor(private readonly reveal: (node: string) => void) {
    this.element = h('div', 'wsn-notices', this.state, this.errors, this.findings);
  }

  /** A refusal is shown in the view itself, because the large view covers the editor's notifications. */
  refuse(text: string): void {
    this.refusal = { text, until: text === '' ? 0 : performance.now() + REFUSAL_MS };
  }

  show({ messages, progress: { replay } }: Snapshot, run: RunListing): void {
    const isChanged = hasChanged(run);
    render(this.state, [replay, isChanged], () => [
      ...(replay === null ? [] : [h('p', '', h('b', '', 'Replay'), `of ${replay}. Live msgs are ignored.`)]),
      ...(isChanged ? [h('p', '', h('span', '', 'Deploy to run the flow with your changes.'), deployButton())] : []),
    ]);
    const [errors, findings] = ['error', 'finding'].map((level) => messages.filter((each) => each.level === level));
    const refusal = performance.now() < this.refusal.until ? [this.refusal.text] : [];
    render(this.errors, [refusal, errors], () => [
      ...refusal.map((text) => h('p', '', text)),
      ...errors!.map((error) => this.lineOf(error)),
    ]);
    render(this.findings, findings, () => findings!.map((finding) => this.lineOf(finding)));
  }

  /** Shows this alone; with no text, nothing. */
  showOnly(text?: string): void {
    render(this.errors, [text], () => (text === undefined ? [] : [h('p', '', text)]));
    for (const list of [this.state, this.findings]) render(list, undefined, () => []);
  }

  private lineOf({ node, label, text }: NodeMessage): HTMLElement {
    const link = button(label, () => this.reveal(node), 'wsn-link');
    return h('p', '', named(`Show ${label} in the flow`, link), `: ${text}`);
  }
}
