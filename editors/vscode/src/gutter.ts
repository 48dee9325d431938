import * as vscode from "vscode";
import type { Verdict } from "./protocol";
import type { Verdicts } from "./verdicts";

/** Worst first: a line has room for one mark. */
const icons: [string, (verdict: Verdict) => boolean][] = [
  ["failed", ({ status }) => status === "failed"],
  ["running", ({ status }) => status === "pending"],
  ["undecided", ({ status }) => status === "unknown" || status === "unsupported"],
  ["caveat", ({ caveats }) => caveats !== undefined],
  ["proved", ({ status }) => status === "proved"],
];

export function showGutterMarks(context: vscode.ExtensionContext, verdicts: Verdicts): void {
  const marks = icons.map(([icon, fits]) => {
    const gutterIconPath = context.asAbsolutePath(`icons/${icon}.svg`);
    return { fits, decoration: vscode.window.createTextEditorDecorationType({ gutterIconPath }) };
  });

  function draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const file = verdicts.of(editor.document);
      let unmarked = file ? [...file.methods, ...file.loops] : [];
      for (const { fits, decoration } of marks) {
        const lines = new Set(unmarked.filter(fits).map((v) => v.range.start.line));
        unmarked = unmarked.filter((v) => !lines.has(v.range.start.line));
        const ranges = [...lines].map((line) => new vscode.Range(line, 0, line, 0));
        editor.setDecorations(decoration, ranges);
      }
    }
  }

  context.subscriptions.push(
    ...marks.map((mark) => mark.decoration),
    verdicts.onDidChange(draw),
    vscode.window.onDidChangeVisibleTextEditors(draw),
  );
}
