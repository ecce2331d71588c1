import type { Random } from '../../../kernel/random';
import type { Mote } from '../../core/mote';
import { BaseApplication, type AppHost } from './base-application';

/** An application that samples at a fixed interval, from a random time within the first. */
export abstract class SamplingApplication<
  Config extends { readonly interval: number },
> extends BaseApplication<Config> {
  private readonly phases: Random;
  private readonly sampling = this.timer(() => {
    this.sampling.start(this.jittered(this.config.interval));
    this.sample();
  });

  constructor(mote: Mote, host: AppHost, config: Config, stream: string) {
    super(mote, host, config);
    this.phases = mote.random(stream);
  }

  start(): void {
    this.sampling.start(this.phases.uniform(0, this.config.interval));
  }

  protected abstract sample(): void;
}
