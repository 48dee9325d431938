import * as vscode from "vscode";
import { Commands } from "./commands";
import { showGutterMarks } from "./gutter";
import { tellingFailure } from "./messages";
import { Previews } from "./previews";
import { ProofTree } from "./proofTree";
import { Server } from "./server";
import { SideDocuments } from "./sideDocuments";
import { showStatusBarItem } from "./statusBar";
import { Verdicts } from "./verdicts";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const verdicts = new Verdicts(context);
  const server = new Server(context.extensionPath, verdicts, (command, argument) =>
    tellingFailure(() => commands.runOffered(command, argument)),
  );
  const documents = new SideDocuments(context);
  const previews = new Previews(context, server, verdicts, documents);
  const proofTree = new ProofTree(context, server, verdicts, documents);
  const commands: Commands = new Commands(context, server, previews, proofTree);
  showGutterMarks(context, verdicts);
  showStatusBarItem(context, verdicts);

  const restart = () => tellingFailure(() => server.restart());
  context.subscriptions.push(
    server.log,
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("loopscope.server")) await restart();
    }),
  );
  running = server;
  await restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
