import { deserialize } from 'node:v8';
import { FileRegister } from '../formats/disk/file-register';
import { diskInputs } from '../formats/inputs';
import { messageOf } from '../kernel/errors';
import { controlElement } from '../models/bridge/control/control-element';
import { clipped } from '../observe/clipped';
import type { Warning } from '../observe/findings';
import { Runner } from '../run/runner';
import { dispatch } from '../scenario/commands';
import type { Catalogue, Message, Status } from '../scenario/element';
import type { Progress } from '../scenario/run-controls';
import { ownerOf } from '../scenario/scenario';
import { Supervision } from '../scenario/supervision';
import { LiveView } from '../view/live-view';
import type { CanvasPlace } from '../view/map-shapes';
import { FindingWatch } from './finding-watch';
import { hostPort, type Service } from './host-port';
import { RemoteConsumer } from './remote-consumer';
import { RunKeeper } from './run-keeper';
import {
  outletKey,
  type FromSimulation,
  type Request,
  type SimulationJob,
  type ToSimulation,
  type Wiring,
} from './simulation-protocol';
import type { ThreadData } from './supervisor-protocol';

const STATUS_EVERY_MS = 500;
/** A script's log, error or counter may hold a text of any length. */
const MAX_CHARACTERS = 10_000;

type Numbered = Extract<ToSimulation, { kind: 'request' }>;

/** One simulation of Node-RED, in its own thread. */
export class SimulationService implements Service<ToSimulation> {
  private readonly port = hostPort<FromSimulation>();
  private readonly consumer = new RemoteConsumer(this.port, ({ id }, text) =>
    this.warn({ owner: { id, label: id }, text }),
  );
  private readonly onCanvas: CanvasPlace = (id) => this.wiring.places.get(id) ?? [0, 0];
  private readonly view = new LiveView(this.onCanvas);
  private readonly supervision: Supervision;
  private readonly runner: Runner;
  private readonly findings: FindingWatch;
  private readonly keeper: RunKeeper;
  private readonly job: SimulationJob;
  /** Msgs that come during a build wait for it to end, in order. */
  private readonly waiting: Numbered[] = [];
  private wiring: Wiring;
  private statusTimer: NodeJS.Timeout | undefined;

  constructor({ job, cells, limit }: ThreadData<SimulationJob>, catalogue: Catalogue) {
    const { scenario, folders } = job;
    let files = new FileRegister();
    this.job = job;
    this.wiring = job.wiring;
    this.supervision = new Supervision(undefined, cells, limit);
    this.runner = new Runner({
      scenario,
      catalogue,
      inputs: () => diskInputs(folders, undefined, (files = new FileRegister())),
      folders,
      consumer: this.consumer,
      services: [this.supervision],
      onBuilt: (simulation) => {
        // A deploy may have come during the build.
        this.tellOfWires();
        this.view.attach(simulation);
        this.keeper.attach(simulation, files);
      },
    });
    this.findings = new FindingWatch(this.runner, (warning) => this.warn(warning));
    this.keeper = new RunKeeper(this.runner, job, {
      onCanvas: this.onCanvas,
      title: () => this.wiring.title,
      findings: () => this.findings.current(),
      warn: (text) => this.warn({ owner: ownerOf(scenario.settings), text }),
    });
    this.runner.failures.subscribe((faults) => {
      this.supervision.expectNothing();
      this.port.add({
        kind: 'failure',
        faults: faults.map(({ owner, reason }) => ({ owner, reason: clipped(reason, MAX_CHARACTERS) })),
      });
    });
    this.runner.reports.subscribe((progress) => this.follow(progress));
    if (job.isWatched) this.view.renewLease();
    this.resume(job.wiring);
    this.runner.reset();
  }

  receive(message: ToSimulation): void {
    if (message.kind === 'delivered') this.consumer.noteDelivered(message.count, message.busy);
    else if (message.kind === 'resume') this.resume(message.wiring);
    else if (message.kind === 'suspend') this.suspend();
    else if (message.request.kind === 'input' && (this.runner.state === 'building' || this.waiting.length > 0))
      this.waiting.push(message);
    else this.reply(message);
  }

  close(): Promise<void> {
    this.suspend();
    this.runner.dispose();
    return this.keeper.close();
  }

  private warn(warning: Warning): void {
    this.port.add({ kind: 'warning', warning: { ...warning, text: clipped(warning.text, MAX_CHARACTERS) } });
    // It may be the last that a script says before it is stuck.
    this.port.flush();
  }

  private reply({ serial, request }: Numbered): void {
    try {
      const text = this.answer(request);
      this.port.add({ kind: 'reply', serial, json: text === undefined ? undefined : new TextEncoder().encode(text) });
    } catch (error) {
      this.port.add({ kind: 'reply', serial, refusal: messageOf(error) });
    }
  }

  private answer(request: Request): string | undefined {
    const { runner, view } = this;
    if (request.kind === 'results') return JSON.stringify(this.keeper.results());
    if (request.kind === 'motes') return JSON.stringify(this.keeper.motes(request.query));
    if (request.kind === 'journey') return JSON.stringify(view.journey(request.packet));
    if (request.kind === 'view') {
      const startedAt = performance.now();
      const json = JSON.stringify(view.snapshot(request.query, this.progress(), request.messages));
      view.noteCost(performance.now() - startedAt);
      return json;
    }
    const message: Message = deserialize(request.msg);
    if (request.kind === 'steer') dispatch(controlElement, { commands: controlElement.steer!(runner) }, message);
    else {
      if (request.isAnswer) this.consumer.answers.add(message);
      runner.input(request.id, message);
      this.keeper.noteInput(request.id, request.isAnswer);
    }
    return undefined;
  }

  /** While Node-RED's flows are stopped, so is the clock. */
  private progress(): Progress {
    const progress = this.runner.progress();
    return this.statusTimer || progress.state !== 'running' ? progress : { ...progress, state: 'paused', speed: 0 };
  }

  private follow(progress: Progress): void {
    this.port.add({ kind: 'progress', progress });
    if (progress.state === 'building') this.view.attach(undefined);
    else if (this.waiting.length > 0) queueMicrotask(() => this.takeWaiting());
  }

  /** One of them may begin another build. */
  private takeWaiting(): void {
    for (const request of this.waiting.splice(0)) this.receive(request);
  }

  private suspend(): void {
    this.runner.hold(true);
    clearInterval(this.statusTimer);
    this.statusTimer = undefined;
  }

  private resume(wiring: Wiring): void {
    const outside = new Set(wiring.outside);
    // Elements look at their wires for each msg, so an output that has just got its first ordinary node starts to send.
    for (const { id, outputs } of this.job.scenario.elements)
      for (const [output, wires] of outputs.entries())
        Object.assign(wires, { outside: outside.has(outletKey({ id, output })) });
    this.wiring = wiring;
    this.consumer.rewire(wiring);
    this.tellOfWires();
    this.runner.hold(false);
    this.statusTimer ??= setInterval(() => this.sendStatuses(), STATUS_EVERY_MS);
  }

  private tellOfWires(): void {
    for (const { element } of this.runner.simulation?.members.values() ?? []) element.rewired?.();
  }

  private sendStatuses(): void {
    const { simulation } = this.runner;
    const statuses = new Map<string, Status>();
    for (const id of simulation?.members.keys() ?? []) {
      const { level, text } = simulation!.statusOf(id);
      statuses.set(id, { level, text: clipped(text, MAX_CHARACTERS) });
    }
    this.port.add({ kind: 'statuses', statuses, findings: this.findings.current() });
  }
}
