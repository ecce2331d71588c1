export { readLabel } from '../report/labels';
export { readMetricNames } from '../report/reported-metrics';
export { readVariation } from './grid';
export { parsePrecision } from './precision';
