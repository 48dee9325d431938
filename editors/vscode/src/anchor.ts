import * as vscode from "vscode";
import type { CommandArgument } from "./protocol";

/** A place in a document that moves with the text around it. */
export class Anchor {
  private offset: number;

  constructor(
    readonly document: vscode.TextDocument,
    position: vscode.Position,
  ) {
    this.offset = document.offsetAt(position);
  }

  /** Reports whether the event changed the anchor's document. */
  follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): boolean {
    if (document !== this.document) return false;
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      if (rangeOffset + rangeLength <= this.offset) this.offset += text.length - rangeLength;
      else this.offset = Math.min(this.offset, rangeOffset + text.length);
    }
    return contentChanges.length > 0;
  }

  argument(): CommandArgument {
    const { line, character } = this.document.positionAt(this.offset);
    return { uri: this.document.uri.toString(), position: { line, character }, version: this.document.version };
  }
}
