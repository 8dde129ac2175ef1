import { concludeRun } from "../../src/deployment/conclude-run";
import { executeRun } from "../../src/deployment/execute-run";
import { deployScript } from "../hardhat/deploy-script";
import { checkCreations, saveForHardhatDeploy } from "../hardhat/records";

/** The other scripts only plan, so that the whole run is priced before any of it is sent. */
export default deployScript({ tags: ["send"], runAtTheEnd: true }, async (hre, inProgress) => {
  if (inProgress === undefined) return;
  const { run, jobs } = inProgress;
  // hardhat-deploy files by the network's name, which a local node shares with the live chain.
  const live = run.targets.find(({ node }) => !node.isLocal);
  if (live) await checkCreations(hre, jobs);
  await executeRun(run, jobs);
  if (live && !run.options.isDryRun) await saveForHardhatDeploy(hre, live);
  await concludeRun(run, jobs);
});
