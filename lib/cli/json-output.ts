let writeToStdout = (text: string): unknown => process.stdout.write(text);

/** From now on stdout takes only `printJson`. What Node-RED, a node or a sweep's thread prints goes to stderr. */
export function reserveStdout(): void {
  const { stdout, stderr } = process;
  writeToStdout = stdout.write.bind(stdout);
  stdout.write = (...args: unknown[]): boolean => {
    Reflect.apply(stderr.write.bind(stderr), undefined, args);
    // A thread's output is piped here, and would wait for stdout to drain.
    return true;
  };
}

export function printJson(value: unknown): void {
  writeToStdout(`${JSON.stringify(value, null, 2)}\n`);
}
