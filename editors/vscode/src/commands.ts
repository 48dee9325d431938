import * as vscode from "vscode";
import { MessageType } from "vscode-languageclient/node";
import { Anchor } from "./anchor";
import { tell, tellingFailure } from "./messages";
import type { Previews } from "./previews";
import type { ProofTree } from "./proofTree";
import { type CommandArgument, type CommandOptions, ServerCommand, type Summary, type WrittenTest } from "./protocol";
import type { Server } from "./server";
import { openTestDraft } from "./testDraft";

/** Runs the server's commands, and gives each result to its view. */
export class Commands {
  constructor(
    { subscriptions }: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly previews: Previews,
    private readonly proofTree: ProofTree,
  ) {
    // The language client registers the server's own names, so the palette needs others.
    const palette: Record<string, () => unknown> = {
      sequent: () => this.atCursor(ServerCommand.sequent),
      unwind: () => this.atCursor(ServerCommand.unwound),
      unwindRepeatedly: () => this.unwindRepeatedly(),
      proof: () => this.atCursor(ServerCommand.proof),
      exportLatex: () => this.atCursor(ServerCommand.sequent, { format: "latex" }),
      exportSmt: () => this.atCursor(ServerCommand.proof, { format: "smt" }),
      test: () => this.atCursor(ServerCommand.test),
      testWithMain: () => this.atCursor(ServerCommand.test, { main: true }),
      annotate: () => this.atCursor(ServerCommand.infer),
      check: () => this.atCursor(ServerCommand.check),
      stopChecking: () => this.atCursor(ServerCommand.check, { stop: true }),
      verifyAll: () => this.verifyWorkspace(),
      restart: () => server.restart(),
      showLog: () => {
        server.log.show(true);
      },
    };
    for (const [name, action] of Object.entries(palette)) {
      subscriptions.push(vscode.commands.registerCommand(`loopscope.${name}`, () => tellingFailure(action)));
    }
  }

  /** Runs the command of a code lens or a code action. */
  async runOffered(command: string, argument?: CommandArgument): Promise<void> {
    if (!argument) return this.server.execute(command);
    const { uri, position, version, ...options } = argument;
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    if (version !== undefined && version !== document.version) throw new Error("the text has changed: try again");
    await this.run(command, new Anchor(document, new vscode.Position(position.line, position.character)), options);
  }

  private async atCursor(command: string, options: CommandOptions = {}): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document.languageId !== "java") throw new Error("put the cursor in a Java file first");
    await this.run(command, new Anchor(editor.document, editor.selection.active), options);
  }

  private async verifyWorkspace(): Promise<void> {
    const { message } = await this.server.execute<Summary>(ServerCommand.workspace);
    tell(MessageType.Info, `loopscope: ${message}`);
  }

  private async unwindRepeatedly(): Promise<void> {
    const times = await vscode.window.showInputBox({
      prompt: "How many times should the loop be unwound?",
      value: "2",
      validateInput: (text) => (/^[1-9]\d*$/.test(text) ? undefined : "Give a whole number, from 1."),
    });
    if (times) await this.atCursor(ServerCommand.unwound, { times: Number(times) });
  }

  private async run(command: string, anchor: Anchor, options: CommandOptions): Promise<void> {
    if (command === ServerCommand.sequent || command === ServerCommand.unwound || options.format) {
      await this.previews.show(command, anchor, options);
    } else if (command === ServerCommand.proof) {
      await this.proofTree.show(anchor);
    } else {
      const result = await this.server.execute(command, { ...options, ...anchor.argument() });
      if (command === ServerCommand.test) await openTestDraft(anchor.document.uri, result as WrittenTest);
    }
  }
}
