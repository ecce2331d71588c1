import { formatSize, MAX_IMPORT_FILES, MAX_IMPORT_MB } from '../../../lib/run/stored-files';
import { button, h, iconButton, named } from '../ui/dom';

const PASTED = 'pasted';
const SHOWN_CHARACTERS = 20_000;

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

/** The files of an import, as a list that can be added to. Any one can be looked into, removed or made the main one. */
export class ImportFiles {
  readonly element: HTMLElement;
  /** The one that the user has chosen, if any. */
  main: string | undefined;
  /** The pasted text was removed from the list. */
  onUnpaste = (): void => {};

  private readonly texts = new Map<string, string>();
  private readonly list = h('ul', 'wsn-import-files');
  private readonly status = Object.assign(h('p', 'wsn-muted'), { role: 'status' });
  private readonly chooser = Object.assign(h('input'), { type: 'file', multiple: true, hidden: true });
  private readonly adding = button('Add files…', () => this.chooser.click(), 'red-ui-button');
  private suggested: string | undefined;

  constructor(private readonly onChange: () => void) {
    const { chooser } = this;
    const advice = h('span', '', 'or drop them here: the script or the ini file, and the files that it reads.');
    this.element = h('div', '', h('div', 'wsn-drop', this.adding, advice, chooser), this.status, this.list);
    chooser.addEventListener('change', () => {
      const picked = [...(chooser.files ?? [])];
      // Otherwise choosing the same file again would go unnoticed.
      chooser.value = '';
      void this.add(picked);
    });
  }

  get all(): { name: string; text: string }[] {
    return [...this.texts].map(([name, text]) => ({ name, text }));
  }

  async add(files: readonly File[]): Promise<void> {
    const remarks: string[] = [];
    for (const file of files) remarks.push(await this.take(file));
    this.status.textContent = remarks.filter(Boolean).join(' ');
    this.changed();
  }

  paste(text: string): void {
    if (text.trim() === '') this.texts.delete(PASTED);
    else this.texts.set(PASTED, text);
    this.changed();
  }

  /** Marks the file that the server takes for the main one. */
  suggestMain(name: string | undefined): void {
    this.suggested = name;
    for (const radio of this.list.querySelectorAll('input')) radio.checked = radio.value === (this.main ?? name);
  }

  /** Gives what the user should be told of it, if anything. */
  private async take(file: File): Promise<string> {
    const { name } = file;
    const others = this.all.filter((each) => each.name !== name);
    if (
      others.length >= MAX_IMPORT_FILES ||
      others.reduce((sum, { text }) => sum + text.length, file.size) > MAX_IMPORT_MB * 1e6
    )
      return `${name} was left out, as an import takes at most ${MAX_IMPORT_FILES} files and ${MAX_IMPORT_MB} MB.`;
    const text = await textOf(file).catch(() => undefined);
    if (text === undefined) return `${name} cannot be read. If it is a folder, add the files in it.`;
    const earlier = this.texts.get(name) ?? text;
    this.texts.set(name, text);
    return earlier === text ? '' : `${name} took the place of the earlier file of that name.`;
  }

  private changed(): void {
    if (this.main !== undefined && !this.texts.has(this.main)) this.main = undefined;
    this.list.replaceChildren(...this.all.map(({ name, text }) => this.entry(name, text)));
    this.suggestMain(this.suggested);
    this.onChange();
  }

  private entry(name: string, text: string): HTMLElement {
    const radio = named(
      `${name} is the main file`,
      Object.assign(h('input'), { type: 'radio', name: 'wsn-main', value: name }),
    );
    radio.addEventListener('change', () => {
      this.main = name;
      this.onChange();
    });
    const content = Object.assign(h('pre', '', text.slice(0, SHOWN_CHARACTERS)), { hidden: true, tabIndex: 0 });
    const look = iconButton('eye', `Look into ${name}`, () => (content.hidden = !content.hidden));
    const remove = iconButton('times', `Remove ${name}`, () => {
      this.texts.delete(name);
      if (name === PASTED) this.onUnpaste();
      this.status.textContent = '';
      this.changed();
      this.adding.focus();
    });
    const label = h('label', '', radio, h('span', '', name), h('span', 'wsn-main', 'main file'));
    return h('li', '', label, h('span', 'wsn-muted', formatSize(text.length)), look, remove, content);
  }
}
