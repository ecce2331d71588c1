import type { ElementDeclaration } from '../../lib/scenario/element';
import { appearances } from '../palette/appearance';
import { formTemplate } from './form-template';
import { editorHelp } from './help';

/** The HTML file that Node-RED loads into the editor. Each `registerType` is spelled out for the library's scanner. */
export function editorPage(
  elements: readonly (readonly [ElementDeclaration, string])[],
  script: string,
  styles: string,
): string {
  const place = ([{ type }]: (typeof elements)[number]): number => Object.keys(appearances).indexOf(type);
  const registrations = elements
    .toSorted((a, b) => place(a) - place(b))
    .map(([declaration]) => {
      const args = JSON.stringify([declaration, appearances[declaration.type]]).slice(1, -1).replaceAll('<', '\\u003c');
      return `RED.nodes.registerType('${declaration.type}', { ...Motewire.nodeDefinition(${args}) });`;
    });
  return [
    `<style>\n${styles}</style>`,
    `<script type="text/javascript">\n(function () {\n${script}\n${registrations.join('\n')}\nMotewire.install();\n})();\n</script>`,
    ...elements.flatMap(([declaration, help]) => [
      `<script type="text/html" data-template-name="${declaration.type}">\n${formTemplate(declaration)}\n</script>`,
      `<script type="text/markdown" data-help-name="${declaration.type}">\n${editorHelp(declaration, help)}\n</script>`,
    ]),
  ].join('\n');
}
