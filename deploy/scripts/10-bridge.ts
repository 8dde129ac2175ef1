import { BRIDGE_TAG, bridgeJob } from "../../src/deployment/bridge-job";
import { deployScript } from "../hardhat/session";

/** BridgeLock on Ethereum, or BridgeMint with its tokens and reserve on Goliath; then the wiring and the handover. */
export default deployScript({ tags: [BRIDGE_TAG], dependencies: ["send"] }, ({ deployments, network }, session) => {
  if (session === undefined) {
    deployments.log(
      `The bridge needs two chains, and ${network.name} is one. For a local bridge, run "npx hardhat bridge:dev"; ` +
        'to try a deployment, "npm run deploy:rehearse".',
    );
    return;
  }
  const { sites, side, wallet } = session.run;
  session.jobs.push(bridgeJob(sites, side, wallet.address));
});
