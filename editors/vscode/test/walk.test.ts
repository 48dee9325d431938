// A user's walk from a failing invariant to a proof. Each step starts where the last one ended.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { startCodeServer } from "./codeServer";
import { launchBrowser, Workbench } from "./workbench";

const source = "Faulty.java";
const invariantLine = 7;
const variantLine = 8;
const loopLine = 9;
const faultLine = 10;
const methodEndLine = 14;

function createProject(home: string): string {
  const project = path.join(home, "project");
  mkdirSync(path.join(project, ".vscode"), { recursive: true });
  copyFileSync(path.join("../../testdata/examples", source), path.join(project, source));
  // Nothing would be proved if a workspace could choose the programs.
  const missing = path.join(project, "missing");
  const settings = { "loopscope.server": missing, "loopscope.z3": missing };
  writeFileSync(path.join(project, ".vscode", "settings.json"), JSON.stringify(settings));
  return project;
}

async function walk(code: Workbench, project: string, step: (name: string, run: () => Promise<void>) => Promise<void>) {
  const { page } = code;
  const squiggle = page.locator(".squiggly-error");
  const proofView = page.locator(".tree-explorer-viewlet-tree-view");
  const proofRows = proofView.getByRole("treeitem");

  await step("marks the failing invariant", async () => {
    await code.openFile(source);
    await code.statusBar("JML: 1 failed").waitFor();
    await code.awaitGutter("failed", "failed");
    await squiggle.waitFor();
  });

  await step("explains it in a hover", async () => {
    await code.goTo(invariantLine, 42);
    await code.run("Show or Focus Hover");
    await page.locator(".monaco-hover", { hasText: /invariant not preserved: s == 2 \* i[^]*n = 3/ }).waitFor();
    await page.keyboard.press("Escape");
  });

  await step("shows the unwound loop from a code action", async () => {
    await code.goTo(loopLine, 10);
    await code.chooseAction("Show unwound loop");
    await code.line(".unwound", "unwindForLoop").waitFor();
  });

  await step("shows the proof from a code lens, with only the open branch expanded", async () => {
    await page.locator(".codelens-decoration a", { hasText: "failed" }).first().click();
    await proofRows.filter({ hasText: "refuted" }).waitFor();
    await code.line(".step.sequent", "invariant not preserved").waitFor();
    const closed = proofRows.filter({ has: page.locator(".codicon-check") });
    assert.notEqual(await closed.count(), 0);
    assert.equal(await closed.and(page.locator("[aria-expanded=true]")).count(), 0);
    await proofRows.first().click();
    await code.line(".step.sequent", "⟹ {s := 0}").waitFor();
  });

  await step("shows the sequent, highlighted, and follows the loop down the file", async () => {
    await code.goTo(loopLine, 10);
    await code.run("loopscope: Show Invariant Sequent");
    await code.line(".sequent", "↻x").locator("span > span:not(.mtk1)", { hasText: "↻x" }).waitFor();
    const addedLines = 6; // more than the loop is long
    await code.replace(1, 1, 0, "\n".repeat(addedLines));
    await code.line(".sequent", `on line ${loopLine + addedLines}`).waitFor();
    for (let i = 0; i < addedLines; i++) await page.keyboard.press("Backspace");
    await code.line(".sequent", `on line ${loopLine},`).waitFor();
  });

  await step("writes the failing run as a test", async () => {
    await code.goTo(invariantLine, 42);
    await code.run("loopscope: Write Failing Run as JUnit Test");
    await code.line("Test.java", "twice(").waitFor();
    await code.run("View: Revert and Close Editor");
  });

  await step("mends a misspelt keyword with a quick fix", async () => {
    await code.replace(variantLine, 13, "decreases".length, "decraeses");
    await page.locator(".codelens-decoration a", { hasText: "1 error" }).waitFor();
    await code.goTo(variantLine, 15);
    await code.chooseAction("decreases");
    await code.line(source, "//@ decreases n - i;").waitFor();
  });

  await step("proves the mended loop", async () => {
    await code.replace(faultLine, 22, 1, "n");
    await code.statusBar("JML: 1 proved").waitFor();
    await code.awaitGutter("proved", "proved");
    await squiggle.waitFor({ state: "detached" });
    await proofView.getByText("twice: proved").waitFor();
  });

  await step("sums up the workspace", async () => {
    await code.run("loopscope: Verify Workspace");
    await page.locator(".notification-list-item-message", { hasText: "1 file" }).first().waitFor();
  });

  await step("follows the project's settings, and verifies again after a restart", async () => {
    await code.replace(methodEndLine, 6, 0, " /*@ ensures true; @*/ int next(int k) { return k + 1; }");
    await code.statusBar("JML: 1 failed, 1 proved").waitFor();
    writeFileSync(path.join(project, ".loopscope.toml"), 'int = "java"\n');
    await code.statusBar("JML: 2 proved").waitFor();
    await code.run("loopscope: Restart Server");
    await code.replace(faultLine, 22, 1, "2");
    await code.awaitGutter("failed", "failed", "proved");
  });

  await step("infers the conjunct that is taken away", async () => {
    await code.replace(faultLine, 22, 1, "n");
    await code.replace(invariantLine, 40, "s == 2 * i".length, "true");
    await code.statusBar("JML: 1 failed, 1 proved").waitFor();
    await code.goTo(loopLine, 10);
    await code.run("loopscope: Infer Loop Annotations");
    await page.locator(".notification-list-item-message", { hasText: "is now proved" }).first().waitFor();
    await code.statusBar("JML: 2 proved").waitFor();
  });

  await step("checks a method without annotations on request, and writes its precondition", async () => {
    const plain = "Plain.java";
    const methodLine = 4;
    copyFileSync(path.join("../nvim/testdata", plain), path.join(project, plain));
    await code.run("View: Show Explorer");
    await code.openFile(plain);
    await page.locator(".codelens-decoration a", { hasText: "Check this method" }).click();
    await code.statusBar("JML: 1 failed").waitFor();
    await page.locator(".codelens-decoration a", { hasText: "fails for some inputs" }).waitFor();
    await code.goTo(methodLine, 18);
    await code.chooseAction("Add the precondition");
    await code.line(plain, "//@ requires a.length > 0;").waitFor();
    await code.statusBar("JML: 1 proved").waitFor();
  });

  await step("makes no link of text that a message quotes", async () => {
    writeFileSync(path.join(project, ".loopscope.toml"), '"[bait](command:loopscope.showLog)" = 1\n');
    const message = page.locator(".notification-list-item-message", { hasText: "bait" }).first();
    await message.waitFor();
    assert.equal(await message.locator("a").count(), 0);
  });
}

void test("VS Code, with only the package installed", async (t) => {
  const home = mkdtempSync(path.join(tmpdir(), "loopscope-"));
  const project = createProject(home);
  const server = await startCodeServer(home, {
    "workbench.startupEditor": "none",
    "files.autoSave": "off",
    "loopscope.timeout": 30,
  });
  t.after(async () => {
    await server.stop();
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });
  const browser = await launchBrowser();
  t.after(() => browser.close());
  const code = await Workbench.open(browser, server.url, project);

  let failed = false;
  await walk(code, project, (name, run) =>
    t.test(name, { skip: failed }, () =>
      run().catch(async (failure: unknown) => {
        failed = true;
        await code.page.screenshot({ path: "dist/failure.png" });
        throw failure;
      }),
    ),
  );
});
