export { readMetricNames } from '../report/metric-summary';
export { readVariation } from './grid';
export { parsePrecision } from './precision';
export { resultData } from './result-data';
export { progressText, runSweep } from './sweep';
export { Threads } from './threads';
