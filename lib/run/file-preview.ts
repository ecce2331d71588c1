import { basename, dirname, resolve } from 'node:path';
import { findFile, readUserFile } from '../formats/disk/files';
import { factsOf, pathBelow, placeOf } from '../formats/disk/paths';
import { diskInputs } from '../formats/inputs';
import { readRecording } from '../formats/recording';
import { decodeText } from '../formats/text/decode';
import { InputError, messageOf } from '../kernel/errors';
import { instrument } from '../models/script/instrument';
import { namesInCode } from '../models/script/names-in-code';
import { clipped } from '../observe/clipped';
import { counted } from '../observe/counted';
import type { Inputs } from '../scenario/inputs';
import type { InputFormat } from '../scenario/params';
import { isMainFigure, metricsOfScripts } from '../scenario/script-metrics';
import { listed } from '../scenario/table-text';
import { formatTime, formatValue } from '../scenario/units';
import { formatSize } from './stored-files';

const LINES = 5;
const LINE_LENGTH = 120;

export interface FilePreviewRequest {
  readonly format: InputFormat;
  readonly path: string;
  readonly encoding: string;
  /** Where a relative path is looked for. */
  readonly folders: readonly string[];
  /** The folder of uploaded files. */
  readonly uploads: string;
}

export interface FilePreview {
  readonly facts: readonly (readonly [label: string, text: string])[];
  /** Its first lines, or its first frames. */
  readonly lines: readonly string[];
}

/** Where a path to write leads. */
export interface OutputPlace {
  readonly path: string;
  readonly doubt?: string;
}

type Reader = (
  request: FilePreviewRequest,
  inputs: Inputs,
) => Promise<Pick<FilePreview, 'facts'> & Partial<FilePreview>>;

function extent<Item>(items: readonly Item[], unit: string, valueOf: (item: Item) => number | undefined): string {
  const known = items.map(valueOf).filter((value) => value !== undefined);
  if (known.length === 0) return 'none';
  const [least, most] = [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
  return least === most ? formatValue(least, unit) : `${formatValue(least, unit)} to ${formatValue(most, unit)}`;
}

const distinct = (items: readonly string[]): string => listed([...new Set(items)], String) || 'none';

/** Each reads its format as a run does, so a file that has a preview is one that a run can read. */
const READERS: Readonly<Record<Exclude<InputFormat, 'table' | 'module' | 'script'>, Reader>> = {
  async movement({ path, encoding }, inputs) {
    const { format, steps } = await inputs.movement(path, encoding);
    const nodes = [...new Set(steps.map(({ node }) => node))];
    return {
      facts: [
        ['Format', format === 'ns2' ? 'ns-2' : 'Cooja'],
        ['Nodes', `${nodes.length}, numbered ${extent(nodes, '', Number)}`],
        ['Moves', String(steps.filter(({ time }) => time !== undefined).length)],
        ['Times', extent(steps, 's', ({ time }) => time)],
        ['Field', `x ${extent(steps, 'm', ({ place }) => place.x)}, y ${extent(steps, 'm', ({ place }) => place.y)}`],
      ],
    };
  },
  async connections({ path }, inputs) {
    const rows = await inputs.connections(path);
    return {
      facts: [
        ['Connections', `${rows.length}: ${listed(rows, ({ from, to }) => `${from} → ${to}`)}`],
        ['Traffic', distinct(rows.map(({ model, transport }) => `${model} over ${transport}`))],
        ['Starts', extent(rows, 's', ({ start }) => start)],
      ],
    };
  },
  async capture({ path }, inputs) {
    const frames = await inputs.capture(path);
    return {
      facts: [
        ['Frames', `${frames.length} in ${formatTime(frames.at(-1)?.time ?? 0)}`],
        ['Sizes', extent(frames, 'B', ({ bytes }) => bytes.length)],
      ],
      lines: frames
        .slice(0, LINES)
        .map(
          ({ time, bytes }) => `${time.toFixed(6)} s  ${Buffer.from(bytes).toString('hex').replace(/..\B/g, '$& ')}`,
        ),
    };
  },
  async recording({ path, folders }) {
    const { seed, release, inputs, end } = await readRecording(findFile(folders, path));
    return {
      facts: [
        ['Run', `seed ${seed}, ${end === undefined ? 'cut off' : `${formatTime(end)} long`}, by Motewire ${release}`],
        ['Msgs', `${inputs.length}, for ${distinct(inputs.map(({ name }) => name || 'a node with no name'))}`],
      ],
      lines: inputs
        .slice(0, LINES)
        .map(({ time, name, msg }) => `${formatTime(time)}  ${name}  ${JSON.stringify(msg)}`),
    };
  },
  async radio({ path }, inputs) {
    const { modes, txLevels, sleepLevels } = await inputs.radioTable(path, '');
    return {
      facts: [
        [
          'Modes',
          listed(
            modes,
            ({ name, bitRate, sensitivity }) => `${name} (${formatValue(bitRate, 'b/s')}, ${sensitivity} dBm)`,
          ),
        ],
        ['Output', `${listed(txLevels, ([dBm]) => String(dBm))} dBm`],
        ['Sleep levels', listed(sleepLevels, ({ name, power }) => `${name} (${formatValue(power, 'W')})`)],
      ],
      lines: [],
    };
  },
  async 'path-loss'({ path }, inputs) {
    const map = await inputs.pathLossMap(path, '');
    const losses = [...map.values()].flatMap((byListener) => [...byListener.values()]);
    return {
      facts: [
        ['Links', `${losses.length}, from ${counted(map.size, 'sender')}`],
        ['Losses', extent(losses, 'dB', Number)],
      ],
    };
  },
  async fading({ path }, inputs) {
    const { coherenceTime, correlations } = await inputs.fadingTable(path, '');
    return {
      facts: [
        ['Coherence time', formatTime(coherenceTime)],
        ['Correlated over', distinct(correlations.map(({ time }) => formatTime(time)))],
      ],
    };
  },
  async topology({ path }, inputs) {
    const modules = await inputs.topology(path);
    return {
      facts: [
        ['Modules', String(modules.length)],
        ['Parts', distinct(modules.map(({ part }) => part))],
      ],
    };
  },
};

async function firstLines(file: string, encoding: string): Promise<string[]> {
  const lines = decodeText(await readUserFile(file), encoding).matchAll(/\S.*/g);
  const first: string[] = [];
  for (const [line] of lines) if (first.push(line) === LINES) break;
  return first;
}

/** A program is never run for a form. Only an uploaded one is shown, as others, such as settings.js, may hold secrets. */
async function previewModule({ path, folders, uploads }: FilePreviewRequest): Promise<FilePreview> {
  const file = placeOf(findFile(folders, path.split('#')[0]!));
  const isUploaded = pathBelow(placeOf(uploads), file) !== undefined;
  if (!isUploaded) return { facts: [['Code', 'It is loaded when the run starts.']], lines: [] };
  const lines = await firstLines(file, '');
  return { facts: [['Code', `${formatSize(Number(factsOf(file)?.size))}, loaded when the run starts`]], lines };
}

/** It is parsed, so that a syntax error shows before a deploy. */
async function previewScript(request: FilePreviewRequest): Promise<FilePreview> {
  const code = await diskInputs(request.folders).text(request.path);
  try {
    instrument(code);
  } catch (error) {
    throw new InputError(`${basename(request.path)}, ${messageOf(error)}`);
  }
  const names = namesInCode(code);
  const metrics = metricsOfScripts([{ ...names, node: '' }])
    .filter(isMainFigure)
    .map(({ name }) => name);
  const all = [...metrics, ...(names.isComplete ? [] : ['any that it names as it runs'])];
  return {
    facts: [
      ['Code', counted(code.trimEnd().split('\n').length, 'line')],
      ['On the server', findFile(request.folders, request.path)],
      ['Metrics', all.join(', ') || 'none'],
    ],
    lines: (await previewModule(request)).lines,
  };
}

/** What an input file other than a table holds. */
export async function previewFile(request: FilePreviewRequest): Promise<FilePreview> {
  const { format, path, folders, encoding } = request;
  if (format === 'table') throw new InputError("a table is previewed with its node's settings");
  const { facts, lines } =
    format === 'module' || format === 'script'
      ? await { module: previewModule, script: previewScript }[format](request)
      : await READERS[format](request, diskInputs(folders));
  const shown = lines ?? (await firstLines(findFile(folders, path), encoding));
  return { facts, lines: shown.map((line) => clipped(line, LINE_LENGTH)) };
}

export function outputPlace(folders: readonly string[], given: string, isFolder = false): OutputPlace {
  const path = resolve(folders[0]!, given);
  // A folder is made if it is missing.
  if (isFolder) return factsOf(path)?.isFile() ? { path, doubt: 'That is a file, not a folder.' } : { path };
  if (factsOf(path)?.isDirectory()) return { path, doubt: 'That is a folder. Add the name of a file.' };
  return factsOf(dirname(path))?.isDirectory() ? { path } : { path, doubt: 'Its folder does not exist.' };
}
