import { existsSync } from "node:fs";
import * as vscode from "vscode";
import type { WrittenTest } from "./protocol";

/** Opens a test unsaved. Saving puts it beside its source, unless that would replace a file. */
export async function openTestDraft(source: vscode.Uri, { fileName, text }: WrittenTest): Promise<void> {
  const file = vscode.Uri.joinPath(source, "..", fileName);
  const draft =
    source.scheme === "file" && !existsSync(file.fsPath)
      ? await vscode.workspace.openTextDocument(file.with({ scheme: "untitled" }))
      : await vscode.workspace.openTextDocument({ language: "java" });
  const editor = await vscode.window.showTextDocument(draft, vscode.ViewColumn.Beside);
  await editor.edit((edit) => {
    edit.replace(new vscode.Range(0, 0, draft.lineCount, 0), text);
  });
}
