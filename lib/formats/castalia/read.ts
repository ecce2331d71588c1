import { InputError } from '../../kernel/errors';
import type { Scenario } from '../../scenario/scenario';
import { simElement } from '../../scenario/settings';
import type { FileRegister } from '../disk/file-register';
import type { Disk } from '../disk/files';
import { plainValues } from './scenario-builder';
import { filesGiven, filesOnDisk } from './ini/files';
import { evaluate } from './ini/expression';
import { pointsOf } from './ini/iterations';
import { Lookup } from './ini/lookup';
import { faultAt, GENERAL, parseIni, within } from './ini/parse';
import { configurationsOf } from './ini/sections';
import { Located } from './modules/module';
import { elementsOf } from './network';
import type { Warn } from '../../observe/findings';

const MAX_REPEAT = 100_000;
/** Options of OMNeT++ that are read elsewhere, or that have no bearing on the results. */
const OPTIONS =
  /^(extends|constraint|description|network|ned-path|num-rngs|rng-class|result-dir|debug-on-errors|record-eventlog|(cmdenv|tkenv|qtenv|output|seed)-.*|.*\.(rng-\d+|\w+-recording))$/;

export interface IniRequest {
  /** Sections, as Castalia's `-c` takes them. General, if left out. */
  readonly config?: string | undefined;
  /** Which combination of the iteration variables, counted from 0. */
  readonly point?: number | undefined;
  readonly seed?: number | undefined;
  /** Texts by file name. If given, the disk is not touched. */
  readonly files?: ReadonlyMap<string, string> | undefined;
  readonly disk?: Disk | undefined;
  readonly register?: FileRegister | undefined;
  readonly warn: Warn;
}

export interface IniScenario {
  readonly scenario: Scenario;
  /** The sections chosen. */
  readonly title: string;
  /** One for each parameter point. */
  readonly labels: readonly string[];
  readonly repeat: number;
}

function repeatOf(lookup: Lookup): number {
  const entry = lookup.find('repeat');
  const repeat = entry ? within(entry, () => evaluate(entry.value)) : 1;
  if (typeof repeat === 'number' && Number.isInteger(repeat) && repeat >= 1 && repeat <= MAX_REPEAT) return repeat;
  throw faultAt(entry!, `it must be a whole number from 1 to ${MAX_REPEAT}`);
}

/** A file that serves several sizes may have hundreds of lines about nodes that this run lacks. */
function warnOfUnmatched(lookup: Lookup, warn: IniRequest['warn']): void {
  const unmatched = lookup.unmatched().filter(({ key }) => !OPTIONS.test(key));
  for (const entry of unmatched)
    if (!lookup.isBeyondCount(entry))
      warn(faultAt(entry, 'it matches no parameter, and is ignored').message, 'ignored-setting');
  const [first, ...others] = unmatched.filter((entry) => lookup.isBeyondCount(entry));
  const more = others.length > 0 ? `, like ${others.length} more of its kind` : '';
  if (first)
    warn(faultAt(first, `it is about nodes beyond numNodes, and is ignored${more}`).message, 'ignored-setting');
}

/** One parameter point of an omnetpp.ini file, as a scenario of palette elements. */
export function readIni(file: string, request: IniRequest): IniScenario {
  const { config = GENERAL, point = 0, warn } = request;
  const files = request.files ? filesGiven(file, request.files) : filesOnDisk(file, request.disk, request.register);
  const sections = parseIni(files);
  if ([...sections.values()].every((entries) => entries.length === 0))
    throw new InputError(`${file}: it has no settings`);
  const points = configurationsOf(sections, config, file).flatMap(pointsOf);
  if (!points[point]) throw new InputError(`${file}: point: ${point} is not from 0 to ${points.length - 1}`);
  const lookup = new Lookup(points[point].entries());
  const elements = elementsOf({ lookup, files, warn, sections });

  const limit = lookup.find('sim-time-limit');
  const seedSet = lookup.find('seed-set');
  const params = plainValues(simElement.type, {
    seed: request.seed ?? (seedSet && /^\d+$/.test(seedSet.value) ? new Located(seedSet.value, seedSet) : undefined),
    duration: new Located(limit?.value, limit),
  });
  const repeat = repeatOf(lookup);
  warnOfUnmatched(lookup, warn);
  const settings = { id: 'sim', type: simElement.type, name: 'sim', params, outputs: [] };
  return { scenario: { settings, elements }, title: config, labels: points.map(({ label }) => label), repeat };
}
