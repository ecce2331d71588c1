import { asChange, param, type Values } from '../../scenario/params';
import { moteListParam } from '../core/addressing';

const ANGLE = { quantity: 'angle', min: '1 deg', max: '170 deg' } as const;
const SHARE = { quantity: 'ratio', min: '0', max: '1' } as const;
const RATE = { quantity: 'frequency', min: '1e-6 Hz', max: '1000 Hz', plausible: {} } as const;
const PERIOD = { quantity: 'time', min: '10 ms', max: '1 y', advanced: true } as const;
const SIDE = { quantity: 'length', min: '1 m', max: '1e7 m', blank: 'from the motes', advanced: true } as const;
const CURVE = { criticality: ['static', 'dynamic', 'reinforced'] };
const DYNAMIC = { criticality: ['dynamic', 'reinforced'] };
const REINFORCED = { criticality: ['reinforced'] };

// prettier-ignore
const viewParams = {
  depth: param.number({ label: 'Depth of view', help: 'The height of the triangle that a camera sees.', quantity: 'length', default: '25 m', min: '1 cm', max: '100 km' }),
  angle: param.number({ label: 'Angle of view', help: 'Angle from one side of the view to the other.', ...ANGLE, default: '36 deg' }),
  heading: param.optionalNumber({ label: 'Heading', help: 'Anticlockwise from the x axis.', quantity: 'angle', blank: 'at random', min: '-360 deg', max: '360 deg', advanced: true }),
  narrowShare: param.number({ label: 'Narrow cameras', help: 'The chance that a camera has the narrow angle instead. The mixed scenario has 80 %.', ...SHARE, default: '0 %', advanced: true }),
  narrowAngle: param.number({ label: 'Narrow angle', help: 'Angle of view of the narrow cameras.', ...ANGLE, default: '20 deg', advanced: true }),
};

// prettier-ignore
const coverParams = {
  strategy: param.choice({
    label: 'Cover sets by',
    help: 'The inner point that a neighbour must see together with each corner of the triangle.',
    choices: { 'alternate-g': 'Alternate points gp, gv', 'alternate-gbc': 'Alternate points gp, gb, gc', centre: 'Centre of gravity' },
    default: 'alternate-g', advanced: true }),
  withoutApex: param.flag({ label: 'Without point p', help: "A cover set need not see the camera's own place.", default: false, advanced: true }),
  neighbourRadius: param.optionalNumber({ label: 'Neighbours within', help: 'Cameras that are further away are ignored, even if heard.', quantity: 'length', blank: 'all that are heard', min: '0 m', advanced: true }),
  setsMindObstacles: param.flag({ label: 'Sets mind obstacles', help: 'A neighbour does not serve a point that is hidden from it.', default: false, advanced: true }),
  setLimit: param.number({ label: 'Sets kept', help: 'How many cover sets each camera keeps, smallest first.', quantity: 'count', default: '256', min: '1', max: '10000', advanced: true }),
  measureSets: param.flag({ label: 'Measure sets', help: 'Works out how much of the view each cover set covers.', default: true, advanced: true }),
  discovery: param.number({ label: 'Discovery', help: 'Cameras tell their positions at random times within this, and then build their sets.', ...PERIOD, default: '4 s' }),
  announcements: param.number({ label: 'Announcements', help: 'How often each tells its position in that time. More make up for collisions.', quantity: 'count', default: '1', min: '1', max: '100', advanced: true }),
  scheduling: param.choice({
    label: 'Sleep',
    help: 'A camera may stop capturing while all members of one of its cover sets are active. Its radio stays on.',
    choices: { rounds: 'Decide every round', protective: 'Every round, unless relied on', once: 'Decide once', off: 'Never' },
    default: 'rounds',
  }),
  round: param.number({ label: 'Round', help: 'Each camera decides once in this time, at a moment of its own.', ...PERIOD, default: '5 s' }),
  heartbeat: param.flag({ label: 'Heartbeat', help: 'Repeats the activity message every round. A neighbour that is silent for three rounds counts as dead.', default: false, advanced: true }),
};

// prettier-ignore
const rateParams = {
  criticality: param.choice({
    label: 'Criticality',
    help: 'With the number of cover sets it gives the capture rate. A dynamic one rests low, and rises on a detection or an alert.',
    choices: { static: 'Static', dynamic: 'Dynamic', reinforced: 'Dynamic, with reinforcement', none: 'None: a fixed rate' },
    default: 'static',
  }),
  criticalityLevel: param.number({ label: 'Level', help: 'Criticality level, from 0 to 1. A dynamic one rises to this at most.', ...SHARE, default: '0.4', when: CURVE }),
  restLevel: param.number({ label: 'Level at rest', help: 'Criticality level while nothing is seen.', ...SHARE, default: '0.1', when: DYNAMIC }),
  alertPeriod: param.number({ label: 'Alert period', help: 'Time from the last detection or alert until a camera is at rest again.', quantity: 'time', default: '5 s', min: '0 s', when: DYNAMIC, advanced: true }),
  alertedLevel: param.number({ label: 'Level when alerted', help: 'Criticality level after the first alert. Every two more add 0.1.', ...SHARE, default: '0.6', when: REINFORCED, advanced: true }),
  deafPeriod: param.number({ label: 'Deaf period', help: 'The least time between two alerts of one camera.', quantity: 'time', default: '2 s', min: '0 s', when: REINFORCED, advanced: true }),
  minCaptureRate: param.number({ label: 'Least rate', help: 'Least capture rate, in frames a second. With no criticality, every camera has this rate.', ...RATE, default: '0.01 Hz', advanced: true }),
  maxCaptureRate: param.number({ label: 'Highest rate', help: 'Capture rate at the end of the curve.', ...RATE, default: '6 Hz', when: CURVE, advanced: true }),
  maxCoverSets: param.number({ label: 'Most cover sets', help: 'The count at which a camera reaches the highest rate.', quantity: 'count', default: '12', min: '1', max: '10000', when: CURVE, advanced: true }),
  coverCount: param.choice({
    label: 'Covers counted',
    help: 'What goes into the curve, from the sets that have no dead member.',
    choices: { 'plus-one': 'The sets, and the camera itself', sets: 'The sets, but at least 1', double: 'Twice the sets' },
    default: 'plus-one',
    when: CURVE,
    advanced: true,
  }),
  frameEnergy: param.number({ label: 'Energy per frame', help: "Taken from the mote's battery.", quantity: 'energy', default: '1 J', min: '0 J', max: '1e6 J' }),
};

/** These hold for all the cameras of a simulation. */
// prettier-ignore
export const cameraNetworkParams = {
  stopWhen: param.choice({
    label: 'End the run',
    help: 'Checked whenever statistics are taken.',
    choices: { exhausted: 'When too few cameras are left', built: 'Once cover sets are built', never: 'Only at its duration' },
    default: 'exhausted', advanced: true }),
  stopBelow: param.number({ label: 'Too few', help: 'The share of active cameras at which the run ends, once one has died.', ...SHARE, default: '0 %', when: { stopWhen: ['exhausted'] }, advanced: true }),
  statisticsInterval: param.number({ label: 'Statistics every', help: 'Coverage and active cameras, for the charts and the result files.', ...PERIOD, default: '10 s' }),
  samplePoints: param.number({ label: 'Sample points', help: 'Number of points at which the coverage of the field is measured.', quantity: 'count', default: '50000', min: '100', max: '1e6', advanced: true }),
  fieldWidth: param.optionalNumber({ label: 'Field width', help: 'The field to be watched then runs from x = 0 to this.', ...SIDE }),
  fieldHeight: param.optionalNumber({ label: 'Field height', help: 'The field to be watched then runs from y = 0 to this.', ...SIDE }),
};

export const cameraParams = {
  ...viewParams,
  ...coverParams,
  ...rateParams,
  ...cameraNetworkParams,
  results: param.text({
    label: 'Result files',
    help: 'Writes NAME.sca and NAME.vec, as OMNeT++ does. Existing ones are kept, and the new ones numbered.',
    default: '',
    blank: 'none',
    file: true,
    advanced: true,
    writes: 'file',
  }),
};

export type CameraConfig = Values<typeof cameraParams>;

export const cameraCommands = {
  set: {
    help: 'Changes what the capture rate follows from.',
    params: {
      mote: moteListParam,
      criticalityLevel: asChange(rateParams.criticalityLevel),
      alertPeriod: asChange(rateParams.alertPeriod),
      minCaptureRate: asChange(rateParams.minCaptureRate),
      maxCoverSets: asChange(rateParams.maxCoverSets),
    },
  },
  alert: { help: 'Acts as an alert from a neighbour does.', params: { mote: moteListParam } },
};
