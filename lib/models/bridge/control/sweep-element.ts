import { defineElement } from '../../../scenario/element';
import { param } from '../../../scenario/params';

const runs = { quantity: 'count', min: '1', max: '100000' } as const;
const nothing = (): void => {};

/** Its host makes the runs, apart from the simulation on the canvas. Within a run it does nothing. */
export const sweepElement = defineElement({
  type: 'wsn-sweep',
  label: 'sweep',
  summary: 'Runs the simulation over parameter values and seeds, and gives means with confidence intervals.',
  params: {
    vary: param.rows({
      label: 'Vary',
      help: 'Every combination of these values is a point.',
      columns: {
        parameter: param.text({
          label: 'Parameter',
          help: "A node's name, a dot and one of its parameters.",
          default: '',
          blank: 'sensors.count',
          pick: 'parameter',
        }),
        values: param.text({
          label: 'Values',
          help: 'A list, or a range with its step.',
          default: '',
          blank: '10,20,50 or 10..50:10',
          pick: 'values',
        }),
      },
    }),
    flows: param.text({
      label: 'Compare with',
      help: 'The simulations of other tabs, which are run on the same seeds. Each is varied in the nodes of those names that it has.',
      default: '',
      blank: 'no other tab',
      pick: 'simulations',
    }),
    runs: param.number({
      label: 'Runs',
      help: 'At each point, with the same seeds. With a precision, the fewest.',
      default: '10',
      ...runs,
    }),
    out: param.text({
      label: 'Folder',
      help: 'For the tables, the plots and report.html. The same sweep is resumed there; another goes into a numbered folder within it.',
      default: '',
      blank: 'kept by Node-RED',
      writes: 'folder',
    }),
    metrics: param.text({
      label: 'Metrics',
      help: 'Those of the table and the plots. The CSV files always have all.',
      default: '',
      blank: 'the usual ones',
      pick: 'metrics',
    }),
    baseline: param.text({
      label: 'Baseline',
      help: 'The varied value that the others are compared with, on the same seeds.',
      default: '',
      blank: 'the first',
      pick: 'baseline',
    }),
    precision: param.text({
      label: 'Precision',
      help: "Adds runs until a metric's 95 % interval is this narrow at every point: a share of its mean such as 5 %, or a width such as 2 ms.",
      default: '',
      blank: 'fixed runs',
      pick: 'precision',
      advanced: true,
    }),
    precisionOf: param.choice({
      label: 'Precision of',
      help: "Whose interval must be that narrow. For a difference, a share is one of the baseline's mean.",
      choices: { mean: 'The mean', difference: 'The difference from the baseline' },
      default: 'mean',
      needs: 'precision',
      advanced: true,
    }),
    maxRuns: param.number({
      label: 'Most runs',
      help: 'Where it gives up on the precision.',
      default: '1000',
      ...runs,
      needs: 'precision',
      advanced: true,
    }),
    figureWidth: param.optionalNumber({
      label: 'Figure width',
      help: 'Of each figure, with its legend. The text keeps its size. Two columns of a paper are about 180 mm.',
      quantity: 'length',
      blank: '85 mm, one column',
      min: '55 mm',
      max: '400 mm',
      advanced: true,
    }),
    labels: param.rows({
      label: 'Labels',
      help: 'Your own words for the legends, the axes and the tables.',
      columns: {
        name: param.text({
          label: 'For',
          help: 'A tab, a varied parameter or value, a metric or the title of an axis, as the report shows it.',
          default: '',
          blank: 'Motes alive',
        }),
        text: param.text({ label: 'Write', help: 'What stands in its place.', default: '', blank: 'Alive nodes' }),
      },
      advanced: true,
    }),
    jobs: param.optionalNumber({
      label: 'Jobs',
      help: 'Runs at a time, each in a thread.',
      quantity: 'count',
      blank: 'all cores but one',
      min: '1',
      max: '256',
      advanced: true,
    }),
  },
  input: { label: 'commands', accepts: ['messages'] },
  outputs: [
    { label: 'progress', carries: 'messages', outsideOnly: true },
    { label: 'results', carries: 'messages', outsideOnly: true },
  ],
  commands: {
    start: { help: 'Starts the sweep, or resumes it where its runs are kept.', params: {} },
    restart: { help: 'Makes all the runs anew. The earlier results are kept.', params: {} },
    cancel: { help: 'Stops it, and gives the results so far.', params: {} },
    toggle: {
      help: 'Cancels a running sweep, and otherwise starts one. The button on the node does this.',
      params: {},
    },
  },
  create: () => ({ commands: { start: nothing, restart: nothing, cancel: nothing, toggle: nothing } }),
});
