import path from "node:path";
import * as vscode from "vscode";

export function serverPath(extensionPath: string): string {
  const chosen = vscode.workspace.getConfiguration("loopscope").get<string>("server", "");
  if (chosen === "") return path.join(extensionPath, "out", "bin", "loopscope");
  // A relative path would let the workspace supply the program.
  if (!path.isAbsolute(chosen)) throw new Error("the setting loopscope.server must be an absolute path");
  return chosen;
}
