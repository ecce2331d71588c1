import { param } from '../../../scenario/params';

/** Sensing and reporting have the same four modes. */
export const MODES = {
  programmed: 'Programmed',
  continuous: 'Continuous',
  'on-request': 'On demand',
  'event-driven': 'Event-driven',
};

export const reportingParams = {
  reporting: param.choice({
    label: 'Reporting',
    help: "When readings are sent: together at each interval, each at once, only on request, or on reaching the generator's threshold.",
    choices: MODES,
    default: 'programmed',
    advanced: true,
  }),
  reportInterval: param.number({
    label: 'Report every',
    help: 'Nothing is sent while the buffer is empty.',
    quantity: 'time',
    default: '20 s',
    min: '1 ms',
    when: { reporting: ['programmed'] },
    advancedWhen: [{ role: ['sink', 'router'] }],
  }),
  reportJitter: param.number({
    label: 'Report jitter',
    help: 'Each periodic report is late by up to this share of its interval, at random. The gaps of test traffic over a radio vary by as much. The mean rate stays. The 10 % of new nodes is assumed.',
    quantity: 'ratio',
    default: '0 %',
    since: { 2: '10 %' },
    min: '0 %',
    max: '90 %',
    advanced: true,
  }),
  stagger: param.flag({
    label: 'Stagger the motes',
    help: 'Each mote shortens its first interval at random, so that they do not all send at one instant.',
    default: true,
    advanced: true,
  }),
  autostart: param.flag({
    label: 'Sense from the start',
    help: 'Otherwise sensing and reporting wait for the command start.',
    default: true,
    advanced: true,
  }),
  reportSize: param.optionalNumber({
    label: 'Report size',
    help: 'Size of one report, before the size per reading is added.',
    quantity: 'size',
    blank: '32 B; 64 B from a cluster head',
    min: '1 B',
    max: '65535 B',
    advanced: true,
  }),
  readingSize: param.number({
    label: 'Size per reading',
    help: 'What each reading adds to its report. At 0 a report has one size, however many it carries.',
    quantity: 'size',
    default: '0 B',
    min: '0 B',
    max: '1000 B',
    advanced: true,
  }),
  readingsPerReport: param.optionalNumber({
    label: 'Readings per report',
    help: 'More than this many go in several reports, so that each fits a frame.',
    quantity: 'count',
    blank: 'any number',
    min: '1',
    advanced: true,
  }),
  bufferSize: param.number({
    label: 'Buffer',
    help: 'Readings kept between reports. When it is full, the oldest gives way.',
    quantity: 'count',
    default: '100',
    min: '1',
    max: '100000',
    advanced: true,
    unit: 'readings',
  }),
};
