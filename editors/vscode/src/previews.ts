import * as vscode from "vscode";
import type { Anchor } from "./anchor";
import { LiveCommand } from "./liveCommand";
import { type CommandOptions, type Preview, ServerCommand } from "./protocol";
import type { Server } from "./server";
import type { SideDocuments } from "./sideDocuments";
import type { Verdicts } from "./verdicts";

function extensionFor(command: string, { format }: CommandOptions): string {
  if (format) return { latex: "tex", smt: "smt2" }[format];
  return command === ServerCommand.unwound ? "unwound" : "sequent";
}

/** Keeps the open previews in step with their sources. */
export class Previews {
  private readonly live = new Map<string, LiveCommand<string>>();

  constructor(
    { subscriptions }: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly verdicts: Verdicts,
    private readonly documents: SideDocuments,
  ) {
    subscriptions.push(
      vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
        if (closed.length > 0) this.dropClosed();
      }),
    );
  }

  async show(command: string, anchor: Anchor, options: CommandOptions): Promise<void> {
    const uri = this.documents.uriFor(anchor.document.uri, extensionFor(command, options));
    const write = (text: string) => {
      this.documents.write(uri, text);
    };
    const preview = new LiveCommand<string>(anchor, this.verdicts, {
      needsSolver: command === ServerCommand.proof || options.format === "smt",
      request: async (place, token) => (await this.server.execute<Preview>(command, { ...options, ...place }, token)).text,
      show: write,
      withdraw: write,
    });
    await preview.start();
    this.live.get(uri.toString())?.dispose();
    this.live.set(uri.toString(), preview);
    await this.documents.reveal(uri);
  }

  private dropClosed(): void {
    const inputs = vscode.window.tabGroups.all.flatMap((group) => group.tabs.map((tab) => tab.input));
    const open = inputs.filter((input) => input instanceof vscode.TabInputText).map((input) => input.uri.toString());
    for (const [uri, preview] of this.live) {
      if (open.includes(uri)) continue;
      preview.dispose();
      this.live.delete(uri);
    }
  }
}
