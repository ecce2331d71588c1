import { InputError, messageOf, type Owner } from '../../../kernel/errors';
import type { Timer } from '../../../kernel/kernel';
import type { Random } from '../../../kernel/random';
import type { Message } from '../../../scenario/element';
import type { Simulation } from '../../../scenario/simulation';
import { answerAddress, Clusters, isHead } from '../clusters/clusters';
import { selectMotes } from '../../core/addressing';
import type { Application } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { BROADCAST, type Packet } from '../../core/packet';
import { Reporter } from '../sensing/reporter';
import { answer } from './answers';
import { conditionsOf, readRequest, type Query } from './query';

export const ONLY_SINKS_ASK = 'only a sink asks; send this to a wsn-node with the role sink';

const REQUEST_BYTES = 64;
/** The share of the spread in which a mote passes a request on. Answers keep clear of twice that. */
const RELAY_SHARE = 0.1;

/** The body of a request's packet. */
export class Request {
  constructor(
    readonly query: Query,
    /** The sink, or the cluster head that passed it on. */
    readonly sender: number,
  ) {}
}

function broadcast(mote: Mote, body: Request): void {
  const flow = mote.network.flow('requests');
  mote.send({ flow, kind: 'request', destination: BROADCAST, size: REQUEST_BYTES, body });
}

/** The application that answers each request once, and passes each on once. */
class Responder implements Application {
  readonly owner: Owner;

  private readonly answered = new WeakSet<Query>();
  private readonly relayed = new WeakSet<Query>();
  private readonly random: Random;
  private readonly timer: Timer;
  /** The pending actions, with the soonest first. */
  private readonly waiting: { readonly time: number; readonly act: () => void }[] = [];

  constructor(
    private readonly mote: Mote,
    private readonly clusters: Clusters,
  ) {
    this.owner = mote.kind.owner;
    this.random = mote.random('requests');
    this.timer = mote.timer(this.owner, () => {
      const { act } = this.waiting.shift()!;
      this.startTimer();
      act();
    });
  }

  stop(): void {
    this.waiting.length = 0;
  }

  receive({ body }: Packet): void {
    if (body instanceof Request) this.hear(body);
  }

  private hear(request: Request): void {
    const { mote } = this;
    const { query } = request;
    const reporter = Reporter.of(mote);
    const floods = query.flood && mote.router!.forwards;
    const isAsked = !mote.isSink && !this.answered.has(query) && this.isAskedBy(request, floods);
    if (isAsked) reporter.events?.next({ type: 'request' });
    const isAskedHead = isAsked && isHead(mote);
    if (isAskedHead || (floods && mote.address !== query.sink && !this.relayed.has(query))) {
      this.relayed.add(query);
      this.after(query.spread * this.random.uniform(0, RELAY_SHARE), () => {
        reporter.events?.next({ type: 'relay' });
        broadcast(mote, new Request(query, isAskedHead ? mote.address : query.sink));
      });
    }
    if (!isAsked) return;
    this.answered.add(query);
    const readings = answer(mote, query);
    if (readings.length === 0) return;
    this.after(query.spread * this.random.uniform(2 * RELAY_SHARE, 1), () =>
      reporter.send(readings, answerAddress(mote, query.sink), query),
    );
  }

  /** A mote answers the one that it reports to. In a flood, it answers the sink at which its reports end. */
  private isAskedBy({ query, sender }: Request, floods: boolean): boolean {
    const { mote } = this;
    const [asker, own] = floods
      ? [query.sink, this.clusters.endOfChain(mote)]
      : [sender, Reporter.of(mote).destination()];
    return own === asker || (own < 0 && mote.network.find(asker)?.isSink === true);
  }

  private after(delay: number, act: () => void): void {
    const time = this.mote.kernel.now + delay;
    this.waiting.splice(this.waiting.findLastIndex((each) => each.time <= time) + 1, 0, { time, act });
    this.startTimer();
  }

  private startTimer(): void {
    const [next] = this.waiting;
    if (next) this.timer.start(Math.max(0, next.time - this.mote.kernel.now));
  }
}

/** Sends and delivers requests for readings. Reach it by `simulation.shared(Requests)`. */
export class Requests {
  private readonly clusters: Clusters;
  private count = 0;

  constructor(simulation: Simulation) {
    this.clusters = simulation.shared(Clusters);
  }

  /** Sends the request in a msg from one of these motes. */
  ask(motes: readonly Mote[], message: Message): void {
    try {
      const args = readRequest(message);
      const conditions = conditionsOf(args);
      const mote = selectMotes(motes, args.mote)[0]!;
      if (!mote.isSink) throw new InputError(ONLY_SINKS_ASK);
      const { spread, flood, sender: sink = mote.address } = args;
      const id = args.id || String(++this.count);
      broadcast(mote, new Request({ id, sink, type: args.type.toLowerCase(), conditions, spread, flood }, sink));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`request: ${messageOf(error)}`) : error;
    }
  }

  /** Most runs have no requests, so a mote gets its responder with the first that it hears. */
  receive(mote: Mote, packet: Packet): void {
    if (!(packet.body instanceof Request) || mote.findApplication(Responder)) return;
    const responder = new Responder(mote, this.clusters);
    mote.addApplication(responder);
    responder.receive(packet);
  }
}
