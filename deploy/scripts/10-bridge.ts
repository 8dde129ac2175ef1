import { BRIDGE_TAG, bridgeJob } from "../../src/deployment/bridge-job";
import { deployScript } from "../hardhat/deploy-script";

/** BridgeLock on Ethereum, or BridgeMint with its tokens and reserve on Goliath; then the wiring and the handover. */
export default deployScript({ tags: [BRIDGE_TAG], dependencies: ["send"] }, ({ deployments, network }, inProgress) => {
  if (inProgress === undefined) {
    deployments.log(
      `The bridge needs two chains, and ${network.name} is one. For a local bridge, run "npx hardhat bridge:dev"; ` +
        'to try a deployment, "npm run deploy:rehearse".',
    );
    return;
  }
  const { targets, side, wallet } = inProgress.run;
  inProgress.jobs.push(bridgeJob(targets, side, wallet.address));
});
