import type { RawValues, TextParam } from '../../../lib/scenario/params';
import { isVariable, type ParamReading } from '../../../lib/scenario/read-params';
import { FilePicker } from './file-picker';
import { filePreview, outputPreview, tablePreview } from './previews';
import type { ServerPanel } from './server-panel';

/** The row of a path. One to read gets a picker and a preview; one to write says where it leads. */
export class FileField {
  private readonly preview: Pick<ServerPanel<unknown>, 'element' | 'update' | 'askAgain' | 'close'>;
  private readonly picker: FilePicker | undefined;

  constructor(
    input: JQuery,
    private readonly param: TextParam,
    node: RawValues,
  ) {
    const { reads } = param;
    const row = input.parent();
    this.preview = !reads
      ? outputPreview(param.writes === 'folder')
      : reads === 'table'
        ? tablePreview(node)
        : filePreview(reads);
    this.picker =
      reads &&
      new FilePicker(row[0]!, (path) => {
        // A bare name would be that of a package.
        input
          .val(reads === 'module' && !/^(?:\/|\w:)/.test(path) ? `./${path}` : path)
          .trigger('change')
          .trigger('focus');
        this.preview.askAgain();
      });
    row.append(this.preview.element);
  }

  /** A value that is at fault, or that is a variable, is read as its default, so that it does not hide the preview. */
  update(own: ParamReading | undefined, readings: readonly ParamReading[], values: RawValues): void {
    if (!own?.inUse || own.value === '') return this.preview.update(undefined);
    const faulty = new Set(readings.filter(({ problem }) => problem !== undefined).map(({ name }) => name));
    const usable = Object.fromEntries(
      Object.entries(values).map(([name, raw]) => [name, faulty.has(name) || isVariable(raw) ? '' : raw]),
    );
    this.preview.update(this.param.reads === 'table' ? usable : { path: own.value, encoding: usable['encoding'] });
  }

  close(): void {
    this.preview.close();
    this.picker?.close();
  }
}
