import { defineVariant } from '../../scenario/element';
import { param, type Values } from '../../scenario/params';
import type { Radio } from '../core/radio';
import { Mac, type MacFactory, type MacGroup } from './mac/mac';
import { linkParams, maxFrameParam, optionalOverheadParam, sleepsParam } from './mac/params';

const bypassParams = {
  ...linkParams('plain'),
  overhead: optionalOverheadParam,
  maxFrame: maxFrameParam,
  transitions: param.flag({
    label: 'Radio transitions',
    help: "Frames wait in the radio's buffer, and each change between RX and TX takes its time and energy.",
    default: false,
    advanced: true,
  }),
  sleeps: { ...sleepsParam, when: { ...sleepsParam.when, transitions: ['false'] } },
};

class BypassMac extends Mac {
  constructor(
    radio: Radio,
    group: MacGroup,
    private readonly config: Values<typeof bypassParams>,
  ) {
    super(radio, group, config, config.transitions ? 'timed' : 'instant');
  }

  protected serveQueue(): void {
    const { queue } = this;
    if (this.config.transitions) {
      while (queue.first) {
        this.transmit(queue.first);
        this.dequeue();
      }
    } else if (!queue.first) this.sleepIfIdle();
    else {
      const turnaround = this.wakeRadio();
      if (this.radio.state === 'rx') this.transmit(queue.first, { turnaround });
    }
  }

  protected override onSent(): void {
    if (this.config.transitions) return;
    this.dequeue();
    this.serveQueue();
  }
}

export const bypass = defineVariant({
  name: 'bypass',
  label: 'Bypass',
  help: 'Sends at once: no carrier sense, no acknowledgement and no limit on size.',
  params: bypassParams,
  create:
    (config): MacFactory =>
    (radio, group) =>
      new BypassMac(radio, group, config),
});
