import { chromium, type Browser, type Page } from 'playwright-core';
import { PACK } from './installed';
import { requireProgram } from './system';

declare const RED: any;

export const CHROMIUM = ['chromium', 'chromium-browser', 'google-chrome'];

/** The Chromium on PATH. Call it from a test or a hook, which is skipped if there is none. */
export function launchBrowser(test?: Mocha.Context): Promise<Browser> {
  return chromium.launch({
    executablePath: requireProgram(test, ...CHROMIUM),
    args: ['--disable-gpu', '--disable-quic'],
  });
}

/** The editor of Node-RED 4.1 or 5 in a page of its own. Nodes are given by name or id. */
export class Editor {
  /** Uncaught exceptions and console errors, failed requests among them. */
  readonly errors: string[] = [];

  private constructor(readonly page: Page) {
    page.on('pageerror', (error) => this.errors.push(String(error.stack)));
    page.on('console', (line) => {
      if (line.type() === 'error') this.errors.push(`${line.text()} (${line.location().url})`);
    });
  }

  static async open(browser: Browser, url: string, { dark = false, width = 1600, height = 900 } = {}) {
    // A context is a window with caches of its own, and a new one would double the cost of loading the editor.
    const page = await (browser.contexts()[0] ?? (await browser.newContext())).newPage();
    await page.setViewportSize({ width, height });
    await page.emulateMedia({ colorScheme: dark ? 'dark' : 'light' });
    const editor = new Editor(page);
    // Node-RED 5 stays light whatever the system prefers, unless it is told to follow.
    await page.addInitScript("localStorage.setItem('view-dark-theme', 'auto')");
    await page.goto(url);
    await page.locator('.red-ui-palette-node[data-palette-type="wsn-node"]').waitFor({ state: 'attached' });
    await page.locator('#red-ui-loading-progress').waitFor({ state: 'hidden' });
    await page.evaluate('jQuery.fx.off = true');
    return editor;
  }

  /** Menu, Import, Examples; then a click to drop the flow if it sticks to the pointer. */
  async importExample(name: string, { isCopy = false } = {}) {
    const { page } = this;
    await page.click('#red-ui-header-button-sidemenu');
    await page.click('#menu-item-import');
    await page.click('a[href="#red-ui-clipboard-dialog-import-tab-examples"]');
    const examples = page.locator('#red-ui-clipboard-dialog-import-tab-examples');
    await examples.getByText(PACK).click();
    await examples.getByText(name, { exact: true }).click();
    const tabs = await page.evaluate(() => RED.workspaces.count());
    await page.click('#red-ui-clipboard-dialog-ok');
    if (isCopy) await page.getByRole('button', { name: 'Import copy' }).click();
    await page.waitForFunction((before) => RED.workspaces.count() > before, tabs);
    await page.evaluate(() => RED.workspaces.show(RED.nodes.getWorkspaceOrder().at(-1)));
  }

  /** The node as a deploy would save it. */
  async saved(node: string): Promise<any> {
    const flow: any[] = await this.page.evaluate(() => RED.nodes.createCompleteNodeSet());
    const found = flow.find(({ id, name }) => id === node || name === node);
    if (!found) throw new Error(`the editor has no node ${node}`);
    return found;
  }

  /** What the marks on the node show. */
  async marks(node: string) {
    return this.page.evaluate(
      (id) => ({ changed: Boolean(RED.nodes.node(id).changed), valid: RED.nodes.node(id).valid }),
      (await this.saved(node)).id,
    );
  }

  async onCanvas(node: string) {
    return this.page.locator(`.red-ui-flow-node-group[id="${(await this.saved(node)).id}"]`);
  }

  /** Drags a node from the palette to the canvas, and gives its id. */
  async drag(type: string, x: number, y: number): Promise<string> {
    const { page } = this;
    const entry = page.locator(`.red-ui-palette-node[data-palette-type="${type}"]`);
    await entry.dragTo(page.locator('#red-ui-workspace-chart'), { targetPosition: { x, y }, steps: 3 });
    return (await page.evaluate(() => RED.nodes.createCompleteNodeSet())).findLast((each) => each.type === type).id;
  }

  async wire(from: string, output: number, to: string) {
    const port = (await this.onCanvas(from)).locator('.red-ui-flow-port-output').nth(output);
    await port.dragTo((await this.onCanvas(to)).locator('.red-ui-flow-port-input'));
  }

  /** The topmost open dialog. */
  get form() {
    return this.page.locator('#red-ui-editor-stack .red-ui-tray').last();
  }

  field(name: string) {
    return this.form.locator(`#node-input-${name}, #node-config-input-${name}`);
  }

  async openForm(node: string) {
    const { id, type, x } = await this.saved(node);
    if (x === undefined) await this.page.evaluate((args) => RED.editor.editConfig('', ...args), [type, id]);
    // Not by a double click: Node-RED times its two clicks by the wall clock, and on a busy machine sees two single ones.
    else await this.page.evaluate((nodeId) => RED.editor.edit(RED.nodes.node(nodeId)), id);
    // Node-RED focuses the dialog once it has slid into place.
    await this.page.locator('.red-ui-tray:focus-within').waitFor();
  }

  async closeForm(button: 'ok' | 'cancel' = 'ok') {
    const tray = await this.form.elementHandle();
    await this.form.locator(`#node-dialog-${button}, #node-config-dialog-${button}`).click();
    await this.page.waitForFunction((element) => !element.isConnected, tray);
  }

  async deploy() {
    await this.page.click('#red-ui-header-button-deploy');
    await this.page.waitForFunction(() => !RED.nodes.dirty());
  }

  /** By the tab's id, such as `debug` or `help`. */
  async showSidebar(id: string) {
    await this.page.evaluate((tab) => RED.sidebar.show(tab), id);
  }

  /** Shows the live view, and returns its element. */
  async showLiveView({ large = false } = {}) {
    await this.showSidebar('motewire');
    const view = this.page.locator('#wsn-view');
    if (large) await view.getByLabel('Large view', { exact: true }).click();
    return view;
  }

  close() {
    return this.page.close();
  }
}
