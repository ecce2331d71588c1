import { InputError } from '../../../kernel/errors';
import { Trace } from '../../../observe/trace';
import { defineElement, type ElementType, type Gauge, type Metric } from '../../../scenario/element';
import { findElement } from '../../../scenario/overrides';
import { param } from '../../../scenario/params';
import { quoted } from '../../../scenario/read-params';
import { isScriptMetric, type ScriptMetric } from '../../../scenario/script-metrics';
import { ScriptRecorder } from '../../../scenario/script-recorder';
import type { Simulation } from '../../../scenario/simulation';
import { formatValue } from '../../../scenario/units';
import { moteAt } from '../../core/addressing';
import { Network } from '../../core/network';
import { bitRateOf } from '../../core/throughput-meter';
import { metricLabel } from '../../core/metric-labels';

const COMMON_GAUGES = ['throughput', 'queue', 'cwnd', 'rtt'];

const topicLevel = (text: string): string => text.replaceAll(/[/+#\p{Cc}]/gu, '_');

/** A name that the script makes up as it runs has no value, and no unit, until its first use. */
function scriptGauge(simulation: Simulation, name: string, mote: number | undefined): Gauge {
  const recorder = simulation.shared(ScriptRecorder);
  const find = (): ScriptMetric | undefined => recorder.metrics().find((each) => each.name === name);
  const fault = recorder.whyNever(name);
  if (fault !== undefined) throw new InputError(`metric: ${fault}`);
  if (mote !== undefined) moteAt(mote, simulation.shared(Network), 'mote');
  return {
    get unit(): string {
      return find()?.unit ?? '';
    },
    read() {
      const metric = find();
      return metric ? recorder.reader(metric, 'whole')(mote) : null;
    },
  };
}

function networkGauge(simulation: Simulation, name: string, mote: number | undefined): Gauge {
  if (isScriptMetric(name)) return scriptGauge(simulation, name, mote);
  const known = simulation.catalogue.metrics;
  const metric = known.find((each) => each.name === name);
  if (!metric && COMMON_GAUGES.includes(name))
    throw new InputError(`node: ${name} is measured on one traffic or link node; give its name`);
  if (!metric)
    throw new InputError(`metric: ${quoted(name)} is not one of ${known.map((each) => each.name).join(', ')}`);
  if (mote !== undefined && !metric.perMote)
    throw new InputError(`mote: ${name} is only measured for the whole network; leave the mote blank`);
  if (mote !== undefined) moteAt(mote, simulation.shared(Network), 'mote');
  return { unit: metric.unit, read: () => metric.read(simulation, mote) };
}

function elementGauge(simulation: Simulation, node: string, name: string): Gauge {
  const gauges = simulation.members.get(findElement(simulation.scenario, node).id)?.element.gauges;
  if (!gauges) throw new InputError(`node: ${quoted(node)} has no measurements of its own; leave the node blank`);
  if (Object.hasOwn(gauges, name)) return gauges[name]!;
  throw new InputError(`metric: ${quoted(node)} has no ${quoted(name)}; it has ${Object.keys(gauges).join(', ')}`);
}

const params = {
  node: param.text({
    label: 'Node',
    help: 'A traffic or link node, to measure that alone.',
    default: '',
    blank: 'the whole network',
    names: 'node',
    pick: 'measured-node',
  }),
  metric: param.text({
    label: 'Metric',
    help: 'Any metric that a run reports, or one of the chosen node, such as its throughput or its queue.',
    default: 'delivery.ratio',
    pick: 'metric',
  }),
  mote: param.optionalNumber({
    label: 'Mote',
    help: 'One address, for the metrics that a single mote has: its energy, its packets and their delivery, its retries and its duty cycle.',
    quantity: 'count',
    blank: 'all',
    pick: 'mote',
    min: '0',
    when: { node: [''] },
  }),
  mode: param.choice({
    label: 'Show',
    help: 'The rate turns a running total, such as energy, into its flow over the last interval.',
    choices: { value: 'The value', rate: 'Its change per second' },
    default: 'value',
  }),
  interval: param.number({
    label: 'Every',
    help: 'The first measurement comes one interval after the start.',
    quantity: 'time',
    default: '10 s',
    min: '1 us',
  }),
};

/** Its form suggests the names of these metrics. */
export const probeElement = (metrics: readonly Metric[]): ElementType<typeof params, {}, 'wsn-probe'> =>
  defineElement({
    type: 'wsn-probe',
    label: 'probe',
    labelledBy: 'metric',
    valueLabels: Object.fromEntries(metrics.map(({ name }) => [name, metricLabel(name)])),
    summary: 'Sends a measurement of the simulation as a msg, at a steady interval of simulated time.',
    params: {
      ...params,
      metric: { ...params.metric, suggestions: [...metrics.map(({ name }) => name), ...COMMON_GAUGES] },
    },
    input: { label: 'measure now', accepts: ['messages'] },
    outputs: [{ label: 'measurements', carries: 'messages' }],
    commands: {},
    create({ node, metric: name, mote, mode, interval }, context) {
      const { simulation, kernel } = context;
      let gauge: Gauge;
      let unit = '';
      const subject = topicLevel(node) || (mote ?? 'network');
      const { samples } = simulation.shared(Trace);
      let before = { time: 0, value: 0 };
      let shown: number | null = null;

      function measure(): void {
        const value = gauge.read();
        const isRate = mode === 'rate' || gauge.isRate;
        const time = kernel.now;
        if (value === null || (isRate && time === before.time)) return;
        // A change in the last digits of a sum is only rounding.
        const change = Math.abs(value - before.value) > 1e-14 * Math.abs(value) ? value - before.value : 0;
        const seconds = time - before.time;
        const payload = gauge.isRate ? bitRateOf(change, seconds) : isRate ? change / seconds : value;
        before = { time, value };
        shown = payload;
        const own = gauge.unit;
        unit = mode === 'value' || gauge.isRate ? own : own === 'J' ? 'W' : `${own}/s`;
        if (samples.observed)
          samples.next({
            id: context.spec.id,
            name: context.spec.name || name,
            unit,
            time,
            value: payload,
            ...(isRate && { interval: seconds }),
          });
        context.emit(0, () => ({
          topic: `wsn/${subject}/${topicLevel(name)}`,
          payload,
          wsn: { time, source: mote, metric: name, unit },
        }));
      }

      const timer = context.timer(() => {
        timer.start(interval);
        measure();
      });
      return {
        link() {
          gauge = node === '' ? networkGauge(simulation, name, mote) : elementGauge(simulation, node, name);
        },
        start() {
          before = { time: 0, value: gauge.read() ?? 0 };
          timer.start(interval);
        },
        receive: measure,
        status: () =>
          shown === null ? { level: 'idle', text: 'no value yet' } : { level: 'ok', text: formatValue(shown, unit) },
      };
    },
  });
