import { accessSync, constants, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { CaptureWriter } from '../../scenario/inputs';
import { fileError } from '../disk/file-error';
import type { OutputFile } from '../disk/output-file';
import { CaptureFile, refuseOtherContent } from './file-writer';
import { CapturePipe } from './pipe-writer';

/**
 * A writer for an ordinary file or a named pipe. A `replacement`, which the caller commits, is started at once. Without
 * one, a capture that is already there is kept under a numbered name.
 */
export function openCapture(
  path: string,
  replacement: OutputFile | undefined,
  warn: (text: string) => void,
): CaptureWriter {
  try {
    const facts = statSync(path, { throwIfNoEntry: false });
    accessSync(facts ? path : dirname(path), constants.W_OK);
    if (facts?.isFIFO()) return new CapturePipe(path, warn);
    if (facts && !facts.isFile())
      throw new Error(facts.isDirectory() ? 'it is a folder' : 'it is neither an ordinary file nor a named pipe');
    refuseOtherContent(path);
  } catch (error) {
    throw fileError('write', path, error);
  }
  const file = new CaptureFile(path, warn);
  if (replacement) file.start(replacement);
  return file;
}
