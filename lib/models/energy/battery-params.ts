import { param, variantChoice } from '../../scenario/params';
import { tableParams, timeParams } from '../../scenario/table-params';
import { cells } from './cells';

const SHARE = { quantity: 'ratio', min: '0 %', max: '100 %' } as const;
const POWER = { quantity: 'power', min: '0 W', max: '1e6 W', plausible: { max: '19 W' } } as const;
const KINETIC = { when: { model: ['kinetic'] }, advanced: true } as const;
const SOLAR = { when: { harvest: ['solar'] } } as const;
const FILE = { when: { harvest: ['file'] } } as const;

export const batteryParams = {
  cell: variantChoice(cells, { label: 'Cell', help: 'Fills in every figure that is left blank.' }),
  charge: param.number({ label: 'Charge', help: 'How full it starts.', ...SHARE, default: '100 %', advanced: true }),
  advancedShare: param.number({
    label: 'Advanced motes',
    help: "This share of the motes has a larger battery (SEP's m). The seed chooses them, and no sink is among them.",
    ...SHARE,
    default: '0 %',
    advanced: true,
  }),
  extraEnergy: param.number({
    label: 'Extra energy',
    help: "What an advanced mote has beyond the capacity, as a share of it (SEP's α). At 100 % it has twice as much.",
    quantity: 'ratio',
    default: '100 %',
    min: '0 %',
    max: '100000 %',
    ignoredWhen: [{ advancedShare: ['0'] }],
    advanced: true,
  }),
  spread: param.number({
    label: 'Spread',
    help: "Each mote's capacity is larger or smaller by up to this share, uniformly at random.",
    ...SHARE,
    default: '0 %',
    advanced: true,
  }),
  model: param.choice({
    label: 'Discharge',
    help: 'In the kinetic model a heavy load puts charge out of reach, and a rest brings it back.',
    choices: { linear: 'The same at any rate', kinetic: 'Kinetic (KiBaM)' },
    default: 'linear',
    advanced: true,
  }),
  availableShare: param.number({
    label: 'Available share',
    help: 'What a very heavy load gets of the capacity (c). The default is assumed.',
    ...SHARE,
    min: '1 %',
    default: '50 %',
    ...KINETIC,
  }),
  recoveryTime: param.number({
    label: 'Recovery time',
    help: 'The time constant with which charge comes back (1/k′). The default is assumed.',
    quantity: 'time',
    default: '1 h',
    min: '1 ms',
    ...KINETIC,
  }),
  harvest: param.choice({
    label: 'Harvest',
    help: 'What recharges it.',
    choices: { none: 'Nothing', solar: 'The sun', file: 'Power from a file', steady: 'A steady source' },
    default: 'none',
  }),
  power: param.number({
    label: 'Power',
    help: 'What reaches the battery, after all losses; for the sun, at noon on a clear day.',
    ...POWER,
    default: '100 mW',
    when: { harvest: ['solar', 'steady'] },
  }),
  daylight: param.number({
    label: 'Daylight',
    help: 'Time from sunrise to sunset.',
    quantity: 'time',
    default: '12 h',
    min: '1 min',
    max: '24 h',
    ...SOLAR,
  }),
  clouds: param.number({
    label: 'Clouds',
    help: 'Each day loses a random share of its sun, up to this. All motes have the same weather.',
    ...SHARE,
    default: '0 %',
    ...SOLAR,
  }),
  startHour: param.number({
    label: 'Time of day',
    help: 'Time after midnight at which the run starts.',
    quantity: 'time',
    default: '0 h',
    min: '0 h',
    max: '24 h',
    plausible: { min: '1 min', meant: 'h' },
    advanced: true,
    ...SOLAR,
  }),
  file: param.text({
    label: 'Harvest file',
    help: 'A table of power or irradiance. Its first row is time 0, and each row holds until the next.',
    default: '',
    file: true,
    ...FILE,
    reads: 'table',
  }),
  ...tableParams('file', 'time=1,value=4'),
  ...timeParams('file'),
  scale: param.number({
    label: 'Power per unit',
    help: "What a value of 1 brings. For irradiance in W/m², the panel's area in m² times its efficiency.",
    ...POWER,
    default: '1 W',
    ...FILE,
  }),
  interval: param.number({
    label: 'Row every',
    help: 'For a file without times.',
    quantity: 'time',
    default: '1 h',
    min: '1 ms',
    advanced: true,
    ...FILE,
  }),
  repeats: param.flag({
    label: 'Repeat',
    help: 'Starts the file again at its end.',
    default: true,
    ...FILE,
    advanced: true,
  }),
  restartAt: param.optionalNumber({
    label: 'Restart at',
    advanced: true,
    help: 'A mote that ran flat starts again once this share of the capacity is available.',
    ...SHARE,
    min: '0.1 %',
    blank: 'never',
    ignoredWhen: [{ harvest: ['none'], model: ['linear'] }],
  }),
};
