import { InputError, messageOf } from '../../kernel/errors';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file has reached its size limit',
};

export const codeOf = (error: unknown): string => (error instanceof Error && 'code' in error ? String(error.code) : '');

export function fileError(action: 'read' | 'write', path: string, error: unknown): InputError {
  return new InputError(`cannot ${action} ${path}: ${CAUSES[codeOf(error)] ?? messageOf(error)}`);
}
