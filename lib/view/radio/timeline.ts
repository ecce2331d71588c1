import type { Mote } from '../../models/core/mote';
import type { Network } from '../../models/core/network';
import type { Journeys } from '../../observe/journeys';
import { isRacing, type Progress } from '../../scenario/run-controls';
import type { Naming } from './naming';
import { busiestMotes, findMotes, firstRows, hasRadio, withRadios } from './choose-motes';
import { describeFrame, findFrame } from './frames';
import type { RadioPart, RadioQuery } from './protocol';
import { RadioLog } from './radio-log';
import { rowsOf } from './rows';

/** More motes are recorded than shown, so that a row that is added is seldom empty. */
const RECORDED_MOTES = 48;
/**
 * The events that may be recorded at a stretch, and how many more are earned in each second of wall time while the
 * page is closed. At full speed an open page gets one stretch for each poll: to record all would cost a third of the speed.
 */
const ALLOWANCE = { most: 10_000, perSecond: 20_000 } as const;
/** With more rows than this the grain grows, so that the answer does not. */
const FINE_ROWS = 12;
const GRAIN_PIXELS = 1.5;
const LISTED_POPULATIONS = 50;

interface Survey {
  readonly busiest: readonly Mote[];
  readonly populations: readonly string[];
}

/**
 * Decides what the radio timeline records, and answers its page. While the page is closed the recording goes on only
 * as long as it is cheap. So a paced run is covered whole, and one at full speed for its beginning.
 */
export class RadioTimeline {
  readonly log: RadioLog;
  private knownSurvey: Survey | undefined;
  private last: { readonly at: number; readonly factor: number | null } | undefined;

  /** `asked` has the addresses that were shown, the latest first, and outlives the run. */
  constructor(
    private readonly network: Network,
    private readonly naming: Naming,
    journeys: Journeys,
    private readonly asked: number[],
  ) {
    this.log = new RadioLog(network, journeys);
  }

  private get survey(): Survey {
    if (this.knownSurvey) return this.knownSurvey;
    const motes = this.network.motes.filter(hasRadio);
    return (this.knownSurvey = {
      busiest: busiestMotes(motes, RECORDED_MOTES),
      populations: [...new Set(motes.map((mote) => this.naming.populationOf(mote)))].slice(0, LISTED_POPULATIONS),
    });
  }

  start(): void {
    this.log.allowance = ALLOWANCE.most;
    this.log.record(
      [...new Set([...withRadios(this.network, this.asked), ...this.survey.busiest])].slice(0, RECORDED_MOTES),
    );
  }

  stop(): void {
    this.log.record([]);
  }

  /** Call it for each poll, with the page's query if that is open. */
  notePoll(query: RadioQuery | undefined, progress: Progress): void {
    const { log, asked, last } = this;
    const { state, factor } = progress;
    const at = performance.now();
    this.last = { at, factor };
    if (query) {
      const shown = this.shown(query);
      const addresses = new Set([...shown.map(({ address }) => address), ...asked]);
      asked.splice(0, Infinity, ...[...addresses].slice(0, RECORDED_MOTES));
      if (isRacing(progress)) log.record(shown);
      else this.start();
      log.allowance = isRacing(progress) ? ALLOWANCE.most : Infinity;
    } else if (state !== 'running' || (factor !== null && factor !== last?.factor)) this.start();
    else {
      const earned = (ALLOWANCE.perSecond * (at - (last?.at ?? at))) / 1000;
      log.allowance = Math.min(ALLOWANCE.most, log.allowance + earned);
    }
  }

  part(query: RadioQuery): RadioPart {
    const { log, network, naming } = this;
    const { recorded } = log;
    const { now } = network.kernel;
    const { span, pixels, end: to = recorded.at(-1)?.[1] ?? now } = query;
    const tracks = this.shown(query).flatMap((mote) => log.tracksOf(mote));
    const grain = (span / pixels) * GRAIN_PIXELS * Math.max(1, tracks.length / FINE_ROWS);
    const rows = rowsOf(log, naming, tracks, { from: to - span, to, grain }, now);
    const shown = new Set(tracks);
    const picked = query.frame && findFrame(log.frames, query.frame, shown);
    const frame = picked && describeFrame(picked, shown);
    const labels = [frame, ...rows.flatMap(({ marks }) => marks.map((mark) => mark[4]))];
    const addresses = [
      ...rows.map(({ address }) => address),
      ...labels.flatMap((label) => (label ? [label.from, label.to] : [])),
    ];
    return {
      from: to - span,
      to,
      recorded,
      rows,
      names: naming.namesIn(
        addresses,
        frame?.fates.map(({ text }) => text),
      ),
      populations: this.survey.populations,
      frame,
      found: query.find === undefined ? undefined : findMotes(network, naming, query.find),
    };
  }

  private shown({ motes }: RadioQuery): Mote[] {
    return motes ? withRadios(this.network, motes) : firstRows(this.survey.busiest);
  }
}
