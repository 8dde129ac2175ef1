// Uses the package as a stranger would: packed, and from a git URL, each in an empty project. It installs from the npm
// registry, which is why it is not part of `npm test`.
import { deepStrictEqual, ok, rejects } from "node:assert/strict";
import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { version } from "../../package.json";
import entryPoints from "../../test/package/exports.json";
import { checkAppSize, checkBrowserBundles } from "./browser";
import { createEmptyProject, type EmptyProject, inTemporaryFolder, pack, publishToGit } from "./empty-project";
import { examplesOf } from "./examples";
import { operateBridge } from "./operate";
import { followPortingGuide } from "./porting-guide";
import { ROOT, run } from "./run";
import { withService } from "./service";
import { sideBySide, step } from "./steps";

const ALLOWED_FILE =
  /^(package\.json|README\.md|LICENSE|bin\/goliath-bridge\.cjs|docs\/.+\.(md|png)|monitoring\/alerts\.yml|deploy\/services\/\w+\.json|contracts\/(bridge|xcn)\/.+\.sol|dist\/(cjs|esm)\/(package\.json|(src|typechain-types)\/.+\.(m?js|d\.m?ts)))$/;

/** What a user's TypeScript may be set to: Node's own rules, a bundler's, and those of Hardhat's template. */
const TYPE_CHECKS = [
  ["nodenext", "nodenext", "app.mts", "app.cts", "plugin.mts", "plugin.cts", "sdk-page.mts"],
  ["preserve", "bundler", "app.ts"],
  ["commonjs", "node10", "app.ts", "plugin.ts"],
] as const;

async function checkTarball(tarball: string): Promise<void> {
  const paths = (await run(ROOT, "tar", "-tzf", tarball)).trim().split("\n");
  deepStrictEqual(
    paths.map((path) => path.replace(/^package\//, "")).filter((path) => !ALLOWED_FILE.test(path)),
    [],
  );
  await run(ROOT, "npx", "publint", "run", tarball, "--strict");
  // Hardhat 3 loads only ES modules, and `npm run toolchains:check` checks that entry point's types.
  await run(ROOT, "npx", "attw", tarball, "--no-definitely-typed", "--exclude-entrypoints", "hardhat3");
}

async function checkExports(project: EmptyProject, names: (keyof typeof entryPoints)[]): Promise<void> {
  for (const name of names) {
    const expected = entryPoints[name];
    deepStrictEqual(JSON.parse(await project.run("node", "list-exports.cjs", name)), {
      require: expected,
      import: expected,
    });
  }
}

async function checkWithoutHardhat(project: EmptyProject): Promise<void> {
  ok(!existsSync(join(project.directory, "node_modules", "hardhat")), "Hardhat was installed with the package");
  await checkExports(project, ["goliath-bridge", "goliath-bridge/typechain", "goliath-bridge/relayer"]);
  await project.run("node", "one-error-class.mjs");
  deepStrictEqual((await project.run("npx", "--no", "--", "goliath-bridge", "--version")).trim(), version);
  await project.run("npx", "--no", "--", "goliath-bridge", "lint", "contracts");
  await rejects(project.run("npx", "--no", "--", "goliath-bridge", "node"), /npm install --save-dev hardhat/);
}

async function checkTypes(project: EmptyProject): Promise<void> {
  const inProject = (name: string): string => join(project.directory, name);
  writeFileSync(inProject("sdk-page.ts"), examplesOf("sdk.md"));
  for (const [module, resolution, ...files] of TYPE_CHECKS) {
    for (const file of files)
      if (!file.endsWith(".ts")) cpSync(inProject(file.replace(/\..ts$/, ".ts")), inProject(file));
    const options = ["--noEmit", "--strict", "--esModuleInterop", "--target", "es2022"];
    // The other two read every declaration, in both formats. Hardhat's template skips them.
    if (resolution === "node10") options.push("--skipLibCheck");
    await project.run("npx", "tsc", ...options, "--module", module, "--moduleResolution", resolution, ...files);
  }
}

const FIXTURE = join(ROOT, "fixtures", "package-user");
const HARDHAT_CONFIG = "hardhat.config.cjs";

/** A project with the package and a user's files, which is no Hardhat project yet. */
async function install(folder: string, source: string): Promise<EmptyProject> {
  const project = await createEmptyProject(folder, source);
  cpSync(FIXTURE, folder, { recursive: true, filter: (path) => !path.endsWith(HARDHAT_CONFIG) });
  return project;
}

/** `prefix` is what comes before a command's name. */
function bridgeToken(project: EmptyProject, prefix: "hardhat bridge:" | "goliath-bridge "): Promise<string> {
  const dev = `${prefix}dev --ethereum-port 0 --goliath-port 0 --api-port 0 --data-dir devnet`;
  return withService(project, dev, /Addresses and keys +(\S+)\n/, async (path) => {
    const finding = await project.run("node", "bridge-usdc.mjs", path);
    await project.run("npx", "--no", "--", ...`${prefix}audit --deployment ${path}`.split(" "));
    return finding;
  });
}

async function checkPacked(folder: string, tarball: string): Promise<void> {
  const project = await install(join(folder, "from-tarball"), tarball);
  await step("the SDK, the bindings, the relayer and the command load without Hardhat", () =>
    checkWithoutHardhat(project),
  );
  await step("the root and /typechain run in a browser bundle", () => checkBrowserBundles(project.directory));

  await project.add("hardhat", "solc", "typescript", "viem", "@types/node", "@types/chai", "@types/mocha");
  await step("a page that makes one transfer is small", () => checkAppSize(project.directory));
  await step("the command deploys, relays, sends, pauses and audits", () => operateBridge(project));

  cpSync(join(FIXTURE, HARDHAT_CONFIG), join(project.directory, HARDHAT_CONFIG));
  await step("the plugin and the simulator load", () =>
    checkExports(project, ["goliath-bridge/hardhat", "goliath-bridge/simulator"]),
  );
  await step("the types hold under each module resolution", () => checkTypes(project));
  await step(
    "a contract that imports /contracts compiles",
    async () => void (await project.run("npx", "hardhat", "compile")),
  );
  await step("the plugin's devnet works", () => bridgeToken(project, "hardhat bridge:"));
}

async function checkGit(folder: string): Promise<string> {
  const project = await install(join(folder, "from-git"), await publishToGit(folder));
  await checkWithoutHardhat(project);
  await project.add("hardhat");
  return bridgeToken(project, "goliath-bridge ");
}

async function checkFromTarball(folder: string): Promise<void> {
  const tarball = await pack(folder);
  await step("the tarball holds only what is allowed, and passes publint and attw", () => checkTarball(tarball));
  await sideBySide(
    checkPacked(folder, tarball),
    step("the porting guide works as written", () => followPortingGuide(join(folder, "porting"), tarball)),
  );
}

inTemporaryFolder((folder) =>
  sideBySide(
    checkFromTarball(folder),
    step("installed from a git URL", () => checkGit(folder)),
  ),
).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
