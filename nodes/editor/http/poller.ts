/** Asks the host again and again, one request at a time. */
export class Poller {
  /** Something has changed since the poll that is under way began, so the next one follows at once. */
  isHurried = false;

  private isActive = false;
  private isBusy = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** `poll` shows its own failures, and gives the time until the next one in ms. */
  constructor(private readonly poll: () => Promise<number>) {}

  setActive(isActive: boolean): void {
    this.isActive = isActive;
    this.hurry();
  }

  /** After something that the user did, the answer should not wait for the next poll. */
  hurry(): void {
    clearTimeout(this.timer);
    this.isHurried = this.isBusy;
    if (this.isActive && !this.isBusy) void this.cycle();
  }

  private async cycle(): Promise<void> {
    this.isBusy = true;
    const wait = await this.poll().finally(() => (this.isBusy = false));
    if (this.isActive) this.timer = setTimeout(() => this.hurry(), this.isHurried ? 0 : wait);
  }
}
