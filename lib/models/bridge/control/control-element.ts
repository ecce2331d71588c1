import { defineElement, type Handlers } from '../../../scenario/element';
import { param } from '../../../scenario/params';
import type { RunControls } from '../../../scenario/run-controls';
import { simElement } from '../../../scenario/settings';
import { progressStatus } from './progress-status';

const commands = {
  start: { help: 'Starts or resumes the run. One that has ended starts again from time 0.', params: {} },
  pause: { help: 'Holds the clock.', params: {} },
  toggle: { help: 'Pauses a running simulation, and starts any other. The button on the node does this.', params: {} },
  step: {
    help: 'Runs on a little, and pauses.',
    params: {
      duration: param.optionalNumber({
        label: 'Duration',
        help: 'Simulated time to run.',
        quantity: 'time',
        blank: 'to the next event',
        min: '0 s',
      }),
    },
  },
  stop: { help: 'Ends the run now, and sends its results.', params: {} },
  reset: {
    help: 'Goes back to time 0, and reads the input files again.',
    params: {
      seed: param.optionalNumber({ ...simElement.params.seed, help: 'For this and later runs.', blank: 'unchanged' }),
    },
  },
  speed: {
    help: 'Changes the pace.',
    params: { factor: param.optionalNumber({ ...simElement.params.factor, when: {}, blank: 'full speed' }) },
  },
};

function steer(run: RunControls): Handlers<typeof commands> {
  return {
    start: () => run.start(),
    pause: () => run.pause(),
    toggle: () => (run.progress().state === 'running' ? run.pause() : run.start()),
    step: ({ duration }) => run.step(duration),
    stop: () => run.stop(),
    reset: ({ seed }) => run.reset(seed),
    speed: ({ factor }) => run.setSpeed(factor),
  };
}

export const controlElement = defineElement({
  type: 'wsn-control',
  label: 'control',
  summary: 'Starts, pauses, steps and resets a simulation, and reports its progress and results.',
  params: {},
  input: { label: 'commands', accepts: ['messages'] },
  outputs: [
    { label: 'progress', carries: 'messages', outsideOnly: true },
    { label: 'results', carries: 'messages', outsideOnly: true },
  ],
  commands,
  steer,
  create(_values, context) {
    const { run } = context;
    context.connect(run.reports, (payload) =>
      context.emit(0, () => ({ topic: 'wsn/sim/progress', payload, wsn: { time: payload.time } })),
    );
    context.connect(run.results, (payload) =>
      context.emit(1, () => ({ topic: 'wsn/sim/results', payload, wsn: { time: payload.simulatedTime } })),
    );
    return { commands: steer(run), status: () => progressStatus(run.progress()) };
  },
});
