import * as vscode from "vscode";
import type { FileStatus, Status } from "./protocol";
import type { Verdicts } from "./verdicts";

const worstFirst: [Status, string][] = [
  ["failed", "error"],
  ["unsupported", "question"],
  ["unknown", "question"],
  ["proved", "pass"],
];

function summary({ running, methods }: FileStatus): string {
  if (running) return "$(sync~spin) JML: proving";
  const present = worstFirst
    .map(([status, icon]) => ({ status, icon, count: methods.filter((method) => method.status === status).length }))
    .filter(({ count }) => count > 0);
  const counts = present.map(({ count, status }) => `${count} ${status}`).join(", ");
  const withCaveats = methods.filter((method) => method.caveats).length;
  if (withCaveats === 0) return `$(${present[0]?.icon ?? "dash"}) JML: ${counts}`;
  const icon = present.length > 1 ? present[0]?.icon : "warning";
  return `$(${icon}) JML: ${counts} (${withCaveats} with caveats)`;
}

export function showStatusBarItem({ subscriptions }: vscode.ExtensionContext, verdicts: Verdicts): void {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "loopscope";

  function show(text: string, tooltip: string, command: string): void {
    Object.assign(item, { text, tooltip, command });
    item.show();
  }

  function draw(): void {
    const document = vscode.window.activeTextEditor?.document;
    const file = document && verdicts.of(document);
    if (document?.languageId === "java" && !verdicts.serverIsUp) {
      show("$(warning) JML: stopped", "loopscope is not running. Click to see its log.", "loopscope.showLog");
    } else if (file?.methods.length) {
      show(summary(file), "loopscope's verdicts on this file's methods", "workbench.actions.view.problems");
    } else {
      item.hide();
    }
  }

  subscriptions.push(item, verdicts.onDidChange(draw), vscode.window.onDidChangeActiveTextEditor(draw));
  draw();
}
