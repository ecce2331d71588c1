/** What one layer puts in front of a packet for one hop. Receivers share it, so none may change it. */
export interface Header {
  /** Bytes. */
  readonly size: number;
  /** Its class tells which protocol it is of. */
  readonly fields?: object | undefined;
}

/** The outermost first. A layer between routing and the MAC adds to the stack or compresses it, and undoes that on the way up. */
export type Headers = readonly Header[];

export const NO_HEADERS: Headers = [];

export function headerBytes(headers: Headers): number {
  let bytes = 0;
  for (const { size } of headers) bytes += size;
  return bytes;
}

/** The fields of the innermost header, which is the routing protocol's. */
export const routingFields = (headers: Headers): object | undefined => headers.at(-1)?.fields;
