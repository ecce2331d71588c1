import type { Derived } from '../../lib/derived/protocol';
import { MemoryBudget } from '../../lib/isolation/memory-budget';
import type { ReadingJob } from '../../lib/isolation/reading-service';
import { SupervisedThread, THREAD_ENTRY } from '../../lib/isolation/supervised-thread';
import type { Answer } from '../../lib/isolation/thread-task';
import { Turns } from '../../lib/isolation/turns';
import type { PreviewRequest } from '../../lib/run/table-preview';

const LIMITS = { seconds: 15, megabytes: 256, idleSeconds: 60 };

const onlyNote = (text: string): Derived => ({ values: [], doubts: [], notes: [text] });

/** Works out what follows from a form's settings. Its thread stays while forms ask, so that answers keep up with typing. */
export class Deriver {
  private thread: SupervisedThread<PreviewRequest, Answer<Derived>> | undefined;
  private settle: (answer: Answer<Derived>) => void = () => {};
  private idle: NodeJS.Timeout | undefined;
  private readonly turns = new Turns();
  /** By node id. A newer request takes the place of one that still waits, and both get its answer. */
  private readonly waiting = new Map<string, { request: PreviewRequest; readonly answer: Promise<Derived> }>();

  constructor(private readonly limits = LIMITS) {}

  derive(request: PreviewRequest): Promise<Derived> {
    const earlier = this.waiting.get(request.id);
    if (earlier) return Object.assign(earlier, { request }).answer;
    const answer = this.turns.take(() => {
      const latest = this.waiting.get(request.id)!.request;
      this.waiting.delete(request.id);
      return this.ask(latest);
    });
    this.waiting.set(request.id, { request, answer });
    return answer;
  }

  private async ask(request: PreviewRequest): Promise<Derived> {
    const { seconds, idleSeconds } = this.limits;
    clearTimeout(this.idle);
    const thread = (this.thread ??= this.start());
    thread.keepAlive(true);
    const timeout = setTimeout(() => this.end(`it takes more than ${seconds} s`), 1000 * seconds);
    const answer = await new Promise<Answer<Derived>>((resolve) => {
      this.settle = resolve;
      thread.post(request);
    });
    clearTimeout(timeout);
    thread.keepAlive(false);
    this.idle = setTimeout(() => this.end(''), 1000 * idleSeconds).unref();
    return 'error' in answer ? onlyNote(`It cannot be worked out here: ${answer.error}.`) : answer.result;
  }

  private start(): SupervisedThread<PreviewRequest, Answer<Derived>> {
    const { megabytes } = this.limits;
    return new SupervisedThread(
      { entry: THREAD_ENTRY, budget: new MemoryBudget(megabytes * 1e6) },
      {
        job: { kind: 'derive' } satisfies ReadingJob,
        receive: (answer) => this.settle(answer),
        ended: ({ cause, text }) => this.end(cause === 'crash' ? text : `it needs more than ${megabytes} MB`),
      },
    );
  }

  private end(error: string): void {
    this.thread?.kill();
    this.thread = undefined;
    this.settle({ error });
  }
}
