import type { Status } from '../../../scenario/element';
import { NOTICEABLY_LATE, type Progress } from '../../../scenario/run-controls';
import { formatValue } from '../../../scenario/units';

export function progressStatus({ state, time, duration, factor, speed, lateness, waitingFor }: Progress): Status {
  const clock = `${formatValue(time, 's')}${duration ? ` (${Math.floor((100 * time) / duration)} %)` : ''}`;
  if (state === 'building') return { level: 'busy', text: 'building' };
  if (state === 'failed') return { level: 'error', text: 'stopped by an error' };
  if (state !== 'running') return { level: 'idle', text: `${state} at ${clock}` };
  if (waitingFor !== null) return { level: 'warning', text: `${clock}, waiting for ${waitingFor}` };
  if (lateness && lateness.now > NOTICEABLY_LATE)
    return { level: 'warning', text: `${clock}, ${formatValue(lateness.now, 's', 2)} late` };
  return {
    level: 'ok',
    text: `${clock}, ${factor === null ? `full speed ×${formatValue(speed, '', 2)}` : `×${factor}`}`,
  };
}
