import { RandomTable } from '../../../kernel/random';
import type { ElementContext } from '../../../scenario/element';
import { toMilliwatts, toRatio } from '../../core/decibels';
import type { Mote } from '../../core/mote';
import { IEEE_802154_CHANNELS, isSameMode } from '../../core/transmission';
import { Medium } from '../medium/medium';
import { chooseReception } from '../reception/choose-model';
import type { ReceiverSettings } from '../reception/reception-model';
import { warnOfIgnored } from './ignored-settings';
import { HalfDuplexRadio, type RadioKind } from './radio';
import { readRadioSpec, type RadioSpec } from './radio-spec';

export interface RadioChoice {
  /** The id of a `wsn-radio`, or blank. */
  readonly radio: string;
  readonly channel: number;
}

/** What a protocol asks of its radio. */
export interface RadioNeeds {
  /** For a MAC that names no `wsn-radio`. */
  readonly preset?: string;
  readonly standard?: string;
  readonly usesCdma?: boolean;
}

function settingsOf(spec: RadioSpec, number: number, needs: RadioNeeds): ReceiverSettings {
  const { carrier, modulation, bitRate } = spec;
  return {
    channel: carrier === undefined ? IEEE_802154_CHANNELS[number]! : { number, frequency: carrier, bandwidth: 0 },
    mode: { standard: needs.standard ?? '802.15.4', modulation, bitRate, spreadingCode: 0 },
    outputPower: toMilliwatts(spec.outputPower),
    noise: toMilliwatts(spec.noiseFloor),
    sensitivity: toMilliwatts(spec.sensitivity),
    ccaThreshold: toMilliwatts(spec.ccaThreshold),
    noiseBandwidth: spec.noiseBandwidth,
    ccaTime: spec.rssiSymbols * (spec.bitsPerSymbol / bitRate),
    captureRatio: toRatio(spec.capture),
    demodulators: spec.demodulators,
    collisions: spec.collisions,
    usesCdma: needs.usesCdma ?? false,
  };
}

/** Makes the radios of one node, on the channel that its first output is wired to. */
export class RadioFactory {
  private kind: RadioKind | undefined;

  private constructor(
    private readonly context: ElementContext,
    private readonly radioId: string,
    private readonly spec: RadioSpec,
    private readonly settings: ReceiverSettings,
  ) {}

  static async read(
    context: ElementContext,
    { radio, channel }: RadioChoice,
    needs: RadioNeeds = {},
  ): Promise<RadioFactory> {
    const spec = await readRadioSpec(context, radio, needs.preset);
    return new RadioFactory(context, radio, spec, settingsOf(spec, channel, needs));
  }

  /** Not before the elements are linked. */
  create(mote: Mote): HalfDuplexRadio {
    return new HalfDuplexRadio(mote, (this.kind ??= this.createKind()));
  }

  /** Call it once all radios exist. */
  warnOfOtherModes(): void {
    const { mode, channel } = this.settings;
    const others = this.kind?.medium.moteRadios ?? [];
    for (const other of new Set(others.map(({ settings }) => settings))) {
      if (other.channel.frequency !== channel.frequency) continue;
      if (isSameMode({ ...other.mode, standard: mode.standard }, mode)) continue;
      const difference = other.mode.bitRate === mode.bitRate ? 'modulation' : 'bit rate';
      this.context.warn(
        `its channel also carries radios of another ${difference}, which only interfere with these`,
        'conflicting-settings',
      );
    }
  }

  private createKind(): RadioKind {
    const { context, spec } = this;
    const medium = context.downstream(0, Medium)[0]!;
    warnOfIgnored(context, this.radioId, spec, medium.model);
    const { ignoresPower, cutoff = 0 } = medium.model;
    const settings = ignoresPower ? { ...this.settings, sensitivity: cutoff } : this.settings;
    const createModel = chooseReception(settings, medium.model);
    return {
      spec,
      settings,
      modes: [settings.mode],
      medium,
      createModel,
      owner: context.owner,
      bitErrors: new RandomTable(context.seed, 'bit errors'),
    };
  }
}
