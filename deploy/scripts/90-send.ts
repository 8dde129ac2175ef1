import { concludeRun } from "../../src/deployment/conclude-run";
import { executeRun } from "../../src/deployment/execute-run";
import { deployScript } from "../hardhat/deploy-script";
import { checkCreations, saveForHardhatDeploy } from "../hardhat/records";

/** The other scripts only plan, so that the whole run is priced before any of it is sent. */
export default deployScript({ tags: ["send"], runAtTheEnd: true }, async (hre, inProgress) => {
  if (inProgress === undefined) return;
  const { run, jobs } = inProgress;
  // hardhat-deploy files by the network's name, which a local node shares with the live chain.
  const isLive = !run.targets[run.side].node.isLocal;
  if (isLive) await checkCreations(hre, run, jobs);
  await executeRun(run, jobs);
  if (isLive && !run.options.isDryRun) await saveForHardhatDeploy(hre, run);
  await concludeRun(run, jobs);
});
