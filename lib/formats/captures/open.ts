import { accessSync, constants, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { CaptureWriter } from '../../scenario/inputs';
import { fileError } from '../disk/file-error';
import { CaptureFile, refuseOtherContent } from './file-writer';
import { CapturePipe } from './pipe-writer';

/** A writer for an ordinary file or a named pipe. `earlier` is what becomes of a capture that is already there. */
export function openCapture(path: string, earlier: 'keep' | 'replace', warn: (text: string) => void): CaptureWriter {
  try {
    const facts = statSync(path, { throwIfNoEntry: false });
    accessSync(facts ? path : dirname(path), constants.W_OK);
    if (facts?.isFIFO()) return new CapturePipe(path, warn);
    if (facts && !facts.isFile())
      throw new Error(facts.isDirectory() ? 'it is a folder' : 'it is neither an ordinary file nor a named pipe');
    refuseOtherContent(path);
    const file = new CaptureFile(path, warn);
    if (earlier === 'replace') file.replace();
    return file;
  } catch (error) {
    throw fileError('write', path, error);
  }
}
