import * as vscode from "vscode";
import { MessageType } from "vscode-languageclient/node";

/** Shows plain text. A notification would turn `[a](command:b)` in quoted source into a link that runs b. */
export function tell(type: MessageType, message: string): void {
  const text = message.replaceAll("](", "] (");
  if (type === MessageType.Error) void vscode.window.showErrorMessage(text);
  else if (type === MessageType.Warning) void vscode.window.showWarningMessage(text);
  else void vscode.window.showInformationMessage(text);
}

export function reasonOf(failure: unknown): string {
  return failure instanceof Error ? failure.message : String(failure);
}

export async function tellingFailure(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (failure) {
    tell(MessageType.Warning, `loopscope: ${reasonOf(failure)}`);
  }
}
