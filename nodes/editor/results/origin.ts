import type { RunSummary } from '../../../lib/results/record';
import { whenText } from '../ui/parts';

export const originText = ({ at, seed, ending }: RunSummary): string =>
  ending === null ? `seed ${seed}` : `${whenText(at)} · seed ${seed}`;
