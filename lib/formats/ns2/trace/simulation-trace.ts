import { Network } from '../../../models/core/network';
import { WiredInterface } from '../../../models/link/wired/wired-interface';
import type { Simulation } from '../../../scenario/simulation';
import type { Write } from './fields';
import { namPlace, NamRadioFormat } from './nam-radio-format';
import { NamTrace, type NamLayout } from './nam-trace';
import { OldRadioFormat } from './ns-radio-format';
import { NsTrace } from './ns-trace';
import { radioOf, watchRadios, type TraceLayers } from './radio-events';

const ALL_LAYERS = { AGT: true, RTR: true, MAC: true };
/** Of the field's longer side, for a mote in nam. */
const MOTE_SHARE = 0.03;

/** The layers that a script asks for, by address. */
export class ChosenLayers {
  readonly byAddress = new Map<number, TraceLayers>();
}

function layoutOf({ motes }: Network): NamLayout {
  const links = motes
    .flatMap(({ interfaces }) => interfaces.filter((via) => via instanceof WiredInterface))
    .flatMap(({ line, mote, peer }) => {
      if (!line || (peer.line && peer.mote.address < mote.address)) return [];
      const { bandwidth, delay } = line;
      return [{ from: mote.address, to: peer.mote.address, bandwidth, delay, colour: 'black' }];
    });
  const radios = motes.filter(radioOf);
  const side = (axis: 'x' | 'y'): string =>
    String(Math.ceil(radios.reduce((most, { position }) => Math.max(most, position[axis]), 1)));
  const field = radios.length > 0 ? { width: side('x'), height: side('y') } : undefined;
  const isHierarchical = motes.some(({ hierarchicalAddress }) => hierarchicalAddress);
  const nodes = motes
    .filter((mote) => !radioOf(mote) || mote.interfaces.some((via) => via instanceof WiredInterface))
    .map(({ address }) => ({ address, shape: 'circle', colour: 'black' }));
  return { colours: new Map(), field, isHierarchical, nodes, links, queues: [] };
}

/** Traces all the links and radios of a simulation. False if it has neither. */
export function traceSimulation(simulation: Simulation, format: 'ns' | 'nam', write: Write): boolean {
  const network = simulation.shared(Network);
  const layout = layoutOf(network);
  const writer = new (format === 'nam' ? NamTrace : NsTrace)(write, (id) => network.find(id)?.hierarchicalAddress);
  if (format === 'nam' && layout.field) {
    const size = String(Math.ceil(MOTE_SHARE * Math.max(Number(layout.field.width), Number(layout.field.height))));
    for (const { address, position } of network.motes.filter(radioOf))
      write(namPlace(address, position, size, 'black'));
  }
  if (writer instanceof NamTrace) writer.header(layout);
  network.trace.links.listen((event) => writer.packet(event));
  network.trace.linkStates.listen((event) => writer.linkState(event));
  const radioFormat = new (format === 'nam' ? NamRadioFormat : OldRadioFormat)(write);
  const { byAddress } = simulation.shared(ChosenLayers);
  return (
    watchRadios(network, [radioFormat], ({ address }) => byAddress.get(address) ?? ALL_LAYERS) ||
    layout.links.length > 0
  );
}
