import { execFileSync } from "node:child_process";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";

const patienceMs = 60_000;

export function launchBrowser(): Promise<Browser> {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Matches text as an editor draws it, with no-break spaces. */
function drawn(text: string): RegExp {
  return new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll(" ", "\\s"));
}

/** VS Code's window, as a user works it. */
export class Workbench {
  private constructor(readonly page: Page) {}

  static async open(browser: Browser, url: string, folder: string): Promise<Workbench> {
    const page = await browser.newPage({ viewport: { width: 1500, height: 950 } });
    page.setDefaultTimeout(patienceMs);
    await page.goto(`${url}?folder=${encodeURIComponent(folder)}`);
    return new Workbench(page);
  }

  async openFile(name: string): Promise<void> {
    await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick();
    await this.page.locator(`.monaco-editor[data-uri$="${name}"] .view-line`).first().waitFor();
  }

  /** A line of the editor whose file name has this ending. */
  line(ending: string, text: string): Locator {
    const editor = `.monaco-editor:is([data-uri$="${ending}"], [data-uri*="${ending}?"])`;
    return this.page.locator(`${editor} .view-line`, { hasText: drawn(text) }).first();
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.page.keyboard.press("Control+1");
    await this.pick(`:${line}:${column}`, `line ${line}`);
  }

  async replace(line: number, column: number, length: number, text: string): Promise<void> {
    await this.goTo(line, column);
    for (let i = 0; i < length; i++) await this.page.keyboard.press("Shift+ArrowRight");
    await this.page.keyboard.insertText(text);
  }

  async run(command: string): Promise<void> {
    await this.pick(`>${command}`, command);
  }

  async chooseAction(title: string): Promise<void> {
    await this.page.keyboard.press("Control+.");
    const action = this.page.locator(".action-widget .monaco-list-row", { hasText: title });
    // A shield covers the menu until the pointer moves.
    await action.hover({ force: true });
    await action.click();
  }

  statusBar(text: string): Locator {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  /** Waits until the gutter shows just these icons, from the top. */
  async awaitGutter(...icons: string[]): Promise<void> {
    await this.page.waitForFunction((wanted) => {
      const marks = [...document.querySelectorAll<HTMLElement>(".glyph-margin-widgets > *")];
      marks.sort((a, b) => a.offsetTop - b.offsetTop);
      return marks.flatMap((mark) => /([a-z]+)\.svg/.exec(getComputedStyle(mark).backgroundImage)?.[1] ?? []).join() === wanted;
    }, icons.join());
  }

  private async pick(query: string, entry: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(query);
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: entry }).first().click();
  }
}
