// What the server adds to LSP.
import { NotificationType, type Position, type Range } from "vscode-languageclient/node";

export const ServerCommand = {
  sequent: "loopscope.showSequent",
  unwound: "loopscope.showUnwound",
  proof: "loopscope.showProof",
  test: "loopscope.writeTest",
  infer: "loopscope.infer",
  check: "loopscope.checkMethod",
  workspace: "loopscope.verifyWorkspace",
} as const;

export interface CommandOptions {
  times?: number;
  format?: "latex" | "smt";
  main?: boolean;
  stop?: boolean;
}

export interface CommandArgument extends CommandOptions {
  uri: string;
  position: Position;
  version?: number;
}

export interface Summary {
  message: string;
}

export interface Preview {
  text: string;
}

export interface WrittenTest extends Preview {
  fileName: string;
}

export interface Proof extends Preview {
  status: Status;
  legend: string;
  nodes: ProofNode[] | null;
}

export interface ProofNode {
  kind: "rule" | "premise" | "obligation";
  title: string;
  statement?: string;
  /** An obligation at or below it is not proved. */
  open: boolean;
  status?: string;
  before?: string;
  after?: string[];
  children?: ProofNode[];
}

export type Status = "proved" | "failed" | "unknown" | "unsupported" | "pending";

export interface Verdict {
  range: Range;
  status: Status;
  /** What a proof rests on; absent if nothing. */
  caveats?: string[];
}

export interface FileStatus {
  uri: string;
  version: number;
  running: boolean;
  methods: Verdict[];
  loops: Verdict[];
}

export const statusNotification = new NotificationType<FileStatus>("loopscope/status");
