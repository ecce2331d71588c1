import {
  formatSize,
  MAX_UPLOAD_BYTES,
  tooLarge,
  type FileListing,
  type ListedFile,
} from '../../../lib/run/stored-files';
import { savedFlow } from '../flow/editor-nodes';
import { getJson, postJson, reasonOf } from '../http/api';
import { takeDroppedFiles } from '../ui/drop';
import { button, h, iconButton } from '../ui/dom';

const URL = 'wsn/files';

/** Whether a node in the editor names this file. */
const isInUse = ({ path }: ListedFile): boolean =>
  savedFlow().some((node) => Object.values(node).some((value) => typeof value === 'string' && value.includes(path)));

/** The buttons beside a path, by which a file is uploaded or picked from those on the server. It can be dropped too. */
export class FilePicker {
  private readonly chooser = Object.assign(h('input'), { type: 'file', hidden: true });
  private readonly toggle = iconButton(
    'folder-open-o',
    'Pick an uploaded file',
    () => void this.showList(this.toggle.ariaExpanded !== 'true'),
  );
  private readonly list = Object.assign(h('div', 'wsn-files'), { hidden: true });
  private readonly status = Object.assign(h('div', 'wsn-upload'), { role: 'status' });
  private uploading: JQuery.jqXHR | undefined;

  constructor(
    private readonly row: HTMLElement,
    private readonly onPick: (path: string) => void,
  ) {
    const upload = iconButton('upload', 'Upload a file', () => this.chooser.click());
    for (const each of [upload, this.toggle]) each.className = 'red-ui-button';
    this.toggle.ariaExpanded = 'false';
    row.classList.add('wsn-path');
    row.querySelector('input')!.after(h('span', 'wsn-file-buttons', upload, this.toggle, this.chooser));
    row.append(this.status, this.list);
    this.chooser.addEventListener('change', () => {
      const file = this.chooser.files?.[0];
      // Otherwise choosing the same file again would go unnoticed.
      this.chooser.value = '';
      if (file) void this.upload(file);
    });
    takeDroppedFiles(row, ([file, ...others]) =>
      others.length > 0 ? this.say('Drop one file at a time.', true) : void this.upload(file!),
    );
  }

  close(): void {
    const { uploading } = this;
    this.uploading = undefined;
    uploading?.abort();
  }

  private say(text: string, isProblem = false): void {
    this.status.textContent = text;
    this.status.classList.toggle('wsn-problem', isProblem);
  }

  private pick(path: string): void {
    void this.showList(false);
    this.onPick(path);
  }

  private async upload(file: File): Promise<void> {
    this.close();
    if (file.size > MAX_UPLOAD_BYTES) return this.say(tooLarge(file.name), true);
    const progress = (share: number): void => this.say(`Uploading ${file.name}: ${Math.round(100 * share)} %`);
    progress(0);
    const request = (this.uploading = $.ajax({
      url: `${URL}?name=${encodeURIComponent(file.name)}`,
      method: 'POST',
      contentType: 'application/octet-stream',
      data: file,
      processData: false,
      xhr() {
        const xhr = new XMLHttpRequest();
        xhr.upload.addEventListener('progress', ({ loaded, total }) => progress(loaded / total));
        return xhr;
      },
    }));
    try {
      const stored: ListedFile = await request;
      this.say(stored.name === file.name ? '' : `Stored as ${stored.name}. No other file was replaced.`);
      this.pick(stored.path);
    } catch (failure) {
      if (request === this.uploading) this.say(reasonOf(failure), true);
    }
  }

  private async showList(isShown: boolean): Promise<void> {
    this.list.hidden = !isShown;
    this.toggle.ariaExpanded = String(isShown);
    if (!isShown) return;
    try {
      const { uploaded, examples } = await getJson<FileListing>(URL);
      const none = h(
        'p',
        'wsn-muted',
        'Nothing has been uploaded yet. Use the button with the arrow, or drop a file here.',
      );
      this.list.replaceChildren(
        ...(uploaded.length > 0 ? uploaded.map((file) => this.entry(file, this.remover(file))) : [none]),
        ...(examples.length > 0 ? [h('p', 'wsn-muted', 'Of the examples')] : []),
        ...examples.map((file) => this.entry(file)),
      );
    } catch (failure) {
      this.list.replaceChildren(h('p', 'wsn-problem', reasonOf(failure)));
    }
  }

  private entry({ name, path, size }: ListedFile, ...more: HTMLElement[]): HTMLElement {
    return h(
      'div',
      '',
      button(name, () => this.pick(path)),
      h('span', 'wsn-muted', formatSize(size)),
      ...more,
    );
  }

  private remover(file: ListedFile): HTMLElement {
    const remove = (): Promise<void> =>
      postJson(`${URL}/delete`, { name: file.name }).then(
        () => this.showList(true),
        (failure: unknown) => this.say(reasonOf(failure), true),
      );
    const asking = iconButton('trash-o', `Delete ${file.name}`, () => {
      if (isInUse(file) || this.row.querySelector('input')!.value.includes(file.path))
        return this.say(`${file.name} stays, because a node names it.`);
      const confirming = button('Delete for good', () => void remove(), 'red-ui-button red-ui-button-small');
      asking.replaceWith(confirming);
      confirming.focus();
    });
    return asking;
  }
}
