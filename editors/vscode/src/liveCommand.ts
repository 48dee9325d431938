import * as vscode from "vscode";
import type { Anchor } from "./anchor";
import { reasonOf } from "./messages";
import type { CommandArgument } from "./protocol";
import type { Verdicts } from "./verdicts";

const typingPauseMs = 150;

export interface LiveView<Result> {
  /** If so, it is asked for again only once the file is verified, and not at each edit. */
  needsSolver: boolean;
  request(place: CommandArgument, token: vscode.CancellationToken): Promise<Result>;
  show(result: Result): void;
  /** There is no result for the present text. */
  withdraw(reason: string): void;
}

/** Runs a server command again whenever its result may have changed. */
export class LiveCommand<Result> implements vscode.Disposable {
  private readonly listeners: vscode.Disposable;
  private timer?: NodeJS.Timeout;
  private cancellation?: vscode.CancellationTokenSource;

  constructor(
    private readonly anchor: Anchor,
    verdicts: Verdicts,
    private readonly view: LiveView<Result>,
  ) {
    this.listeners = vscode.Disposable.from(
      vscode.workspace.onDidChangeTextDocument((event) => {
        if (!anchor.follow(event)) return;
        this.cancel();
        if (view.needsSolver) view.withdraw("Proving…");
        else this.schedule();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document !== anchor.document) return;
        this.dispose();
        view.withdraw("The source file is closed.");
      }),
      // Settings and other files matter too.
      verdicts.onDidSettle((uri) => {
        if (uri === anchor.document.uri.toString()) this.schedule();
      }),
    );
  }

  /** Shows the first result. If there is none, it throws and follows nothing. */
  async start(): Promise<void> {
    try {
      await this.run();
    } catch (failure) {
      this.dispose();
      throw failure;
    }
  }

  dispose(): void {
    this.cancel();
    this.listeners.dispose();
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.cancellation?.cancel();
  }

  private schedule(): void {
    this.cancel();
    this.timer = setTimeout(() => {
      this.run().catch((failure: unknown) => {
        this.view.withdraw(`Nothing to show: ${reasonOf(failure)}`);
      });
    }, typingPauseMs);
  }

  private async run(): Promise<void> {
    this.cancellation = new vscode.CancellationTokenSource();
    const { token } = this.cancellation;
    try {
      const result = await this.view.request(this.anchor.argument(), token);
      if (!token.isCancellationRequested) this.view.show(result);
    } catch (failure) {
      if (!token.isCancellationRequested) throw failure;
    }
  }
}
