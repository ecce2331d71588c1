import { gridSlack, type Kernel } from '../../kernel/kernel';
import type { RandomTable } from '../../kernel/random';
import { Counters } from '../../kernel/tables';
import { ALONE, Candidates, JAMMED, NO_CANDIDATE } from './candidates';
import type { Figures } from './figures';
import type { Transmission } from './frame';
import { IDLE, JUDGING, type SignalSums } from './signal-sums';

/** In the simple model: the interference that a latecomer meets (0 dBm), and how far under the sensitivity a signal still destroys (6 dB). */
const JAMMING = 1;
const DESTRUCTIVE_SHARE = 10 ** -0.6;

/** What becomes of a signal. Each but `NO_VERDICT` is counted. */
export const NO_VERDICT = -1;
export const NOT_LISTENING = 0;
export const TOO_WEAK = 1;
export const OTHER_MODULATION = 2;
export const CLEAN = 3;
export const DESPITE_INTERFERENCE = 4;
export const LOST_TO_NOISE = 5;
export const LOST_TO_INTERFERENCE = 6;
const VERDICTS = 7;

export const isReceived = (verdict: number): boolean => verdict === CLEAN || verdict === DESPITE_INTERFERENCE;

/**
 * Follows every signal on its own, as Castalia does, so any of several overlapping frames may get through.
 * It serves all such radios of a medium, by their seats.
 */
export class Followers {
  private readonly candidates = new Candidates();
  private readonly figures: Figures[] = [];
  /** While all seats have the same. */
  private commonFigures: Figures | undefined = undefined;
  private readonly counts = new Counters();

  constructor(
    private readonly kernel: Kernel,
    private readonly sums: SignalSums,
    private readonly dice: RandomTable,
  ) {}

  addSeat(seat: number, figures: Figures): void {
    this.counts.reserve((seat + 1) * VERDICTS);
    this.commonFigures = this.figures.length === 0 || figures === this.commonFigures ? figures : undefined;
    this.candidates.addSeat(seat);
    this.figures[seat] = figures;
  }

  countOf(seat: number, verdict: number): number {
    return this.counts.totalOf(seat * VERDICTS + verdict);
  }

  /** Call before the signal joins the sum. */
  begin(seat: number, transmission: Transmission, signal: number): number {
    const { sums, candidates } = this;
    if (!sums.isListening(seat)) return this.miss(seat);
    const { collisions, modulation, bitRate, sensitivity } = this.commonFigures ?? this.figures[seat]!;
    if (candidates.firstAt(seat) !== NO_CANDIDATE) {
      this.judge(seat, undefined);
      if (collisions === 'simple' && signal > sensitivity * DESTRUCTIVE_SHARE) this.destroyAll(seat);
    }
    if (signal < sensitivity) return this.count(seat, TOO_WEAK);
    const sent = transmission.sender.spec;
    if (sent.modulation !== modulation || sent.bitRate !== bitRate) return this.count(seat, OTHER_MODULATION);
    const luck = this.dice.uniform(transmission.serial, sums.addressAt(seat));
    const company = collisions === 'simple' && sums.signalsAt(seat) > 0 ? JAMMED : ALONE;
    candidates.setJudgedUntil(candidates.add(seat, transmission, signal, luck, company), this.kernel.now);
    sums.setAttention(seat, JUDGING);
    return NO_VERDICT;
  }

  /** Call before the signal leaves the sum. */
  end(seat: number, transmission: Transmission): number {
    const { candidates } = this;
    if (candidates.firstAt(seat) === NO_CANDIDATE) return NO_VERDICT;
    this.judge(seat, transmission);
    const candidate = candidates.takeOut(seat, transmission);
    if (candidate === NO_CANDIDATE) return NO_VERDICT;
    if (candidates.firstAt(seat) === NO_CANDIDATE) this.sums.setAttention(seat, IDLE);
    const wasAlone = candidates.companyOf(candidate) === ALONE;
    if (candidates.survivalOf(candidate) <= candidates.luckOf(candidate) || transmission.cutShort)
      return this.count(seat, wasAlone ? LOST_TO_NOISE : LOST_TO_INTERFERENCE);
    return this.count(seat, wasAlone ? CLEAN : DESPITE_INTERFERENCE);
  }

  /** Gives up one of the frames being followed, and returns it; undefined when none is left. */
  abandonOne(seat: number): Transmission | undefined {
    const { candidates } = this;
    const first = candidates.firstAt(seat);
    if (first === NO_CANDIDATE) return undefined;
    const transmission = candidates.transmissionOf(first);
    candidates.takeOut(seat, transmission);
    this.miss(seat);
    return transmission;
  }

  /** A radio that is off counts nothing. */
  private miss(seat: number): number {
    return this.sums.isOff(seat) ? NOT_LISTENING : this.count(seat, NOT_LISTENING);
  }

  private count(seat: number, verdict: number): number {
    this.counts.increment(seat * VERDICTS + verdict);
    return verdict;
  }

  private destroyAll(seat: number): void {
    const { candidates } = this;
    for (let each = candidates.firstAt(seat); each !== NO_CANDIDATE; each = candidates.after(each)) {
      candidates.setSurvival(each, 0);
      candidates.noteInterference(each);
    }
  }

  /** Accounts for the bits received since the set of signals last changed. */
  private judge(seat: number, ending: Transmission | undefined): void {
    const { candidates, sums } = this;
    const { now } = this.kernel;
    const figures = this.commonFigures ?? this.figures[seat]!;
    const first = candidates.firstAt(seat);
    // The clock's grid may stretch a whole number of bits by one step.
    const bits = Math.ceil((now - candidates.judgedUntil(first) - 3 * gridSlack(now)) * figures.bitRate);
    if (bits <= 0) return;
    candidates.setJudgedUntil(first, now);
    const adds = figures.collisions === 'additive' && sums.signalsAt(seat) > 1;
    for (let each = first; each !== NO_CANDIDATE; each = candidates.after(each)) {
      if (adds) candidates.noteInterference(each);
      const survival = candidates.survivalOf(each);
      const luck = candidates.luckOf(each);
      if (survival <= luck) continue;
      const signal = candidates.signalOf(each);
      const others = adds ? Math.max(0, sums.powerAt(seat) - signal) : 0;
      const sinr = signal / (candidates.companyOf(each) === JAMMED ? JAMMING : figures.noise + others);
      // Most frames end far above their luck, and then the exact chance, which is dear, decides nothing.
      const atLeast = 1 - bits * figures.errorRateAtMost(sinr);
      if (candidates.transmissionOf(each) === ending && survival * atLeast > luck) continue;
      // Likewise for a frame that is surely lost: (1 - p) ** n is at most 1 / (1 + n p).
      if (survival < luck * (1 + bits * figures.errorRateAtLeast(sinr))) {
        candidates.setSurvival(each, 0);
        continue;
      }
      const errorRate = figures.bitErrorRate(sinr);
      if (errorRate > 0) candidates.setSurvival(each, survival * Math.exp(bits * Math.log1p(-errorRate)));
    }
  }
}
