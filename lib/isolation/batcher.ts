/** Larger batches would hold up the event loop of the side that takes them. */
const MAX_BATCH = 256;

/** Gathers the messages of one turn of the event loop, since each crossing to another thread costs a system call. */
export class Batcher<Message> {
  private readonly waiting: Message[] = [];
  private immediate: NodeJS.Immediate | undefined;

  constructor(private readonly send: (batch: Message[]) => void) {}

  add(message: Message): void {
    if (this.waiting.push(message) >= MAX_BATCH) this.flush();
    else this.immediate ??= setImmediate(() => this.flush());
  }

  flush(): void {
    clearImmediate(this.immediate);
    this.immediate = undefined;
    if (this.waiting.length > 0) this.send(this.waiting.splice(0));
  }
}
