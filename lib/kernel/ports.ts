import { Observable, type Subscriber } from 'rxjs';
import type { Owner } from './errors';
import type { Kernel } from './kernel';

/** Far deeper than any protocol stack, and far short of the call stack's limit. */
const MAX_DEPTH = 500;

type Listener<T> = (value: T) => void;

/**
 * The output of a layer: a hot Observable that is fed with `next`, like a Subject. It never completes, and `connect`
 * joins it without the three wrappers of a subscription, which a packet would pass at every layer of every hop.
 */
export class Port<T> extends Observable<T> {
  observed = false;
  /** Gives a value to every listener. With just one, it is that listener itself. */
  next: Listener<T> = ignore;

  /** Only where there are several: a mote has ten ports, and nearly all have one. */
  private several: readonly Listener<T>[] | undefined = undefined;

  constructor() {
    super(subscribeToPort);
  }

  /** Returns the function that ends it. */
  listen(listener: Listener<T>): () => void {
    this.setListeners(this.listeners.concat(listener));
    return () => this.setListeners(this.listeners.filter((other) => other !== listener));
  }

  private get listeners(): readonly Listener<T>[] {
    return this.several ?? (this.observed ? [this.next] : []);
  }

  private setListeners(listeners: readonly Listener<T>[]): void {
    this.several = listeners.length > 1 ? listeners : undefined;
    this.observed = listeners.length > 0;
    this.next =
      listeners.length > 1
        ? (value): void => listeners.forEach((listener) => listener(value))
        : (listeners[0] ?? ignore);
  }
}

function ignore(): void {}

function subscribeToPort<T>(this: Observable<T>, subscriber: Subscriber<T>): (() => void) | undefined {
  return this instanceof Port ? this.listen((value: T) => subscriber.next(value)) : undefined;
}

/**
 * The one way to subscribe inside a simulation. RxJS rethrows a subscriber's error outside any try block, which
 * would end the process; here it stops the run and is pinned on the receiver's owner.
 */
export function connect<T>(kernel: Kernel, source: Observable<T>, owner: Owner, receive: Listener<T>): void {
  function next(value: T): void {
    try {
      if (++kernel.portDepth > MAX_DEPTH) throw new Error('it is part of a loop that takes no time');
      if (kernel.failure === undefined) receive(value);
    } catch (error) {
      kernel.fail(owner, error);
    }
    kernel.portDepth--;
  }
  if (source instanceof Port) source.listen(next);
  else source.subscribe({ next, error: (error: unknown) => kernel.fail(owner, error) });
}

/**
 * For the two joints that a packet passes at every hop. A port throws to its caller, so a listener that names its owner
 * itself, with `blame`, needs no guard around it; and the compiler can then inline one layer into the next.
 */
export function connectInline<T>(kernel: Kernel, source: Observable<T>, owner: Owner, receive: Listener<T>): void {
  if (source instanceof Port) source.listen(receive);
  else connect(kernel, source, owner, receive);
}
