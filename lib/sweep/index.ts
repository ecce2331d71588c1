export { readMetricNames } from '../report/reported-metrics';
export { readVariation } from './grid';
export { parsePrecision } from './precision';
export { resultData } from './result-data';
export { progressText, runSweep } from './sweep';
export { Threads } from './threads';
