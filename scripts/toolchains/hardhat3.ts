import { ok } from "node:assert/strict";

import type { EmptyProject } from "../package/empty-project";
import { withService } from "../package/service";
import { step } from "../package/steps";
import { createProject, deployWithIgnition, expectOutput, NODE_IS_READY } from "./project";

export async function installHardhat3(directory: string, tarball: string): Promise<EmptyProject> {
  const project = await createProject(directory, tarball, "hardhat3");
  await project.run("npm", "pkg", "set", "type=module");
  await project.install(
    "hardhat@3",
    "@nomicfoundation/hardhat-toolbox-mocha-ethers@3",
    "@nomicfoundation/hardhat-toolbox-viem@5",
    "typescript@5",
    "@types/node@22",
    "@types/chai@5",
    "@types/chai-as-promised@8",
    "@types/mocha@10",
  );
  return project;
}

export async function checkHardhat3(project: EmptyProject): Promise<void> {
  await step("Hardhat 3 with ethers, under coverage too", async () => {
    const output = await expectOutput(project, "hardhat test mocha", /\b7 passing/);
    // The test's estimate and its transaction print it. The simulator's dry runs must not.
    ok(output.split("Paying").length <= 3, output);
    await expectOutput(project, "hardhat test mocha --coverage", /\b7 passing/, /Jar\.sol/);
    return expectOutput(project, "hardhat --version");
  });
  await step("Hardhat 3 with viem", async () => {
    await expectOutput(project, "hardhat --config viem.config.ts test nodejs", /\b1 passing/);
  });
  await step("Hardhat 3's types, the lint, and the import that is for Hardhat 2", async () => {
    await expectOutput(project, "tsc");
    const listExports = `node -e 'import("goliath-bridge/hardhat3").then((all) => console.log(Object.keys(all).join()))'`;
    await expectOutput(project, listExports, /^creditXcn,default,xcnMatchers$/m);
    await expectOutput(project, "! hardhat xcn:lint", /Jar\.sol:\d+: error wei-constant/, /^1 error/m);
    await expectOutput(project, "hardhat xcn:lint --json --exclude contracts", /^\[\]$/m);
    await expectOutput(project, "! hardhat --config wrong-import.config.js build", /"goliath-bridge\/hardhat3"/);
  });
  await step("Ignition signs for Hardhat 3's node, and the command's node and devnet run on its EVM", async () => {
    await withService(project, "hardhat node --port 0", NODE_IS_READY, (url) =>
      deployWithIgnition(project, url, "ignition/modules/Jar.ts"),
    );
    await expectOutput(project, "goliath-bridge dev --demo --once --ethereum-port 0 --goliath-port 0 --api-port 0");
  });
}
