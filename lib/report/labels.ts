// The user's own words for flows, values, parameters, metrics and the axes of figures.
import { InputError } from '../kernel/errors';
import { quoted } from '../scenario/read-params';

/** `name` is what is named otherwise: a name as it is typed, or words as a report shows them. */
export interface Label {
  readonly name: string;
  readonly text: string;
}

const tidy = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

export function readLabel(name: string, text: string): Label {
  const label = { name: tidy(name), text: tidy(text) };
  if (label.name === '' || label.text === '')
    throw new InputError(`${quoted(name || text)} needs a name and the words for it, such as sep-rounds=SEP`);
  return label;
}

/** `NAME=WORDS`, in which the words may hold further equals signs. */
export function parseLabel(given: string): Label {
  const [name = '', text = ''] = given.split(/=(.*)/s);
  return readLabel(name, text);
}

/** Looks labels up, and remembers which names were asked for. */
export class Labels {
  private readonly asked = new Set<string>();

  constructor(private readonly labels: readonly Label[] = []) {}

  /** The words for something that has these names, if it has a label. The last that was given holds. */
  of(...names: readonly string[]): string | undefined {
    for (const name of names) this.asked.add(name);
    return this.labels.findLast(({ name }) => names.includes(name))?.text;
  }

  /** For the title of an axis, such as `Energy left (J)`. It keeps its unit. */
  ofTitle(title: string): string {
    const [, words = title, unit = ''] = /^(.*)( \([^()]*\))$/s.exec(title) ?? [];
    return this.of(title) ?? (this.of(words) ?? words) + unit;
  }

  /** Call when all has been worded. */
  warnings(): string[] {
    const unused = new Set(this.labels.map(({ name }) => name).filter((name) => !this.asked.has(name)));
    return [...unused].map(
      (name) =>
        `the label for ${quoted(name)} is not used, since no flow, varied parameter or value, shown metric or axis of a figure has that name`,
    );
  }
}
