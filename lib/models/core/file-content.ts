import { param, type TextParam } from '../../scenario/params';

/** Lets a flow carry a parameter file within itself. */
export const contentParam = (label: string): TextParam =>
  param.text({
    label,
    help: 'Read in place of the file.',
    default: '',
    multiline: true,
    verbatim: true,
    advanced: true,
  });
