import { Observable, type Subscriber, type TeardownLogic } from 'rxjs';
import type { Owner } from './errors';
import type { Kernel } from './kernel';

/** Far deeper than any protocol stack, and far short of the call stack's limit. */
const MAX_DEPTH = 500;

type Listener<T> = (value: T) => void;

const NO_LISTENERS: readonly never[] = [];

/**
 * The output of a layer: a hot Observable that is fed with `next`, like a Subject. Its listeners are plain functions,
 * because the wrappers of a subscription would cost a packet three more calls at every layer of every hop.
 */
export class Port<T> extends Observable<T> {
  observed = false;
  /** Gives a value to every listener. Nearly every port has one, and then this is that listener itself. */
  next: Listener<T> = ignore;
  private listeners: readonly Listener<T>[] = NO_LISTENERS;

  constructor() {
    super(subscribeToPort);
  }

  /** Returns the function that removes the listener. */
  listen(listener: Listener<T>): () => void {
    this.setListeners(this.listeners.concat(listener));
    return () => this.setListeners(this.listeners.filter((other) => other !== listener));
  }

  /** What `subscribe` does. */
  addSubscriber(subscriber: Subscriber<T>): TeardownLogic {
    return this.listen((value) => subscriber.next(value));
  }

  private setListeners(listeners: readonly Listener<T>[]): void {
    this.listeners = listeners;
    this.observed = listeners.length > 0;
    this.next = listeners.length === 1 ? listeners[0]! : callEach(listeners);
  }
}

function ignore(): void {}

function callEach<T>(listeners: readonly Listener<T>[]): Listener<T> {
  return (value) => {
    for (const listener of listeners) listener(value);
  };
}

function subscribeToPort<T>(this: Observable<T>, subscriber: Subscriber<T>): TeardownLogic {
  return this instanceof Port ? this.addSubscriber(subscriber) : undefined;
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
