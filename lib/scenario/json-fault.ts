// JSON.parse does not say in every engine, or for every fault, where the fault is.

export interface JsonFault {
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  readonly reason: string;
}

// oxlint-disable-next-line no-control-regex -- JSON forbids them within a text
const TEXT = /"(?:[^"\\\0-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/y;
const WORD = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.%])/y;
const SPACE = /[ \t\r\n]*/y;

const VALUE = 'a value is expected, such as 0.05, true or "text"';
const KEY = 'a key in double quotes is expected';

/** Undefined if the text is JSON. It keeps its own stack, so no depth of brackets overflows it. */
export function jsonFaultIn(text: string): JsonFault | undefined {
  let at = 0;
  const closers: string[] = [];

  function take(token: RegExp | string): boolean {
    SPACE.lastIndex = at;
    at += SPACE.exec(text)![0].length;
    if (typeof token === 'string') return text[at] === token && ++at > 0;
    token.lastIndex = at;
    const found = token.test(text);
    if (found) at = token.lastIndex;
    return found;
  }

  function fault(expected: string): JsonFault {
    const lines = text.slice(0, at).split('\n');
    const isComment = /^\/[/*]/.test(text.slice(at, at + 2));
    return {
      line: lines.length,
      column: lines.at(-1)!.length + 1,
      reason: isComment ? 'JSON has no comments' : expected,
    };
  }

  function faultInItem(expected: string): JsonFault {
    if (text[at] === '"') return fault('this text is not closed on its line, or has a \\ that must be doubled');
    const hasSpareComma = text[at] === closers.at(-1) && text.slice(0, at).trimEnd().endsWith(',');
    return fault(hasSpareComma ? `the comma before ${text[at]} is one too many` : expected);
  }

  for (;;) {
    if (closers.at(-1) === '}') {
      if (!take(TEXT)) return faultInItem(KEY);
      if (!take(':')) return fault('a colon is expected after the key');
    }
    const closer = take('{') ? '}' : take('[') ? ']' : undefined;
    if (closer && !take(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && !take(TEXT) && !take(WORD)) return faultInItem(VALUE);
    while (closers.length > 0 && take(closers.at(-1)!)) closers.pop();
    if (closers.length === 0) return take(/$/y) ? undefined : fault('nothing may follow the end of the JSON');
    if (!take(',')) return fault(`a comma or ${closers.at(-1)} is expected`);
  }
}

/** Says what is wrong with a text that is not JSON, and where. */
export function whyNotJson(text: string): string | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch {
    const fault = jsonFaultIn(text)!;
    return `line ${fault.line}, column ${fault.column}: ${fault.reason}`;
  }
}
