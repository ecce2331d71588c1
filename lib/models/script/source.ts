import { basename } from 'node:path';
import { InputError, messageOf } from '../../kernel/errors';
import type { Inputs } from '../../scenario/inputs';
import type { RawValues, Values } from '../../scenario/params';
import { readParams, readValues } from '../../scenario/read-params';
import type { ElementSpec } from '../../scenario/scenario';
import { UNKNOWN_NAMES, type NamesInCode } from '../../scenario/script-metrics';
import { namesInCode } from './names-in-code';
import { scriptParams } from './script-params';
import { templates } from './templates';

const { layer, package: packageParam, file: fileParam, code: codeParam } = scriptParams;
const params = { layer, package: packageParam, file: fileParam, code: codeParam };

/** The plain code of a script: that of its file, or else that of its form. */
export interface Source {
  readonly code: string;
  /** As errors name it. */
  readonly file?: string;
}

export async function readSource(values: Values<typeof params>, inputs: Pick<Inputs, 'text'>): Promise<Source> {
  if (values.file === '') return { code: values.code || templates[values.layer] };
  if (/\.[cm]?tsx?$/i.test(values.file))
    throw new InputError(
      `file: ${basename(values.file)} is TypeScript; compile it, or write JavaScript with a reference to the types`,
    );
  try {
    return { code: await inputs.text(values.file), file: basename(values.file) };
  } catch (error) {
    throw new InputError(`file: ${messageOf(error)}`);
  }
}

/** The counters and measures of a node with these values, as far as they are known without running it. */
export async function namesOfScript(raw: RawValues, inputs: Pick<Inputs, 'text'>): Promise<NamesInCode> {
  try {
    const values = readValues({ params }, raw);
    return values.package === '' ? namesInCode((await readSource(values, inputs)).code) : UNKNOWN_NAMES;
  } catch {
    // The run will say what is wrong with it.
    return UNKNOWN_NAMES;
  }
}

/** The file or the package that a node runs. Blank if it is no script, or its code is in its form. */
export function sourceNameOf({ type, params: raw }: ElementSpec): string {
  if (type !== 'wsn-script') return '';
  const [named] = readParams({ params }, raw).filter(
    ({ name, value }) => /^(package|file)$/.test(name) && value !== '',
  );
  return named ? basename(String(named.value).replace(/#[^/\\]*$/, '')) : '';
}
