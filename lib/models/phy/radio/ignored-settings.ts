import type { ElementContext } from '../../../scenario/element';
import { changedParams } from '../../../scenario/setting-findings';
import type { ChannelModel } from '../propagation/propagation';
import { radioElement } from './radio-element';
import type { RadioSpec } from './radio-spec';

type Advice = Readonly<Record<string, string>>;

const SIDE_EFFECTS: Advice = {
  outputPower: 'changes only its draw',
  modulation: 'changes only which radios understand it',
};

const each = (names: readonly string[], advice: string): Advice =>
  Object.fromEntries(names.map((name) => [name, advice]));

/** What the reception model makes no use of. The cases are those of `chooseReception`. */
function ignoredInReception(
  { collisions, noiseFloor, ccaThreshold }: RadioSpec,
  { reception = 'snir' }: ChannelModel,
): Advice {
  const noCapture = each(['capture'], 'only the free-space and two-ray channels have a capture ratio');
  if (collisions !== 'channel') return each(['capture'], 'set collisions to channel');
  if (reception === 'snir') return noCapture;
  const noBitErrors = "this channel has no bit errors; set the channel's model to shadowing";
  // Noise over the CCA threshold would still keep the channel busy.
  const curve = each(
    ['modulation', 'noiseBandwidth', ...(noiseFloor < ccaThreshold ? ['noiseFloor'] : [])],
    noBitErrors,
  );
  if (reception === 'any-overlap') return { ...curve, ...noCapture };
  const demodulators = each(['demodulators'], "set the channel's model to shadowing");
  return { ...curve, ...demodulators, ...(reception === 'no-collisions' && noCapture) };
}

/** Tells of the settings of a `wsn-radio` that were changed, and that make no difference on this channel. */
export function warnOfIgnored(context: ElementContext, id: string, spec: RadioSpec, model: ChannelModel): void {
  const radio = context.simulation.specs.get(id);
  if (!radio) return;
  const ignored = { ...ignoredInReception(spec, model), ...model.ignores };
  // The first-order model has its crossover from these two.
  const usedForDraw = spec.drawByDistance ? ['antennaHeight', 'frequency'] : [];
  for (const name of changedParams(radioElement, radio.params)) {
    if (!Object.hasOwn(ignored, name) || usedForDraw.includes(name)) continue;
    const effect = SIDE_EFFECTS[name] ?? 'is ignored';
    context.warn(`the radio's ${name} ${effect}: ${ignored[name]}`, 'ignored-setting');
  }
}
