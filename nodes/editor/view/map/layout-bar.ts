import { counted } from '../../../../lib/observe/counted';
import type { DrawnPopulation, Layout } from '../../../../lib/view/protocol';
import { change, commit, editor, type EditorNode } from '../../flow/editor-nodes';
import { button, h, iconButton, setText } from '../../ui/dom';
import { layoutEdits, type Source } from './layout-edits';

const SUBFLOW = 'subflow:';

/** Inside a subflow, a running node's id is that of the instance, a dash, and its id within the subflow. */
function pathTo(id: string): EditorNode[] | undefined {
  const node = editor.nodes.node(id);
  if (node) return [node];
  for (const { index } of id.matchAll(/-/g)) {
    const instance = editor.nodes.node(id.slice(0, index));
    const inner = instance?.type.startsWith(SUBFLOW) ? pathTo(id.slice(index + 1)) : undefined;
    if (instance && inner) return [instance, ...inner];
  }
  return undefined;
}

function sourceOf({ id }: DrawnPopulation): Source {
  const path = pathTo(id);
  if (!path) return { refusal: 'its node is not in this editor' };
  const instances = path.slice(0, -1);
  if (instances.some(({ type }) => editor.nodes.filterNodes({ type }).length > 1))
    return { refusal: 'it is in a subflow that is used more than once, and would move in all of them' };
  if (editor.nodes.workspace(path[0]!.z)?.locked) return { refusal: 'its tab is locked' };
  return { node: path.at(-1)!, isInSubflow: instances.length > 0 };
}

/** Appears when motes have been dragged, and writes their places into the flow. */
export class LayoutBar {
  readonly element: HTMLElement;
  private readonly text = Object.assign(h('span'), { role: 'status' });
  private readonly saver = button('Save layout', () => this.save(), 'wsn-primary');
  private layout: Layout | undefined;
  private shownFor = '';

  constructor() {
    const close = iconButton('times', 'Hide this note', () => void (this.element.hidden = true));
    this.element = Object.assign(h('div', 'wsn-layout-bar', this.text, this.saver, close), { hidden: true });
    // The saving may have been undone.
    RED.events.on('nodes:change', () => {
      if (this.saver.hidden && this.layout && this.changesFor(this.layout).length > 0) this.offer();
    });
  }

  show(layout: Layout): void {
    this.layout = layout;
    const dragged = JSON.stringify(layout.dragged ?? []);
    if (dragged === this.shownFor) return;
    this.shownFor = dragged;
    this.offer();
  }

  private offer(): void {
    const count = this.layout?.dragged?.length ?? 0;
    this.element.hidden = count === 0;
    this.saver.hidden = false;
    setText(this.text, `${counted(count, 'mote')} moved, for this run only.`);
  }

  private changesFor(layout: Layout): (() => ReturnType<typeof change>)[] {
    return [...layoutEdits(layout, sourceOf).edits]
      .filter(([node, values]) => Object.entries(values).some(([name, value]) => node[name] !== value))
      .map(
        ([node, values]) =>
          () =>
            change(editor.nodes.node(node['id'])!, values),
      );
  }

  private save(): void {
    const { saved, refusals } = layoutEdits(this.layout!, sourceOf);
    const events = this.changesFor(this.layout!).map((apply) => apply());
    if (events.length > 0) commit(events);
    const done =
      saved > 0 ? [`${counted(saved, 'place')} saved in the flow. Deploy to keep ${saved > 1 ? 'them' : 'it'}.`] : [];
    setText(this.text, [...done, ...(refusals.length > 0 ? ['Not saved:', ...refusals] : [])].join(' '));
    this.saver.hidden = true;
  }
}
