import type { EmptyProject } from "../package/empty-project";
import { withService } from "../package/service";
import { step } from "../package/steps";
import { createProject, deployWithIgnition, expectOutput, NODE_IS_READY } from "./project";

/** The oldest Hardhat that the peer range allows, with the tools of its day. */
export async function installOldest(directory: string, tarball: string): Promise<EmptyProject> {
  const project = await createProject(directory, tarball, "oldest");
  const tools = [
    "ethers@5",
    "chai@4",
    "@nomiclabs/hardhat-ethers@2",
    "@nomiclabs/hardhat-waffle@2",
    "ethereum-waffle@4",
  ];
  await project.install("hardhat@2.22.0", ...tools);
  return project;
}

export async function checkOldest(project: EmptyProject): Promise<void> {
  await step("Hardhat 2.22 with ethers 5 and Waffle", async () => {
    await expectOutput(project, "hardhat test", /\b2 passing/);
    await expectOutput(project, "! hardhat xcn:lint contracts", /error wei-constant/);
    await expectOutput(project, "goliath-bridge dev --demo --once --ethereum-port 0 --goliath-port 0 --api-port 0");
  });
}

export async function installHardhat2(directory: string, tarball: string): Promise<EmptyProject> {
  const project = await createProject(directory, tarball, "hardhat2", "foundry");
  await project.install(
    "hardhat@2",
    "@nomicfoundation/hardhat-ignition@0.15",
    "@foundry-rs/cast@1",
    "@foundry-rs/forge@1",
  );
  return project;
}

export async function checkHardhat2(project: EmptyProject): Promise<void> {
  await step("Ignition deploys on the strict network, and with a private key on the realistic one", async () => {
    await expectOutput(
      project,
      "HARDHAT_IGNITION_CONFIRM_DEPLOYMENT=no hardhat ignition deploy ignition/modules/Jar.cjs",
      /successfully deployed/,
    );
    await withService(project, "goliath-bridge node --port 0 --realistic", NODE_IS_READY, (url) =>
      deployWithIgnition(project, url, "ignition/modules/Jar.cjs"),
    );
  });
  await step("a config that forks is refused only by a task that starts the network", async () => {
    await expectOutput(project, "hardhat --config forking.config.cjs xcn:lint ignition", /0 errors/);
    await expectOutput(
      project,
      "! hardhat --config forking.config.cjs node --port 0",
      /forking cannot be used on Goliath/,
    );
    await expectOutput(project, "! node -e 'import(\"goliath-bridge/hardhat3\")'", /Import "goliath-bridge\/hardhat"/);
  });
}
