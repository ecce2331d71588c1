import { InputError } from '../kernel/errors';
import { Network } from '../models/core/network';
import { accountOf, type JourneyAccount } from '../observe/journey-account';
import { Journeys } from '../observe/journeys';
import type { Simulation } from '../scenario/simulation';

/** Follows one packet through a run, for `--explain`. */
export class Explainer {
  private readonly journeys: Journeys;
  private network: Network | undefined;

  constructor(private readonly packet: number) {
    this.journeys = new Journeys((id) => id === packet);
  }

  watch(simulation: Simulation): void {
    this.network = simulation.shared(Network);
    this.network.trace.packets.listen((event) => this.journeys.notePacket(event));
    this.network.trace.frames.listen((event) => this.journeys.noteFrame(event));
  }

  account(): JourneyAccount {
    const journey = this.journeys.find(this.packet);
    if (journey) return accountOf(journey);
    const { sent, broadcastsSent } = this.network!.ledger;
    throw new InputError(
      `--explain: there is no packet ${this.packet}; the run sent ${sent + broadcastsSent}, numbered from 0`,
    );
  }
}

export function journeyText({ heading, steps, verdict }: JourneyAccount): string {
  return [heading, ...steps.map(({ time, text }) => `${time.toFixed(6).padStart(14)} s  ${text}`), verdict].join('\n');
}
