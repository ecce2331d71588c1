import type { ElementDeclaration } from '../../lib/scenario/element';
import { fieldsOf, inputId, type Field } from '../palette/fields';
import { foldsOf, LAST_FOLD } from '../palette/folds';

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function control({ param, varies }: Field, id: string): string {
  if (param.kind === 'flag') return `<input type="checkbox" id="${id}">`;
  if (param.kind === 'rows') return `<ol id="${id}-rows"></ol>`;
  if (param.kind === 'choice') {
    const options = Object.entries(varies ? { '': '', ...param.choices } : param.choices);
    return `<select id="${id}">${options.map(([name, label]) => `<option value="${name}">${escapeHtml(label)}</option>`).join('')}</select>`;
  }
  if (param.kind === 'text' && param.code) return `<div id="${id}-editor" class="node-text-editor wsn-code"></div>`;
  if (param.kind === 'text' && param.multiline)
    return `<textarea id="${id}" rows="5" wrap="off" spellcheck="false"></textarea>`;
  const suggestions = param.kind === 'text' ? param.suggestions : undefined;
  if (!suggestions) return `<input type="text" id="${id}" spellcheck="false">`;
  const options = suggestions.map((text) => `<option value="${escapeHtml(text)}">`).join('');
  return `<input type="text" id="${id}" spellcheck="false" list="${id}-list"><datalist id="${id}-list">${options}</datalist>`;
}

/** The rows of a node's form, and its folds. Labels, hints, order and visibility follow the values, so the editor fills those in. */
export function formTemplate(declaration: ElementDeclaration): string {
  const folds = foldsOf(declaration.type);
  const foldOf = (name: string): string => [...folds].find(([, names]) => names.includes(name))?.[0] ?? LAST_FOLD;
  const row = (field: Field): string => {
    const id = inputId(declaration, field.name);
    const label = `<label for="${id}">${escapeHtml(field.param.label)}</label>`;
    const hint = `<div class="wsn-hint" id="${id}-hint">${escapeHtml(field.param.help)}</div>`;
    const data = `data-field="${field.name}" data-fold="${foldOf(field.name)}"`;
    return `<div class="form-row wsn-${field.param.kind}" ${data}>${label} ${control(field, id)}${hint}</div>`;
  };
  const fields = fieldsOf(declaration);
  const fold = (title: string): string[] => [
    `<details data-title="${title}"><summary>${title}<span class="wsn-set"></span></summary>`,
    ...fields.filter(({ name, param }) => param.advanced && foldOf(name) === title).map(row),
    '</details>',
  ];
  const nameId = inputId(declaration, 'name');
  return [
    '<div class="wsn-form">',
    `<div class="form-row"><label for="${nameId}">Name</label> <input type="text" id="${nameId}" placeholder="Name"></div>`,
    ...fields.filter(({ param }) => !param.advanced).map(row),
    ...[...folds.keys(), LAST_FOLD].flatMap(fold),
    '</div>',
  ].join('\n');
}
