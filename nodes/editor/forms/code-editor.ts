import { isBlank } from '../../../lib/scenario/read-params';

/** The declarations of lib/models/script/api.ts, put here by the build. */
declare const SCRIPT_TYPES: string;

interface Disposable {
  dispose(): void;
}

interface LanguageDefaults {
  addExtraLib(text: string, path: string): Disposable;
  getCompilerOptions(): object;
  setCompilerOptions(options: object): void;
}

/** What the two editors of Node-RED offer for going to a line. */
interface Monaco {
  setSelection(selection: object): void;
  revealLineInCenter(line: number): void;
}

interface Ace {
  gotoLine(line: number, column: number, isAnimated: boolean): void;
}

/** Missing where Node-RED is set to use another editor. */
declare const monaco: { languages: { typescript: { javascriptDefaults: LanguageDefaults } } } | undefined;

const LAYER_OBJECTS: Readonly<Record<string, string>> = {
  application: 'app: Motewire.Application',
  routing: 'routing: Motewire.Routing',
  mac: 'mac: Motewire.Mac',
};

function offerCompletion(layer: string): Disposable | undefined {
  if (typeof monaco === 'undefined') return undefined;
  const defaults = monaco.languages.typescript.javascriptDefaults;
  // Leaves out the browser's globals. Node-RED sets this anew for each editor that it opens.
  defaults.setCompilerOptions({ ...defaults.getCompilerOptions(), lib: ['esnext'] });
  const declarations = [
    `declare namespace Motewire {\n${SCRIPT_TYPES}\n}`,
    'declare const mote: Motewire.Mote;',
    `declare const ${LAYER_OBJECTS[layer] ?? LAYER_OBJECTS['application']};`,
    'declare const console: Record<"log" | "warn" | "error", (...values: unknown[]) => void>;',
    'declare const Buffer: any;',
  ];
  return defaults.addExtraLib(declarations.join('\n'), 'file://types/motewire/script.d.ts');
}

/** Node-RED's code editor, whose completion and template follow a choice in the same form. */
export class CodeEditor {
  private readonly editor: ReturnType<typeof RED.editor.createEditor>;
  private completion: Disposable | undefined;
  private dueLine: number | undefined;

  constructor(place: JQuery, choice: JQuery, templates: Readonly<Record<string, string>>, saved: unknown) {
    const chosen = (): string => String(choice.val());
    const template = (): string => templates[chosen()] ?? '';
    const value = isBlank(saved) ? template() : String(saved);
    const options = { id: place.attr('id')!, mode: 'ace/mode/javascript', value, minimap: { enabled: false } };
    this.editor = RED.editor.createEditor(options);
    this.completion = offerCompletion(chosen());
    choice.on('change', () => {
      const code = this.code.replaceAll('\r\n', '\n');
      const isUntouched = isBlank(code) || Object.values(templates).includes(code);
      if (isUntouched && code !== template()) this.editor.setValue(template(), -1);
      this.completion?.dispose();
      this.completion = offerCompletion(chosen());
    });
  }

  get code(): string {
    return this.editor.getValue();
  }

  /** It counts from 1. */
  selectLine(line: number): void {
    const editor: Partial<Monaco> & Ace = this.editor;
    if (editor.revealLineInCenter && editor.setSelection) {
      // The cursor ends at the start of the line, so that a long one is not scrolled sideways.
      editor.setSelection({
        selectionStartLineNumber: line,
        selectionStartColumn: Number.MAX_SAFE_INTEGER,
        positionLineNumber: line,
        positionColumn: 1,
      });
      editor.revealLineInCenter(line);
    } else editor.gotoLine(line, 0, false);
  }

  focus(): void {
    this.editor.focus();
  }

  /** While the dialog opens, the editor has no size to scroll in. */
  selectLineOnceShown(line: number): void {
    this.dueLine = line;
  }

  resize(): void {
    this.editor.resize();
    if (this.dueLine !== undefined) this.selectLine(this.dueLine);
    this.dueLine = undefined;
  }

  /** Monaco's declarations are global, and a function node must not be offered these. */
  close(): void {
    this.completion?.dispose();
    this.editor.destroy();
  }
}
