import type { HardhatRuntimeEnvironment } from "hardhat/types";

import { RPC_PER_TINYXCN } from "../../src/amounts";
import { probeScale } from "../../src/deployment/check-chain";
import { DeploymentError } from "../../src/deployment/deployment-error";
import { jobsOf } from "../../src/deployment/jobs";
import { XCN_CONTRACTS, XCN_TAG } from "../../src/deployment/xcn-job";
import { deployScript } from "../hardhat/deploy-script";

/** On a network with no parameters, such as the simulator, the first account deploys them and keeps them. */
async function deployForDevelopment({ deployments, ethers, network }: HardhatRuntimeEnvironment): Promise<void> {
  const [signer] = await ethers.getSigners();
  if (signer === undefined) throw new DeploymentError(`${network.name} has no account to deploy with`);
  if ((await probeScale(ethers.provider, signer.address)) !== RPC_PER_TINYXCN) {
    throw new DeploymentError(`${network.name} does not count in tinyxcn, so the XCN contracts would be wrong on it`);
  }
  for (const name of Object.keys(XCN_CONTRACTS)) await deployments.deploy(name, { from: signer.address, log: true });
}

/** Vault, XcnReceiver and XcnPayout, on Goliath alone. */
export default deployScript({ tags: [XCN_TAG], dependencies: ["send"] }, async (hre, inProgress) => {
  if (inProgress === undefined) return deployForDevelopment(hre);
  inProgress.jobs.push(...jobsOf(inProgress.run, [XCN_TAG]));
});
