import type { Catalogue, ElementDeclaration } from './element';
import { canvasLabel, paletteLabel } from './labels';
import { readParams } from './read-params';
import { ownerOf, type ElementSpec, type Scenario } from './scenario';

/** Ids as the editor makes them. One that was written by hand, such as `sink`, may be a word of the sentence. */
const GENERATED_ID = String.raw`(?:[0-9a-f]{16}-)*[0-9a-f]{16}`;
const TYPE = String.raw`wsn-[a-z]+(?:-[a-z]+)*`;
const CAMEL_CASE = String.raw`[a-z]+(?:[A-Z][a-z]+)+`;
/** A word that is no part of a path, a file's name or a call. */
const alone = (word: string): string => String.raw`(?<![\w./\\-])(?:${word})(?![\w/\\(-]|\.\w)`;
const QUOTED = String.raw`"[^"]*"`;
const NODE_WORD = new RegExp(`${QUOTED}|(?:\\b([Aa]n?) )?(${alone(`${TYPE}|${GENERATED_ID}`)})( nodes?\\b)?`, 'g');
/** A MAC that names no radio has one all the same, and advice may speak of its settings. */
const DEFAULT_RADIO = { type: 'wsn-radio', params: {} };
const SETTING_WORD = new RegExp(`${QUOTED}| \\((?:${CAMEL_CASE}|[a-z]+)\\)|${alone(CAMEL_CASE)}`, 'g');

/**
 * Messages name nodes and settings as a flow file and `--set` do. For the editor, this gives them the labels that the
 * canvas and the forms show. What a message quotes is the user's own text, and stays as it is.
 */
export class CanvasWords {
  private readonly specs: readonly ElementSpec[];
  private readonly types: ReadonlyMap<string, ElementDeclaration>;
  private readonly settings = new Map<object, ReadonlyMap<string, string>>();

  constructor({ settings, elements }: Pick<Scenario, 'settings' | 'elements'>, catalogue: Catalogue) {
    this.specs = [settings, ...elements];
    this.types = new Map(catalogue.elements.map((type) => [type.type, type]));
  }

  /** `node` is an id, or a name as a finding gives it. */
  labelOf(node: string): string {
    const spec = this.find(node);
    const type = spec && this.types.get(spec.type);
    return type ? canvasLabel(type, { ...spec.params, name: spec.name }) : node;
  }

  /** The message of `node`, with the labels of both nodes and settings. */
  reword(message: string, node: string): string {
    const spec = this.find(node);
    const own = spec && this.settingsOf(spec);
    const labelOf = (name: string): string | undefined =>
      own?.get(name) ?? [...this.specs, DEFAULT_RADIO].map((each) => this.settingsOf(each).get(name)).find(Boolean);
    const subject = /^\w+(?:, \w+)*(?=[:,] )/.exec(message)?.[0] ?? '';
    const labels = subject.split(', ').map((name) => own?.get(name));
    const text = labels.every(Boolean) ? labels.join(', ') + message.slice(subject.length) : message;
    return this.nameNodes(text).replace(SETTING_WORD, (word, at: number, whole: string) => {
      const isAside = word.startsWith(' ');
      const label = labelOf(isAside ? word.slice(2, -1) : word);
      if (label === undefined) return word;
      // Some messages give both, as in `Report every (reportInterval)`.
      if (isAside && whole.slice(0, at).endsWith(label)) return '';
      if (isAside) return word === word.toLowerCase() ? word : ` (“${label}”)`;
      return `“${label}”`;
    });
  }

  /** The message with the labels of nodes only, for a log that programs may read. */
  nameNodes(message: string): string {
    const named = message.includes(' (wsn-') ? this.specs.filter((spec) => message.includes(ownerOf(spec).label)) : [];
    return named
      .toSorted((a, b) => ownerOf(b).label.length - ownerOf(a).label.length)
      .reduce((text, spec) => text.replaceAll(ownerOf(spec).label, () => this.labelOf(spec.id)), message)
      .replace(NODE_WORD, (whole, article: string | undefined, word: string | undefined, noun: string | undefined) => {
        if (word === undefined || this.specs.some(({ name }) => name === word)) return whole;
        const type = this.types.get(word);
        if (!type) return whole.replace(word, () => this.labelOf(word));
        const label = `${paletteLabel(type)}${noun ?? ' node'}`;
        return article ? `${article[0]}${/^[aeiou]/.test(label) ? 'n' : ''} ${label}` : label;
      });
  }

  private find(node: string): ElementSpec | undefined {
    return this.specs.find(({ id }) => id === node) ?? this.specs.find(({ name }) => name === node);
  }

  private settingsOf(spec: Pick<ElementSpec, 'type' | 'params'>): ReadonlyMap<string, string> {
    if (!this.settings.has(spec)) {
      const type = this.types.get(spec.type);
      const readings = type ? readParams(type, spec.params) : [];
      this.settings.set(spec, new Map(readings.map(({ name, param }) => [name, param.label])));
    }
    return this.settings.get(spec)!;
  }
}
