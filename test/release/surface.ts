// Lists a build's public surface, one fact a line. The same code made fixtures/surface.txt from the release.

/** What a `wsn-script` sees is listed by script-surface.ts. */
export function nodeSurface({ catalogue, readParams }): string[] {
  function paramLines(place: string, declaration, raw = {}, names = Object.keys(declaration.params)): string[] {
    const readings = readParams(declaration, raw).filter(({ name }) => names.includes(name));
    return readings.flatMap(({ name, param, value }) => [
      `${place} ${name} = ${JSON.stringify(value) ?? 'blank'}${param.quantity ? ` (${param.quantity})` : ''}`,
      ...Object.keys(param.choices ?? {}).map((choice) => `${place} ${name} may be ${choice}`),
      ...(param.columns ? paramLines(`${place} ${name} column`, { params: param.columns }) : []),
    ]);
  }

  /** A variant is listed with the node's own properties, so that a property may move between the two. */
  function propertyLines(element): string[] {
    const { type, params, variants } = element;
    if (!variants) return paramLines(`property ${type}`, element, { version: 1 });
    const conditions = Object.entries<string[]>(params[variants.selector].when ?? {});
    const inUse = Object.fromEntries(conditions.map(([name, [value]]) => [name, value]));
    return variants.list
      .flatMap((variant) =>
        paramLines(
          `property ${type} (${variant.name})`,
          element,
          { version: 1, ...inUse, [variants.selector]: variant.name },
          Object.keys({ ...params, ...variant.params }).filter((name) => name !== variants.selector),
        ),
      )
      .concat(paramLines(`property ${type}`, element, { version: 1 }, [variants.selector]));
  }

  const portLines = (place: string, { input, outputs }): string[] => [
    ...(input?.accepts ?? []).map((kind) => `port ${place} input accepts ${kind}`),
    ...outputs.map(({ carries }, index) => `port ${place} output ${index + 1} carries ${carries}`),
  ];

  return [
    ...catalogue.elements.flatMap((element) => [
      `node ${element.type}${element.isConfig ? ' (configuration)' : ''}`,
      ...propertyLines(element),
      ...portLines(element.type, element),
      ...Object.entries<any>(element.portsBy?.choices ?? {}).flatMap(([choice, ports]) =>
        portLines(`${element.type} (${choice})`, ports),
      ),
      ...Object.entries(element.commands).flatMap(([name, command]) => [
        `command ${element.type} ${name}`,
        ...paramLines(`command ${element.type} ${name}`, command),
      ]),
    ]),
    ...catalogue.metrics.flatMap(({ name, unit, perMote }) => [
      `metric ${name} (${unit})`,
      ...(perMote ? [`metric ${name} for one mote`] : []),
    ]),
  ];
}

/** Reads the help of each command. `helpOf` gets words such as `['generate', 'traffic']`. */
export function commandLineSurface(helpOf: (words: string[]) => string, words: string[] = []): string[] {
  const [options = '', commands = ''] = helpOf(words).split('\nCommands:\n');
  const place = ['cli motewire', ...words].join(' ');
  const flags = [...options.matchAll(/^ {2}(-[\w-]+(?:, -[\w-]+)?)( <)?/gm)].flatMap(([, names, value]) =>
    names!.split(', ').map((name) => `${place} ${name}${value ? ' VALUE' : ''}`),
  );
  const choices = [...options.replace(/\s+/g, ' ').matchAll(/(--[\w-]+) <\w+>[^<]*\(choices: ([^)]*)\)/g)].flatMap(
    ([, flag, list]) => list!.split(', ').map((choice) => `${place} ${flag} may be ${choice}`),
  );
  const names = [...commands.matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name!).filter((name) => name !== 'help');
  return [place, ...flags, ...choices, ...names.flatMap((name) => commandLineSurface(helpOf, [...words, name]))];
}
