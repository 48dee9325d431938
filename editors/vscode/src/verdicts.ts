import * as vscode from "vscode";
import type { FileStatus, Verdict } from "./protocol";

/** The server's latest word on each open file. */
export class Verdicts {
  private readonly byFile = new Map<string, FileStatus>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly settled = new vscode.EventEmitter<string>();
  readonly onDidChange = this.changed.event;
  /** Gives the URI of a file whose verification has ended. */
  readonly onDidSettle = this.settled.event;
  serverIsUp = false;

  constructor({ subscriptions }: vscode.ExtensionContext) {
    subscriptions.push(
      this.changed,
      this.settled,
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.byFile.delete(uri.toString())),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (this.byFile.has(document.uri.toString())) this.changed.fire();
      }),
    );
  }

  record(status: FileStatus): void {
    const uri = vscode.Uri.parse(status.uri).toString();
    this.byFile.set(uri, status);
    this.changed.fire();
    if (!status.running) this.settled.fire(uri);
  }

  reset(serverIsUp: boolean): void {
    this.serverIsUp = serverIsUp;
    this.byFile.clear();
    this.changed.fire();
  }

  /** What was said of an older text is pending. */
  of(document: vscode.TextDocument): FileStatus | undefined {
    const status = this.byFile.get(document.uri.toString());
    if (!status || status.version === document.version) return status;
    const pending = ({ range }: Verdict): Verdict => ({ range, status: "pending" });
    return { ...status, running: true, methods: status.methods.map(pending), loops: status.loops.map(pending) };
  }
}
