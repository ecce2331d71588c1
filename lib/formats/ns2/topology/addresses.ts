import { expect } from '../session/bindings';
import { readInteger } from '../numbers/conversions';
import type { NsModule } from '../session/session';
import { TclError } from '../tcl';
import { packAddress, unpackAddress } from '../trace/fields';

const DOTTED = /^\d{1,4}\.\d{1,4}\.\d{1,4}$/;

/** Checks domain.cluster.node, and takes off leading zeros. */
export function readAddress(text: string): string {
  const plain = text.split('.').map(Number).join('.');
  if (DOTTED.test(text) && unpackAddress(packAddress(plain)) === plain) return plain;
  throw new TclError(`"${text}" is not an address such as 1.0.2, with levels of at most 1023.2047.2047`);
}

const toId = (_: unknown, args: string[]): number => {
  const [text] = expect(args, 'addr2id address');
  return /^\d+$/.test(text) ? Number(text) : packAddress(readAddress(text));
};

/** `AddrParams`. Its counts only size ns-2's tables. */
export const addresses: NsModule = {
  define({ interp: { objects } }) {
    objects.defineClass('AddrParams', {
      defaults: { domain_num_: 1, cluster_num_: 1, nodes_num_: 1 },
      classMethods: {
        addr2id: toId,
        // Its name in early ns-2, and in tutorials.
        'set-hieraddr': toId,
        id2addr: (_, args) => unpackAddress(readInteger(expect(args, 'id2addr id')[0])),
      },
    });
  },
  simulator: () => ({ 'set-address-format': () => '' }),
};
