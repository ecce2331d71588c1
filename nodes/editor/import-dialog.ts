import { addFlow } from './flow/add-flow';
import { postJson, reasonOf } from './http/api';
import { addToolbarButton } from './view';
import { button, h, named } from './ui/dom';

interface Answer {
  readonly nodes: readonly { readonly id: string; readonly type: string }[];
  readonly notes: readonly string[];
}

const TITLE = 'Import an ns-2 script or a Castalia file';

/** UTF-16 by its mark, else UTF-8, else the usual Western code page. */
async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const marked = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2).join()];
  try {
    return new TextDecoder(marked ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

async function filesOf(picker: HTMLInputElement, pasted: string): Promise<{ name: string; text: string }[]> {
  const picked = await Promise.all(
    Array.from(picker.files ?? [], async (file) => ({ name: file.name, text: await textOf(file) })),
  );
  return pasted.trim() === '' ? picked : [{ name: 'pasted', text: pasted }, ...picked];
}

function showImported({ nodes, notes }: Answer): void {
  addFlow(nodes);
  if (notes.length > 0) RED.notify("The flow's comment node lists what could not be carried over.", 'warning');
}

function openDialog(): void {
  const picker = named('Files', Object.assign(h('input'), { type: 'file', multiple: true }));
  const text = named('Script', Object.assign(h('textarea'), { rows: 12, spellcheck: false }));
  const section = named('Section', Object.assign(h('input'), { type: 'text', placeholder: 'General' }));
  const problem = Object.assign(h('p', 'wsn-import-problem'), { role: 'alert' });
  const dialog = Object.assign(h('dialog', 'wsn-import'), { ariaLabel: TITLE });

  async function submit(): Promise<void> {
    accept.disabled = true;
    try {
      const files = await filesOf(picker, text.value);
      problem.textContent = files.length === 0 ? 'Choose a file, or paste a script.' : '';
      if (files.length === 0) return;
      const answer = await postJson<Answer>('wsn/import', { files, config: section.value });
      if (!dialog.open) return;
      dialog.close();
      showImported(answer);
    } catch (failure) {
      problem.textContent = reasonOf(failure);
    } finally {
      accept.disabled = false;
    }
  }

  const accept = button('Import', () => void submit(), 'red-ui-button primary');
  dialog.append(
    h('h3', '', TITLE),
    h('label', '', 'Choose the script or the ini file, and any files that it reads:', picker),
    h('label', '', 'Or paste it:', text),
    h('label', '', 'For an ini file, the section, or several joined by commas:', section),
    problem,
    h(
      'footer',
      '',
      button('Cancel', () => dialog.close(), 'red-ui-button'),
      accept,
    ),
  );
  dialog.addEventListener('close', () => dialog.remove());
  // The editor's shortcuts would act on the flow behind.
  dialog.addEventListener('keydown', (event) => event.stopPropagation());
  $('#red-ui-editor').append(dialog);
  dialog.showModal();
}

export function installImport(): void {
  addToolbarButton('upload', TITLE, openDialog);
}
