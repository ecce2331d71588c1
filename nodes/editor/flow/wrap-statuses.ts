import { isPackType } from '../../../lib/formats/flow/graph';
import { editor } from './editor-nodes';

const LINE = { characters: 36, pixels: 14 } as const;

const linesOf = (text: string, width: number): string[] =>
  text.match(new RegExp(`\\S.{0,${width - 1}}(?: |$)|\\S{1,${width}}`, 'g')) ?? [];

/** Node-RED writes a status on one line, behind the next node. An error or a finding is wrapped, and put in front. */
function wrap(id: string): void {
  const type = editor.nodes.node(id)?.type ?? '';
  const group = isPackType(type) || type.startsWith('subflow:') ? document.getElementById(id) : null;
  const label = group?.querySelector<SVGTextElement>('.red-ui-flow-node-status-label');
  const background = group?.querySelector('.red-ui-flow-node-status-background');
  if (!group || !label || !background || label.childElementCount > 0) return;
  const isAlarm = group.querySelector('.red-ui-flow-node-status-ring-red, .red-ui-flow-node-status-ring-yellow');
  const lines = isAlarm ? linesOf(label.textContent, LINE.characters) : [];
  group.classList.toggle('wsn-wrapped', lines.length > 1);
  if (lines.length <= 1) return;
  label.replaceChildren(
    ...lines.map((line, index) => {
      const span = document.createElementNS('http://www.w3.org/2000/svg', 'tspan');
      span.setAttribute('x', label.getAttribute('x')!);
      span.setAttribute('dy', String(index === 0 ? 0 : LINE.pixels));
      span.textContent = line;
      return span;
    }),
  );
  group.style.setProperty('--wsn-status-height', `${lines.length * LINE.pixels + 2}px`);
  background.setAttribute('width', String(label.getBBox().width + 21));
  if (group.nextSibling && !group.matches(':hover')) group.parentElement!.append(group);
}

export function wrapStatuses(): void {
  RED.events.on('flows:loaded', () => {
    const observer = new MutationObserver((changes) => {
      for (const { target } of changes)
        if (target instanceof SVGTextElement) wrap(target.closest('.red-ui-flow-node-group')?.id ?? '');
    });
    observer.observe(document.getElementById('red-ui-workspace-chart')!, { childList: true, subtree: true });
  });
}
