import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";

function required(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set: run \`make test-vscode\``);
  return value;
}

export interface CodeServer {
  url: string;
  stop(): Promise<void>;
}

/** Starts VS Code with the built package installed and nothing on PATH. All that it writes goes under `home`. */
export async function startCodeServer(home: string, settings: object): Promise<CodeServer> {
  const data = path.join(home, "data");
  mkdirSync(path.join(data, "User"), { recursive: true });
  writeFileSync(path.join(data, "User", "settings.json"), JSON.stringify(settings));
  // VSCODE_CLI keeps it from asking a login shell for the real PATH.
  const env = { HOME: home, TMPDIR: home, PATH: path.join(home, "nothing"), VSCODE_CLI: "1", EXTENSIONS_GALLERY: "{}" };
  const command = [path.join(required("CODE_SERVER"), "node_modules", "code-server"), "--user-data-dir", data];
  execFileSync(process.execPath, [...command, "--install-extension", required("VSIX")], { env });

  const disabled = ["telemetry", "update-check", "workspace-trust", "proxy"].map((feature) => `--disable-${feature}`);
  const server = spawn(process.execPath, [...command, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...disabled], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(server, "exit");
  const killGroup = () => {
    if (server.pid && server.exitCode === null && !server.signalCode) process.kill(-server.pid, "SIGKILL");
  };
  // It has a process group of its own, which Ctrl-C would miss.
  process.once("exit", killGroup);
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));

  for await (const line of createInterface(server.stdout)) {
    const url = /listening on (http:\S+)/.exec(line)?.[1];
    if (!url) continue;
    server.stdout.resume();
    const stop = async () => {
      killGroup();
      await exited;
    };
    return { url, stop };
  }
  throw new Error("code-server ended before it listened");
}
