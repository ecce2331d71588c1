import { config, Subject, type Subscriber, type TeardownLogic } from 'rxjs';
import { Port } from '../kernel/ports';

const notifications = new Subject<() => void>();
notifications.subscribe((notify) => notify());

/**
 * RxJS 7 throws a subscriber's error from a timer, where nothing can catch it. In its synchronous mode the outermost
 * `Subject.next` throws it instead, whatever operators and Subjects lie between. The mode is on for this call only.
 */
function notifySafely(notify: () => void, onThrow: (error: unknown) => void): void {
  const usual = config.useDeprecatedSynchronousErrorHandling;
  config.useDeprecatedSynchronousErrorHandling = true;
  try {
    notifications.next(notify);
  } catch (error) {
    onThrow(error);
  } finally {
    config.useDeprecatedSynchronousErrorHandling = usual;
  }
}

/** The run's promise reports its failure, so a subscriber needs no error callback. */
const sendError = (subscriber: Subscriber<never>, error: Error): void =>
  notifySafely(
    () => subscriber.error(error),
    () => {},
  );

/** A port that a program may subscribe to. It ends with the run, and catches what its subscribers throw. */
export class Stream<T> extends Port<T> {
  onThrow = (error: unknown): void => {
    throw error;
  };

  /** It has had a listener at some time, who may still hold its events. */
  wasObserved = false;

  private readonly subscribers = new Set<Subscriber<T>>();
  private ending: 'completed' | Error | undefined;

  override listen(listener: (value: T) => void): () => void {
    this.wasObserved = true;
    return super.listen(listener);
  }

  override addSubscriber(subscriber: Subscriber<T>): TeardownLogic {
    if (this.ending === 'completed') return subscriber.complete();
    if (this.ending) return sendError(subscriber, this.ending);
    this.subscribers.add(subscriber);
    subscriber.add(() => this.subscribers.delete(subscriber));
    return this.listen((value) => notifySafely(() => subscriber.next(value), this.onThrow));
  }

  complete(): void {
    this.ending ??= 'completed';
    for (const subscriber of this.subscribers) notifySafely(() => subscriber.complete(), this.onThrow);
  }

  error(error: Error): void {
    this.ending = error;
    for (const subscriber of this.subscribers) sendError(subscriber, error);
  }
}
