/** Adds up the time for which a mote has lived, and for which its radios were on: receiving, sending or switching to either. */
export class DutyCycle {
  private radios = 0;
  private radiosOn = 0;
  private isAlive = true;
  /** These hold up to `since`. */
  private onTime = 0;
  private livingTime = 0;
  private since = 0;

  get hasRadio(): boolean {
    return this.radios > 0;
  }

  /** Since when a radio has been on without a break, at the latest; Infinity if none is on. */
  get onSince(): number {
    return this.radiosOn > 0 ? this.since : Infinity;
  }

  addRadio(): void {
    this.radios++;
  }

  noteRadio(isOn: boolean, now: number): void {
    this.addUp(now);
    this.radiosOn += isOn ? 1 : -1;
  }

  noteLife(isAlive: boolean, now: number): void {
    this.addUp(now);
    this.isAlive = isAlive;
  }

  /** The mean of its radios. */
  onTimeAt(now: number): number {
    return this.onTime + (this.radiosOn > 0 ? ((now - this.since) * this.radiosOn) / this.radios : 0);
  }

  livingTimeAt(now: number): number {
    return this.livingTime + (this.isAlive ? now - this.since : 0);
  }

  private addUp(now: number): void {
    this.onTime = this.onTimeAt(now);
    this.livingTime = this.livingTimeAt(now);
    this.since = now;
  }
}
