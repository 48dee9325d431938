import * as vscode from "vscode";
import type { Anchor } from "./anchor";
import { LiveCommand } from "./liveCommand";
import { type Proof, type ProofNode, ServerCommand } from "./protocol";
import type { Server } from "./server";
import type { SideDocuments } from "./sideDocuments";
import type { Verdicts } from "./verdicts";

const viewId = "loopscope.proofTree";
const openIcon = new vscode.ThemeIcon("close", new vscode.ThemeColor("testing.iconFailed"));
const closedIcon = new vscode.ThemeIcon("check", new vscode.ThemeColor("testing.iconPassed"));

function stepText(node: ProofNode, legend: string): string {
  const sequents = [node.before ?? [], node.after ?? []].flat();
  const heading = (i: number) => (i > 0 || !node.before ? "after" : node.kind === "rule" ? "before" : "goal");
  const sections = sequents.map((sequent, i) => `${i + 1}. ${heading(i)}\n\n${sequent}`);
  return [node.title, ...sections, `where\n  ${legend}\n`].join("\n\n");
}

/** One method's proof, with the open branches expanded. Choosing a step shows its sequents. */
export class ProofTree implements vscode.TreeDataProvider<ProofNode> {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(viewId, { treeDataProvider: this, showCollapseAll: true });
  private live?: LiveCommand<Proof>;
  private proof?: Proof;
  private stepUri?: vscode.Uri;
  private generation = 0;
  private readonly places = new Map<ProofNode, { id: string; parent?: ProofNode }>();

  constructor(
    { subscriptions }: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly verdicts: Verdicts,
    private readonly documents: SideDocuments,
  ) {
    const showStep = this.view.onDidChangeSelection(({ selection }) => this.showStep(selection[0]));
    subscriptions.push(this.changed, this.view, showStep);
  }

  async show(anchor: Anchor): Promise<void> {
    this.live?.dispose();
    this.replace(undefined, "Proving…");
    const live = new LiveCommand<Proof>(anchor, this.verdicts, {
      needsSolver: true,
      request: (place, token) => this.server.execute(ServerCommand.proof, place, token),
      show: (proof) => {
        if (proof.text !== this.proof?.text) this.replace(proof, proof.text.split("\n", 1)[0]);
      },
      withdraw: (reason) => {
        this.replace(undefined, reason);
      },
    });
    this.live = live;
    try {
      await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Proving" }, () => live.start());
    } catch (failure) {
      await vscode.commands.executeCommand("setContext", "loopscope.hasProof", false);
      throw failure;
    }
    this.stepUri = this.documents.uriFor(anchor.document.uri, "step.sequent");
    await vscode.commands.executeCommand("setContext", "loopscope.hasProof", true);
    await vscode.commands.executeCommand(`${viewId}.focus`);
    const failure = [...this.places.keys()].find((node) => node.open && node.kind === "obligation");
    if (failure) await this.view.reveal(failure);
  }

  getChildren(node?: ProofNode): ProofNode[] {
    return (node ? node.children : this.proof?.nodes) ?? [];
  }

  getParent(node: ProofNode): ProofNode | undefined {
    return this.places.get(node)?.parent;
  }

  getTreeItem(node: ProofNode): vscode.TreeItem {
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const item = new vscode.TreeItem(node.title, !node.children?.length ? None : node.open ? Expanded : Collapsed);
    // New ids for each proof, or VS Code would keep the branches of the last one expanded.
    item.id = this.places.get(node)?.id;
    item.description = node.statement ?? (node.open ? node.status : undefined);
    item.iconPath = node.open ? openIcon : closedIcon;
    return item;
  }

  private replace(proof: Proof | undefined, message?: string): void {
    this.proof = proof;
    this.generation++;
    this.places.clear();
    this.placeChildren();
    this.view.message = message;
    if (this.stepUri) this.documents.write(this.stepUri, "The proof has changed: choose a step again.");
    this.changed.fire(undefined);
  }

  private placeChildren(parent?: ProofNode): void {
    for (const node of this.getChildren(parent)) {
      this.places.set(node, { id: `${this.generation}.${this.places.size}`, parent });
      this.placeChildren(node);
    }
  }

  private async showStep(node?: ProofNode): Promise<void> {
    if (!node || !this.proof || !this.stepUri) return;
    this.documents.write(this.stepUri, stepText(node, this.proof.legend));
    await this.documents.reveal(this.stepUri);
  }
}
