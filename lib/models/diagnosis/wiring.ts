import { counted } from '../../observe/counted';
import type { FindingWarning } from '../../observe/findings';
import { portsOf, type Diagnosis, type WireKind } from '../../scenario/element';
import type { Member } from '../../scenario/simulation';
import { formatValue } from '../../scenario/units';
import { generatorElement } from '../apps/sensing/generator-element';
import { Reporter } from '../apps/sensing/reporter';
import { MoteGroup } from '../core/layers';
import type { Mote } from '../core/mote';
import { Network } from '../core/network';
import { batteryElement } from '../energy/battery-element';
import { DefaultRouting } from '../net/stack';
import { mobilityElement } from '../world/mobility/mobility-element';
import { processingElement } from '../apps/processing/processing-element';
import { START_UP } from './shortfall';

/** What a node that serves others lacks, by what its first output carries or its input takes. */
const LOOSE_OUTPUTS: Partial<Record<WireKind, string>> = {
  part: 'it belongs to no mote, so it does nothing: wire output 1 to a wsn-node',
  field: 'no mote senses it: wire it to a wsn-generator',
};
const LOOSE_INPUTS: Partial<Record<WireKind, string>> = {
  packets: 'no mote uses it: wire output 1 of a wsn-node to it',
  frames: 'no radio uses it: wire a wsn-mac to it',
};

/** Parts that give a mote nothing to send. */
const SILENT_PARTS = new Set<string>([batteryElement.type, mobilityElement.type, processingElement.type]);

export const motesOf = ({ element }: Member): readonly Mote[] =>
  element.offers?.find((offer) => offer instanceof MoteGroup)?.motes ?? [];

const targetsOf = ({ spec }: Member): string[] => spec.outputs.flatMap(({ elements }) => elements);

/** Finds the nodes that can do nothing for want of a wire. */
export const diagnoseWiring: Diagnosis = (simulation) => {
  const members = [...simulation.members.values()];
  const fed = new Set(members.flatMap(targetsOf));
  const { template } = simulation.shared(DefaultRouting);
  return members.flatMap(({ spec, type, owner, element }): FindingWarning[] => {
    const { input, outputs } = portsOf(type, spec.params);
    const isLoose = (spec.outputs[0]?.elements.length ?? 0) === 0;
    const isUnfed = !fed.has(spec.id) && !(template && element.offers?.includes(template));
    const text =
      (isLoose && outputs[0] && LOOSE_OUTPUTS[outputs[0].carries]) ||
      (isUnfed && input?.accepts[0] && LOOSE_INPUTS[input.accepts[0]]);
    return text ? [{ owner, code: 'not-wired', text }] : [];
  });
};

const isIdle = ({ counts }: Mote): boolean => counts.sent + counts.received === 0;

/**
 * Finds sensors that have no source of data. They may be meant as relays, or to send msgs that come from outside, so
 * this waits for the run to show that they are of no use.
 */
export const diagnoseSources: Diagnosis = (simulation, hasEnded) => {
  const { ledger, kernel } = simulation.shared(Network);
  if (!hasEnded && kernel.now < START_UP) return [];
  const members = [...simulation.members.values()];
  const sources = members.filter(
    ({ type, spec }) => !SILENT_PARTS.has(type.type) && portsOf(type, spec.params).outputs[0]?.carries === 'part',
  );
  const supplied = new Set(sources.flatMap(targetsOf));
  // A source that is wired to nothing has a finding of its own.
  if (sources.some((source) => targetsOf(source).length === 0)) return [];
  const isSink = (id: string): boolean => motesOf(simulation.members.get(id)!)[0]?.isSink === true;
  const onlySinksSense = sources.every(
    (source) => source.type.type === generatorElement.type && targetsOf(source).every(isSink),
  );
  const isSilent = sources.length === 0 ? ledger.sent + ledger.broadcastsSent === 0 : onlySinksSense;
  const othersSense = sources.some(({ type }) => type.type === generatorElement.type);
  return members.flatMap((member): FindingWarning[] => {
    const { spec, owner } = member;
    const group = motesOf(member);
    const [first] = group;
    if (first?.kind.role !== 'sensor' || supplied.has(spec.id) || !first.findApplication(Reporter)) return [];
    if (first.interfaces.length === 0 || !group.every(isIdle)) return [];
    if (!isSilent && !(othersSense && !first.router?.forwards)) return [];
    const text = `no generator is wired to it, so its ${counted(group.length, 'sensor')} had nothing to send in ${formatValue(kernel.now, 's')}: wire a wsn-generator or a wsn-traffic into it, or send it msgs`;
    return [{ owner, code: 'no-traffic', text }];
  });
};
