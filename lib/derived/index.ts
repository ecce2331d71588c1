import { diskInputs } from '../formats/inputs';
import { ElementError, InputError } from '../kernel/errors';
import { catalogue } from '../models/catalogue';
import { radioElement } from '../models/phy/radio/radio-element';
import { findScenarioWith, type PreviewRequest } from '../run/table-preview';
import { CanvasWords } from '../scenario/canvas-words';
import { ScenarioError } from '../scenario/validate';
import { defaultSettings } from '../scenario/settings';
import { deriveBattery } from './battery';
import { deriveBeam, deriveCamera, deriveGateway, deriveMoteRelay, deriveOpticalSource } from './devices';
import { deriveMotes } from './motes';
import { DERIVED_TYPES, type Derived } from './protocol';
import { deriveChannel, deriveMac, deriveRadio } from './radio';
import { deriveGenerator } from './sensing';
import { standIn, Subject } from './subject';
import { deriveLink, deriveTraffic } from './traffic';

const DERIVATIONS: Record<(typeof DERIVED_TYPES)[number], (subject: Subject) => void | Promise<void>> = {
  'wsn-node': deriveMotes,
  'wsn-mac': deriveMac,
  'wsn-radio': deriveRadio,
  'wsn-channel': deriveChannel,
  'wsn-battery': deriveBattery,
  'wsn-generator': deriveGenerator,
  'wsn-traffic': deriveTraffic,
  'wsn-link': deriveLink,
  'wsn-gateway': deriveGateway,
  'wsn-mote-relay': deriveMoteRelay,
  'wsn-camera': deriveCamera,
  'wsn-beam': deriveBeam,
  'wsn-optical-source': deriveOpticalSource,
};

function subjectOf({ id, flow, folders }: PreviewRequest): Subject {
  const inputs = diskInputs(folders);
  const saved = flow.find((node) => node['id'] === id);
  const scenario = findScenarioWith(id, flow);
  if (scenario)
    return new Subject(
      scenario.elements.find((spec) => spec.id === id)!,
      scenario.elements,
      scenario.settings,
      inputs,
    );
  if (saved?.['type'] !== radioElement.type) throw new InputError('the flow has no such node');
  // A radio that no enabled node names is in no simulation.
  const spec = { ...standIn(radioElement.type), id, params: saved };
  return new Subject(spec, [spec], defaultSettings('sim'), inputs);
}

/** A model's reason, in the words of the form. */
function reasonOf(error: InputError, subject: Subject): string {
  const reason =
    error instanceof ScenarioError
      ? error.faults[0]!.reason
      : error instanceof ElementError
        ? error.reason
        : error.message;
  return new CanvasWords(subject, catalogue).reword(reason, subject.spec.id);
}

/**
 * What follows from a node's settings, for its form. The models work it out, mostly on one mote that is built as in a
 * run. A fault in the flow leaves out only what depends on it.
 */
export async function derive(request: PreviewRequest): Promise<Derived> {
  const subject = subjectOf(request);
  const type = DERIVED_TYPES.find((each) => each === subject.spec.type);
  try {
    if (type) await DERIVATIONS[type](subject);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    subject.note(`Not all can be worked out. ${reasonOf(error, subject)}`);
  }
  return subject.derived;
}
