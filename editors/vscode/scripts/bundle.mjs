// Bundles the extension into out/, with the licence of each package that went into it.
import { copyFileSync, mkdirSync, readdirSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outdir: "out",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
});

mkdirSync("out/licenses", { recursive: true });
const packages = Object.keys(metafile.inputs).flatMap((input) => input.match(/.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
for (const folder of new Set(packages)) {
  const license = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!license) throw new Error(`${folder} has no licence file`);
  copyFileSync(path.join(folder, license), `out/licenses/${path.basename(folder)}.txt`);
}
