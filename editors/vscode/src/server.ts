import * as vscode from "vscode";
import { ExecuteCommandRequest, LanguageClient, ShowMessageNotification, State } from "vscode-languageclient/node";
import { tell } from "./messages";
import { type CommandArgument, statusNotification } from "./protocol";
import { serverPath } from "./serverPath";
import type { Verdicts } from "./verdicts";

/** Runs the language server. */
export class Server {
  readonly log = vscode.window.createOutputChannel("loopscope", { log: true });
  private client?: LanguageClient;
  private lastRestart: Promise<unknown> = Promise.resolve();

  /** `onCommand` gets the server's commands when the user picks a code lens or a code action. */
  constructor(
    private readonly extensionPath: string,
    private readonly verdicts: Verdicts,
    private readonly onCommand: (command: string, argument?: CommandArgument) => Promise<void>,
  ) {}

  /** Restarts take turns, since two clients can't both register the server's commands. */
  restart(): Promise<void> {
    const restart = this.lastRestart.then(() => this.stop()).then(() => this.start());
    this.lastRestart = restart.catch(() => undefined);
    return restart;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((failure: unknown) => {
      this.log.warn("The server did not stop cleanly.", failure);
    });
  }

  async execute<Result>(command: string, argument?: CommandArgument, token?: vscode.CancellationToken): Promise<Result> {
    await this.lastRestart;
    if (!this.client?.isRunning()) throw new Error("the server is not running");
    const params = { command, arguments: argument ? [argument] : [] };
    return (await this.client.sendRequest(ExecuteCommandRequest.type, params, token)) as Result;
  }

  private async start(): Promise<void> {
    const executable = { command: serverPath(this.extensionPath), args: ["serve"] };
    const client = new LanguageClient("loopscope", executable, {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "java" })),
      outputChannel: this.log,
      initializationOptions: { showsPreviews: true, wantsStatus: true },
      middleware: {
        executeCommand: (command, [argument]) => this.onCommand(command, argument as CommandArgument | undefined),
      },
    });
    client.onNotification(statusNotification, (status) => {
      this.verdicts.record(status);
    });
    client.onNotification(ShowMessageNotification.type, ({ type, message }) => {
      tell(type, message);
    });
    client.onDidChangeState(({ newState }) => {
      this.verdicts.reset(newState === State.Running || newState === State.Starting);
    });
    this.client = client;
    await client.start();
  }
}
