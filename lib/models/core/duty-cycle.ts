/** The share of a mote's living time for which its radios are on: receiving, sending or switching to either. */
export class DutyCycle {
  private radios = 0;
  private radiosOn = 0;
  /** The times at which a radio went off, less those at which one came on. */
  private onTime = 0;
  private isDead = false;
  /** The times of its restarts, less those of its deaths. */
  private deadTime = 0;

  addRadio(): void {
    this.radios++;
  }

  noteRadio(isOn: boolean, time: number): void {
    this.radiosOn += isOn ? 1 : -1;
    this.onTime += isOn ? -time : time;
  }

  noteLife(isAlive: boolean, time: number): void {
    this.isDead = !isAlive;
    this.deadTime += isAlive ? time : -time;
  }

  /** In %, as the mean of its radios. Null if it has none, or has not lived. */
  at(time: number): number | null {
    const lived = time - (this.deadTime + (this.isDead ? time : 0));
    if (this.radios === 0 || lived <= 0) return null;
    return 100 * Math.min(1, (this.onTime + this.radiosOn * time) / this.radios / lived);
  }
}
