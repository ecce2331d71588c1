import type { ImportPreview } from '../../../lib/run/import-preview';
import { addFlow } from '../flow/add-flow';
import { doubtLine, ServerPanel } from '../forms/server-panel';
import { postJson, reasonOf } from '../http/api';
import { ImportFiles } from './files';
import { button, checkbox, h, named, render } from '../ui/dom';
import { takeDroppedFiles } from '../ui/drop';
import { addToolbarButton } from '../view';

interface Answer {
  readonly nodes: readonly { readonly id: string; readonly type: string }[];
  readonly notes: readonly string[];
}

const TITLE = 'Import an ns-2 script or a Castalia file';
const ACTION = 'motewire:import-ns-2-or-castalia';
const MENU_ITEM = 'menu-item-motewire-import';
const MOST_NOTES = 5;

function showImported({ nodes, notes }: Answer): void {
  addFlow(nodes);
  if (notes.length > 0) RED.notify("The flow's comment node lists what could not be carried over.", 'warning');
}

function describe({ kind, contents, notes, problem }: ImportPreview): HTMLElement[] {
  if (problem !== undefined) return [h('p', 'wsn-problem', problem)];
  const more = notes.length - MOST_NOTES;
  return [
    h('p', '', `This is ${kind}. It becomes a new tab with: `, h('b', '', contents.join(', ')), '.'),
    ...notes.slice(0, MOST_NOTES).map((note) => doubtLine(`Not carried over: ${note}`)),
    ...(more > 0 ? [h('p', 'wsn-muted', `The flow's comment will list ${more} more.`)] : []),
  ];
}

class ImportDialog {
  private readonly dialog = Object.assign(h('dialog', 'wsn-import'), { ariaLabel: TITLE });
  private readonly files = new ImportFiles(() => this.refresh());
  private readonly pasted = named('Script', Object.assign(h('textarea'), { rows: 8, spellcheck: false }));
  private readonly sections = Object.assign(h('fieldset', 'wsn-sections'), { hidden: true });
  private readonly accept = button('Import', () => void this.submit(), 'red-ui-button primary');
  private readonly problem = Object.assign(h('p', 'wsn-problem'), { role: 'alert' });
  private readonly preview = new ServerPanel<ImportPreview>(h('div', 'wsn-preview'), {
    url: 'wsn/import/preview',
    pauseMs: 300,
    waiting: 'Reading…',
    body: (choice) => choice,
    show: (answer) => {
      this.files.suggestMain(answer.main);
      this.showSections(answer);
      return describe(answer);
    },
  });
  /** In the order in which they were ticked. */
  private chosen: string[] = [];

  constructor() {
    const { dialog, files, pasted } = this;
    const paste = h('details', '', h('summary', '', 'Or paste the text'), pasted);
    const body = h('div', 'wsn-import-body', files.element, paste, this.sections);
    const cancel = button('Cancel', () => dialog.close(), 'red-ui-button');
    dialog.append(h('h3', '', TITLE), body, this.preview.element, this.problem, h('footer', '', cancel, this.accept));
    pasted.addEventListener('input', () => files.paste(pasted.value));
    files.onUnpaste = (): void => void (pasted.value = '');
    takeDroppedFiles(dialog, (dropped) => void files.add(dropped));
    dialog.addEventListener('close', () => {
      this.preview.close();
      dialog.remove();
    });
    // The editor's shortcuts would act on the flow behind.
    dialog.addEventListener('keydown', (event) => event.stopPropagation());
  }

  open(): void {
    this.refresh();
    $('#red-ui-editor').append(this.dialog);
    this.dialog.showModal();
  }

  private get choice(): { files: unknown[]; main: string | undefined; config: string } {
    return { files: this.files.all, main: this.files.main, config: this.chosen.join(',') };
  }

  private refresh(): void {
    const { choice } = this;
    const isEmpty = choice.files.length === 0;
    this.accept.disabled = isEmpty;
    this.problem.textContent = '';
    if (isEmpty) this.showSections({ sections: [] });
    this.preview.update(isEmpty ? undefined : choice);
  }

  private showSections({ sections }: Pick<ImportPreview, 'sections'>): void {
    const kept = this.chosen.filter((name) => sections.some((section) => section.name === name));
    const hasLost = kept.length < this.chosen.length;
    this.chosen = kept;
    this.sections.hidden = sections.length === 0;
    render(this.sections, sections, () => [
      h('legend', '', 'Sections to use, beside General'),
      ...sections.map(({ name, description }) => {
        const box = checkbox(name, kept.includes(name), (isOn) => {
          this.chosen = [...this.chosen.filter((each) => each !== name), ...(isOn ? [name] : [])];
          this.refresh();
        });
        if (description) box.append(h('span', 'wsn-muted', description));
        return box;
      }),
    ]);
    if (hasLost) queueMicrotask(() => this.refresh());
  }

  private async submit(): Promise<void> {
    this.accept.disabled = true;
    try {
      const answer = await postJson<Answer>('wsn/import', this.choice);
      if (!this.dialog.open) return;
      this.dialog.close();
      showImported(answer);
    } catch (failure) {
      this.preview.update(undefined);
      this.problem.textContent = reasonOf(failure);
    } finally {
      this.accept.disabled = false;
    }
  }
}

function openDialog(): void {
  if (!document.querySelector('dialog.wsn-import')) new ImportDialog().open();
}

/** Node-RED puts a new item at the end of its menu, and this one belongs under its own Import. */
function addMenuItem(): void {
  RED.menu.addItem('red-ui-header-button-sidemenu', {
    id: MENU_ITEM,
    label: 'Import ns-2 or Castalia',
    onselect: ACTION,
  });
  $('#menu-item-import')
    .parent()
    .after($(`#${MENU_ITEM}`).parent());
}

export function installImport(): void {
  addToolbarButton('upload', TITLE, openDialog);
  RED.plugins.registerPlugin('motewire-import', {
    onadd() {
      RED.actions.add(ACTION, openDialog);
      addMenuItem();
    },
  });
}
