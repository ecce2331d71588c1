import { Observable, type Subscriber } from 'rxjs';
import type { Owner } from './errors';
import type { Kernel } from './kernel';

/** Far deeper than any protocol stack, and far short of the call stack's limit. */
const MAX_DEPTH = 500;

type Listener<T> = (value: T) => void;
/** The subject is whatever was given to `connect`. It lets one function serve all motes, which spares each a closure. */
export type Receive<T, Subject> = (value: T, subject: Subject) => void;

/** A guarded way into a receiver. */
class Joint<T, Subject> {
  constructor(
    private readonly kernel: Kernel,
    private readonly owner: Owner,
    private readonly receive: Receive<T, Subject>,
    private readonly subject: Subject,
  ) {}

  pass(value: T): void {
    const { kernel, receive } = this;
    try {
      if (++kernel.portDepth > MAX_DEPTH) throw new Error('it is part of a loop that takes no time');
      if (kernel.failure === undefined) receive(value, this.subject);
    } catch (error) {
      kernel.fail(this.owner, error);
    }
    kernel.portDepth--;
  }
}

interface Passer<T> {
  pass(value: T): void;
}

type Member<T> = Listener<T> | Passer<T>;

/** Several listeners. A mote has ten ports, and nearly all have one. */
class Fan<T> {
  constructor(readonly members: readonly Member<T>[]) {}

  pass(value: T): void {
    for (const member of this.members) {
      if (typeof member === 'function') member(value);
      else member.pass(value);
    }
  }
}

/**
 * The output of a layer: a hot Observable that is fed with `next`, like a Subject. It never completes, and `connect`
 * joins it without the three wrappers of a subscription, which a packet would pass at every layer of every hop.
 */
export class Port<T> extends Observable<T> {
  observed = false;
  /** Gives a value to every listener. With just one function, it is that function itself. */
  next: (this: Port<T>, value: T) => void = ignore;
  /** What `next` hands a value to, unless it is the one listener itself. */
  passer: Passer<T> | undefined = undefined;

  constructor() {
    super(subscribeToPort);
  }

  /** Returns the function that ends it. */
  listen(listener: Member<T>): () => void {
    this.setMembers(this.members.concat(listener));
    return () => this.setMembers(this.members.filter((other) => other !== listener));
  }

  private get members(): readonly Member<T>[] {
    if (this.passer instanceof Fan) return this.passer.members;
    return this.observed ? [this.passer ?? this.next] : [];
  }

  private setMembers(members: readonly Member<T>[]): void {
    const sole = members.length > 1 ? new Fan(members) : (members[0] ?? ignore);
    this.observed = members.length > 0;
    this.passer = typeof sole === 'function' ? undefined : sole;
    this.next = typeof sole === 'function' ? sole : passOn;
  }
}

function ignore(): void {}

function passOn<T>(this: Port<T>, value: T): void {
  this.passer!.pass(value);
}

function subscribeToPort<T>(this: Observable<T>, subscriber: Subscriber<T>): (() => void) | undefined {
  return this instanceof Port ? this.listen((value: T) => subscriber.next(value)) : undefined;
}

/**
 * The one way to subscribe inside a simulation. RxJS rethrows a subscriber's error outside any try block, which
 * would end the process; here it stops the run and is pinned on the receiver's owner.
 */
export function connect<T, Subject = undefined>(
  kernel: Kernel,
  source: Observable<T>,
  owner: Owner,
  receive: Receive<T, Subject>,
  subject?: Subject,
): void {
  const joint = new Joint(kernel, owner, receive, subject!);
  if (source instanceof Port) source.listen(joint);
  else source.subscribe({ next: (value) => joint.pass(value), error: (error: unknown) => kernel.fail(owner, error) });
}
