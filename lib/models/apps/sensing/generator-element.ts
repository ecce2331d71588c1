import { InputError } from '../../../kernel/errors';
import { counted } from '../../../observe/counted';
import { createVariant, defineElement, type Message } from '../../../scenario/element';
import { param, variantChoice } from '../../../scenario/params';
import { readValues } from '../../../scenario/read-params';
import { tableParams, timeParams } from '../../../scenario/table-params';
import { formatValue } from '../../../scenario/units';
import { checkMotes, moteListParam, selectMotes } from '../../core/addressing';
import { PartTemplate } from '../../core/layers';
import type { Mote } from '../../core/mote';
import { PhysicalProcess } from '../../world/process/physical-process';
import { checkInterference, interferenceParams, createFaultModel } from './interference';
import { kindParam } from './readings';
import { Replay } from '../../world/process/replay';
import { Reporter } from './reporter';
import { MODES } from './reporting-params';
import { periodicSampler, replaySampler } from './samplers';
import { signals } from './signals';
import { MoteSensor } from './sensor';

const CONTINUOUS_INTERVAL = 0.01;
const SAMPLED = { model: signals.map(({ name }) => name).filter((name) => name !== 'messages') };

const LEVEL = { quantity: 'number', min: '-1e15', max: '1e15' } as const;

const readingMessage = {
  params: {
    mote: moteListParam,
    payload: param.optionalNumber({ label: 'Value', help: 'The reading.', quantity: 'number', blank: '' }),
  },
};

export const sampleIntervalOf = ({ sensing, interval }: { sensing: keyof typeof MODES; interval: number }): number =>
  sensing === 'continuous' || sensing === 'event-driven' ? CONTINUOUS_INTERVAL : interval;

export const generatorElement = defineElement({
  type: 'wsn-generator',
  label: 'data generator',
  labelledBy: 'model',
  summary: 'Gives each mote it is wired to a sensor, with made-up or recorded readings.',
  params: {
    file: param.text({
      label: 'Readings file',
      help: 'A table of recorded readings, as CSV or .xlsx, to replay in place of a model. Its earliest row is time 0.',
      default: '',
      blank: 'none',
      file: true,
      shownLast: true,
      reads: 'table',
    }),
    ...tableParams('file', 'time=1,node=2,value=7, or value=2-4 if each mote has a column'),
    ...timeParams('file'),
    model: variantChoice(signals, { label: 'Model', help: 'Where the values come from.', when: { file: [''] } }),
    sensing: param.choice({
      label: 'Sensing',
      help: 'Continuous and event-driven take a sample every 10 ms. On demand samples only for a request or an application. A file with times sets its own pace.',
      choices: MODES,
      default: 'programmed',
      when: SAMPLED,
      advanced: true,
    }),
    interval: param.number({
      label: 'Sample every',
      help: 'The first sample comes one interval after the start; sooner on staggered motes that report continuously.',
      quantity: 'time',
      default: '5 s',
      min: '1 ms',
      when: { ...SAMPLED, sensing: ['programmed'] },
    }),
    kind: {
      ...kindParam(
        'What the readings are called: the last part of msg.topic. It also picks the column or the rows of a file.',
        'as the model',
      ),
      advancedWhen: [{ file: [''] }],
    },
    threshold: param.optionalNumber({
      label: 'Event threshold',
      help: 'A reading at or over it is an event. A node with event-driven reporting sends only those.',
      ...LEVEL,
      blank: 'no events',
      advanced: true,
    }),
    priority: param.number({
      label: 'Priority',
      help: "Readings with a higher one go in a report of their own, which is sent first and passes others in a MAC's queue.",
      quantity: 'count',
      default: '0',
      min: '0',
      max: '255',
      advanced: true,
    }),
    roundTo: param.optionalNumber({
      label: 'Round to',
      help: 'Each reading becomes the nearest multiple of this resolution, such as 0.1.',
      ...LEVEL,
      min: '1e-15',
      blank: 'not rounded',
      advanced: true,
    }),
    ...interferenceParams,
  },
  variants: { selector: 'model', list: signals },
  input: { label: 'values, or a process', accepts: ['messages', 'field'] },
  outputs: [{ label: 'to a node', carries: 'part' }],
  commands: {
    set: {
      help: 'Changes the mean of the readings, or the event threshold, from now on.',
      params: {
        mote: moteListParam,
        mean: param.optionalNumber({ label: 'Mean', help: 'The new mean.', ...LEVEL, blank: 'unchanged' }),
        threshold: param.optionalNumber({
          label: 'Threshold',
          help: 'The new threshold.',
          ...LEVEL,
          blank: 'unchanged',
        }),
      },
    },
  },
  async create(values, context) {
    checkInterference(values);
    const signal = createVariant(signals, values.model, values, context);
    const kind = values.kind || signal.kind;
    const interval = sampleIntervalOf(values);
    const table = values.file === '' ? undefined : await context.inputs.readings(values.file, { ...values, kind });
    const replay = table && new Replay(table, context);
    const motes: Mote[] = [];
    const sensors = new Map<Mote, MoteSensor>();
    const tally = { count: 0, last: 0, highest: -Infinity };
    const { threshold, priority, roundTo = 0 } = values;
    const design = { kind, level: replay ? undefined : signal.level, threshold, priority, roundTo, tally };

    function fit(mote: Mote): void {
      const reporter = Reporter.of(mote);
      const sample = signal.sampler?.(mote.random(`sensing ${reporter.sensors.length}`), mote);
      const sensor = new MoteSensor(mote, reporter, design, replay ? undefined : sample);
      reporter.sensors.push(sensor);
      motes.push(mote);
      sensors.set(mote, sensor);
      if (values.sensing === 'on-request' && !replay) return;
      reporter.samplesOnItsOwn = true;
      if (replay) reporter.addSampler(replaySampler(sensor, context.owner, interval, replay.seriesOf(mote)));
      else if (sample) reporter.addSampler(periodicSampler(sensor, context.owner, interval, sample));
    }

    function interfere(mote: Mote): void {
      const sensor = sensors.get(mote)!;
      const random = mote.random(`interference ${Reporter.of(mote).sensors.indexOf(sensor)}`);
      sensor.faultModel = createFaultModel(values, random);
    }

    function checkChange({ mean, threshold: limit }: { readonly mean?: unknown; readonly threshold?: unknown }): void {
      if (mean === undefined && limit === undefined) throw new InputError('set: give a mean or a threshold');
      if (mean !== undefined && !design.level) throw new InputError('set: these readings have no mean to change');
    }

    function receive(message: Message): void {
      if (replay || signal.sampler)
        throw new InputError('it takes values from msgs only when its model is Incoming msgs');
      const given = Buffer.isBuffer(message.payload) ? message.payload.toString() : message.payload;
      const { mote, payload } = readValues(readingMessage, { ...message, payload: given });
      if (payload === undefined) throw new InputError('msg.payload must be a number');
      for (const each of selectMotes(motes, mote))
        if (each.state === 'awake' && Reporter.of(each).isRunning) sensors.get(each)!.take(payload);
    }

    return {
      offers: [new PartTemplate(fit)],
      diagnose(hasEnded) {
        if (!hasEnded || threshold === undefined || tally.count === 0 || tally.highest >= threshold) return [];
        if (motes.some((mote) => mote.counts.sent > 0 || Reporter.of(mote).config.reporting !== 'event-driven'))
          return [];
        const text = `nothing was sent: the highest of ${counted(tally.count, 'reading')} was ${formatValue(tally.highest, '')}, and event-driven motes send only those from ${formatValue(threshold, '')}; lower threshold`;
        return [{ code: 'no-traffic', text }];
      },
      start() {
        if (values.interference) selectMotes(motes, values.faultyMotes).forEach(interfere);
        if (threshold === undefined && motes.some((mote) => Reporter.of(mote).config.reporting === 'event-driven'))
          context.warn(
            'none of its readings is an event, so event-driven motes send none: set its event threshold',
            'no-traffic',
          );
        if (values.model !== 'process' && context.upstream(PhysicalProcess).length > 0)
          context.warn('it ignores the wsn-process wired into it: set its model to Physical process', 'not-wired');
        for (const { text, code } of replay?.summary().notes ?? []) context.warn(text, code);
      },
      receive,
      checkCommand(_name, args) {
        checkChange(args);
        checkMotes(motes, args);
      },
      commands: {
        set({ mote, mean, threshold: limit }) {
          checkChange({ mean, threshold: limit });
          for (const each of selectMotes(motes, mote)) {
            const sensor = sensors.get(each)!;
            sensor.mean = mean ?? sensor.mean;
            sensor.threshold = limit ?? sensor.threshold;
          }
        },
      },
      status() {
        const { count, last } = tally;
        if (count === 0) return { level: 'idle', text: motes.length > 0 ? 'no readings yet' : 'not wired to a node' };
        return { level: 'ok', text: `${counted(count, 'reading')}, last ${formatValue(last, '')}` };
      },
      describe: () => (replay ? [replay.describe()] : []),
      table: () => replay?.summary(),
    };
  },
});
