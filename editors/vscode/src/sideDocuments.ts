import path from "node:path";
import * as vscode from "vscode";

const scheme = "loopscope";

/** Read-only text beside the source. It is never markup, so nothing in it needs escaping. */
export class SideDocuments implements vscode.TextDocumentContentProvider {
  private readonly texts = new Map<string, string>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  constructor({ subscriptions }: vscode.ExtensionContext) {
    subscriptions.push(
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(scheme, this),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.texts.delete(uri.toString())),
    );
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.texts.get(uri.toString()) ?? "";
  }

  /** The extension chooses the language, and so the highlighting. */
  uriFor(source: vscode.Uri, extension: string): vscode.Uri {
    const name = path.posix.basename(source.path, ".java");
    return vscode.Uri.from({ scheme, path: `/${name}.${extension}`, query: source.toString() });
  }

  write(uri: vscode.Uri, text: string): void {
    this.texts.set(uri.toString(), text);
    this.changed.fire(uri);
  }

  /** The cursor stays where it is. */
  async reveal(uri: vscode.Uri): Promise<void> {
    const neighbour = vscode.window.visibleTextEditors.find(({ document }) => document.uri.scheme === scheme);
    const viewColumn = neighbour?.viewColumn ?? vscode.ViewColumn.Beside;
    await vscode.window.showTextDocument(uri, { viewColumn, preserveFocus: true, preview: false });
  }
}
