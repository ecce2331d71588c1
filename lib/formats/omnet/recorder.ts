import { Network } from '../../models/core/network';
import type { Camera } from '../../models/video/camera';
import { setCounts, setCoverages } from '../../models/video/metrics';
import { SERIES, CameraNetwork } from '../../models/video/camera-network';
import { Trace, type SampleEvent } from '../../observe/trace';
import type { Simulation } from '../../scenario/simulation';
import { significant, statisticOf, type CoverStatistics, type Statistic } from './statistics';

const NETWORK = 'SN';
const COORDINATOR = `${NETWORK}.coordinator`;

const VECTOR_NAMES = new Map<string, string>([
  [SERIES.coverage.id, 'percentage_coverage'],
  [SERIES.activeNodes.id, 'percentage_active_nodes'],
  [SERIES.stealthTime.id, 'stealth_time'],
  [SERIES.meanStealthTime.id, 'mean_stealth_time'],
]);

const inQuotes = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replace(/\s/g, ' ')}"`;

/** Whole numbers keep all their digits, since a seed may have fifteen. */
const numberText = (value: number): string => String(Number.isInteger(value) ? value : significant(value));

const scalar = (module: string, name: string, value: number): string =>
  `scalar ${inQuotes(module)} \t${inQuotes(name)} \t${numberText(value)}\n`;

const statisticLines = (name: string, statistic: Statistic): string[] =>
  Object.entries(statistic).map(([field, value]) => scalar(COORDINATOR, `${name}.${field}`, value));

function cameraLines({ mote, view, neighbours }: Camera): string[] {
  const module = `${NETWORK}.node${mote.address}`;
  const suffix = neighbours.sets.length > 0 ? 'X' : '0';
  return [
    scalar(module, 'pos_X', view.p.x),
    scalar(module, 'pos_Y', view.p.y),
    scalar(module, 'num_neighbors', neighbours.count),
    scalar(module, `mean_numberof_coverset_${suffix}`, neighbours.sets.length),
    scalar(module, `mean_coverage_coverset_${suffix}`, neighbours.meanCoverage ?? 0),
  ];
}

/** Follows one run from before its first event, and gives it in the text of OMNeT++'s .sca and .vec files. */
export class OmnetRecorder {
  private readonly periodic: string[] = [];
  private readonly vectors = new Map<string, number>();

  /** The .vec text goes to `writeVector` piece by piece, as the run goes on. */
  constructor(
    private readonly simulation: Simulation,
    private readonly writeVector?: (text: string) => void,
  ) {
    simulation.shared(Trace).samples.listen((sample) => this.note(sample));
  }

  /** Undefined for a run with no cameras. */
  get coverStatistics(): CoverStatistics | undefined {
    const cameraNetwork = this.simulation.shared(CameraNetwork);
    const nodes = cameraNetwork.cameras.length;
    if (nodes === 0) return undefined;
    return { nodes, coverage: statisticOf(setCoverages(cameraNetwork)), sets: statisticOf(setCounts(cameraNetwork)) };
  }

  /** The video model's results under their own names, and then every metric that has a value. */
  scalars(run: number): string {
    const { simulation, coverStatistics: cover } = this;
    const { cameras, initialCoverage } = simulation.shared(CameraNetwork);
    return [
      `run ${run} ${inQuotes(NETWORK)}\n`,
      scalar(COORDINATOR, 'Seed', simulation.seed),
      scalar(COORDINATOR, 'nbNodes', cover?.nodes ?? simulation.shared(Network).motes.length),
      initialCoverage === null ? '' : scalar(COORDINATOR, 'initial_coverage', initialCoverage),
      cameras.flatMap(cameraLines),
      this.periodic,
      cover ? statisticLines('meanPercentageCoversetCoverage', cover.coverage) : '',
      cover ? statisticLines('meanNumberCoverset', cover.sets) : '',
      Object.entries(simulation.result().metrics).map(([name, value]) =>
        value === null ? '' : scalar(NETWORK, name, value),
      ),
    ]
      .flat()
      .join('');
  }

  private note({ id, name, time, value }: SampleEvent): void {
    const display = (figure: string, shown: number): number =>
      this.periodic.push(scalar(COORDINATOR, `**display_stats_${figure}`, shown));
    const known = VECTOR_NAMES.get(id);
    if (time > 0 && id === SERIES.coverage.id) display('time', time);
    if (time > 0 && (id === SERIES.coverage.id || id === SERIES.activeNodes.id)) display(known!, value);
    if (!this.writeVector) return;
    if (!this.vectors.has(id)) {
      const module = inQuotes(known ? COORDINATOR : NETWORK);
      this.writeVector(`vector ${this.vectors.size} ${module} ${inQuotes(known ?? name)} 1\n`);
      this.vectors.set(id, this.vectors.size);
    }
    this.writeVector(`${this.vectors.get(id)}\t${numberText(time)}\t${numberText(value)}\n`);
  }
}
