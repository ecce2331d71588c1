import { filesGiven } from '../formats/castalia/ini/files';
import { GENERAL, parseIni } from '../formats/castalia/ini/parse';
import { messageOf } from '../kernel/errors';
import { nodeElement } from '../models/apps/node/node-element';
import { catalogue } from '../models/catalogue';
import { readPlaces } from '../models/world/placement/listed-places';
import { counted } from '../observe/counted';
import { paletteLabel } from '../scenario/labels';
import type { RawValues } from '../scenario/params';
import { readValues } from '../scenario/read-params';
import { importTexts, mainsAmong, type ImportedFlow } from './import';

export interface ImportChoice {
  readonly files: ReadonlyMap<string, string>;
  /** The sections of an ini file. */
  readonly config: string | undefined;
  /** The file to start from, where the user has chosen one. */
  readonly main: string | undefined;
}

/** What an import would give, and what there is to choose. */
export interface ImportPreview {
  readonly main?: string | undefined;
  /** Such as `an ns-2 script`. */
  readonly kind?: string | undefined;
  /** Beside General, which always counts. */
  readonly sections: readonly { readonly name: string; readonly description: string }[];
  /** Such as `12 motes`, `3 × wired link`. */
  readonly contents: readonly string[];
  readonly notes: readonly string[];
  readonly problem?: string;
}

function sectionsOf(main: string, files: ImportChoice['files']): ImportPreview['sections'] {
  return [...parseIni(filesGiven(main, files))]
    .filter(([name]) => name !== GENERAL)
    .map(([name, entries]) => {
      const description = entries.find(({ key }) => key === 'description')?.value ?? '';
      return { name, description: description.replace(/^"(.*)"$/, '$1') };
    });
}

function contentsOf({ nodes }: ImportedFlow): string[] {
  return catalogue.elements.flatMap((type) => {
    const own = nodes.filter((node) => node['type'] === type.type);
    if (own.length === 0 || type.isConfig) return [];
    if (type.type !== 'wsn-node')
      return [own.length > 1 ? `${own.length} × ${paletteLabel(type)}` : paletteLabel(type)];
    return [
      counted(
        own.reduce((sum, node) => sum + motesIn(node), 0),
        'mote',
      ),
    ];
  });
}

function motesIn(node: RawValues): number {
  const { placement, places, count } = readValues(nodeElement, node);
  return placement === 'listed' ? readPlaces(places).length : count;
}

/** A fault is part of the answer, since a section or another main file may mend it. */
export async function previewImport({ files, config, main: chosen }: ImportChoice): Promise<ImportPreview> {
  let known: ImportPreview = { main: chosen, sections: [], contents: [], notes: [] };
  try {
    const mains = mainsAmong(files, chosen);
    const main = mains.length === 1 ? mains[0] : undefined;
    known = { ...known, main: main?.name, kind: main?.kind.noun };
    if (main?.kind.hasSections) known = { ...known, sections: sectionsOf(main.name, files) };
    const flow = await importTexts(files, config, main?.name);
    return { ...known, contents: contentsOf(flow), notes: flow.notes };
  } catch (error) {
    return { ...known, problem: messageOf(error) };
  }
}
