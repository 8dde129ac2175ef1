import type { HardhatRuntimeEnvironment } from "hardhat/types";

import { findAdminModule } from "../../src/deployment/admin-module";
import type { DeployTarget } from "../../src/deployment/deploy-target";
import { DeploymentError } from "../../src/deployment/deployment-error";
import { isCreation, type Job } from "../../src/deployment/steps";

/** Before a live creation: it must not exist already, and its code must be what the explorer will be shown. */
export async function checkCreations(hre: HardhatRuntimeEnvironment, jobs: Job[]): Promise<void> {
  for (const job of jobs) {
    const { record } = job.target;
    for (const { name, creation } of (await job.plan()).steps.filter(isCreation)) {
      const known = await hre.deployments.getOrNull(name);
      if (known) {
        throw new DeploymentError(
          `${name} was deployed at ${known.address}, but is not in ${record.path}. Restore that file`,
        );
      }
      if (!creation.initCode.startsWith((await hre.artifacts.readArtifact(creation.contract)).bytecode)) {
        throw new DeploymentError(`The bindings of ${creation.contract} are not its source's. Run "npm run bindings"`);
      }
    }
  }
}

/** Copies a live record's contracts, and the bridge's admin module, into hardhat-deploy's own files, which its verification and export tasks read. */
export async function saveForHardhatDeploy(
  { deployments }: HardhatRuntimeEnvironment,
  target: DeployTarget,
): Promise<void> {
  const adminModule = await findAdminModule(target);
  const contracts = { ...target.record.data.contracts, ...(adminModule && { [adminModule.contract]: adminModule }) };
  for (const [name, { contract, address, args, transactionHash }] of Object.entries(contracts)) {
    if ((await deployments.getOrNull(name))?.address === address) continue;
    await deployments.save(name, {
      ...(await deployments.getExtendedArtifact(contract)),
      address,
      args,
      transactionHash,
    });
  }
}
