export { readPositions } from './positions/positions';
export { readReadings } from './readings/readings';
