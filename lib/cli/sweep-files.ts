import { extname } from 'node:path';
import { readUserFileSync } from '../formats/disk/files';
import { factsOf } from '../formats/disk/paths';
import { decodeText } from '../formats/text/decode';
import { fileKinds, kindOf } from '../run/kinds';

export interface SweptFiles {
  readonly files: readonly string[];
  /** For every script among them. */
  readonly args: readonly string[];
  /** The arguments that may have been meant as files to sweep. */
  readonly doubted: readonly string[];
}

/** A script may read its arguments itself, or in a file that it sources. */
const TAKES_ARGUMENTS = /\b(arg[vc]|source)\b/;

const hasKnownEnding = (word: string): boolean =>
  fileKinds.some(({ extension }) => extension === extname(word).toLowerCase());
const isFile = (word: string): boolean => factsOf(word)?.isFile() === true;

function textOf(file: string): string {
  try {
    return decodeText(readUserFileSync(file));
  } catch {
    return '';
  }
}

function holdsSimulation(file: string): boolean {
  const [text, { importer }] = [textOf(file), kindOf(file)];
  return importer ? importer.isMain(text, file, new Map()) : /"type"\s*:\s*"wsn-/.test(text);
}

/**
 * Parts the words of `sweep` into files and a script's arguments, which need no `--` before them. A script is often
 * given the name of another file, such as its movements, so that is swept only if it holds a simulation of its own.
 *
 * @param marked how many of the words came after `--`
 */
export function sweptFiles(words: readonly string[], marked: number): SweptFiles {
  const open = words.slice(0, Math.max(1, words.length - marked));
  const end = open.findIndex((word, index) => {
    if (index === 0) return false;
    const scripts = open.slice(0, index).filter((file) => kindOf(file).isProgram);
    if (!hasKnownEnding(word)) return scripts.length > 0 || !isFile(word);
    const takers = scripts.filter((file) => TAKES_ARGUMENTS.test(textOf(file)));
    // A script that makes no simulator may be there to source the one that it is given.
    return takers.length > 0 && !(holdsSimulation(word) && (!kindOf(word).isProgram || takers.every(holdsSimulation)));
  });
  const files = end < 0 ? open : open.slice(0, end);
  const doubted = open.slice(files.length).filter((word) => hasKnownEnding(word) && isFile(word));
  return { files, args: words.slice(files.length), doubted };
}
