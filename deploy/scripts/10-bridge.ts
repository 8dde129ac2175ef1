import { BRIDGE_TAG } from "../../src/deployment/bridge-job";
import { jobsOf } from "../../src/deployment/jobs";
import { deployScript } from "../hardhat/deploy-script";

/** BridgeLock on Ethereum, or BridgeMint with its tokens and reserve on a spoke; then the wiring and the handover. */
export default deployScript({ tags: [BRIDGE_TAG], dependencies: ["send"] }, ({ deployments, network }, inProgress) => {
  if (inProgress === undefined) {
    deployments.log(
      `The bridge needs two chains, and ${network.name} is one. For a local bridge, run "npx hardhat bridge:dev"; ` +
        'to try a deployment, "npm run deploy:rehearse".',
    );
    return;
  }
  inProgress.jobs.push(...jobsOf(inProgress.run, [BRIDGE_TAG]));
});
