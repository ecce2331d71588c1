import { TextFile } from '../formats/disk/text-file';
import type { Message } from '../scenario/element';

/** Writes the msgs that reach debug nodes as JSON Lines. */
export class MessageLog {
  readonly file: TextFile;

  constructor(path: string) {
    this.file = new TextFile(path);
  }

  write(node: string, { topic, payload, wsn }: Message): void {
    this.file.write(`${JSON.stringify({ node, topic, payload, wsn })}\n`);
  }
}
