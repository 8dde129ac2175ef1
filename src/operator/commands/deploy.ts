import { existsSync } from "node:fs";
import { join } from "node:path";

import { descriptionSchema } from "../../chain/description";
import { BRIDGE_NAMES, BRIDGE_TAG } from "../../deployment/bridge-job";
import type { PerChain } from "../../deployment/bridged-chains";
import { concludeRun } from "../../deployment/conclude-run";
import { deployFolders } from "../../deployment/deploy-folders";
import { DeploymentError } from "../../deployment/deployment-error";
import { executeRun } from "../../deployment/execute-run";
import { jobsOf } from "../../deployment/jobs";
import { type NetworkFacts, type NetworkName, NETWORKS, type PairName, PAIRS } from "../../deployment/networks";
import { chooseChains, type DeployRun, openRun, parametersPath, type RunOptions } from "../../deployment/open-run";
import { PLACEHOLDER } from "../../deployment/parameter-fields";
import { startingBaseParameters, startingParameters } from "../../deployment/starting-parameters";
import { Environment } from "../../files/environment";
import { readJsonFile } from "../../files/read-json";
import { ConfigError } from "../../files/read-text";
import { shortPath } from "../../files/short-path";
import { writeJsonFile } from "../../files/write-json";
import { defineCommand, option, toggle, type ValuesOf } from "../command";
import { DEPLOY_FLAGS, runOptionsOf } from "../deploy-flags";
import { invalidFlag, missingFlag, oneOf } from "../flag-values";
import { JSON_FLAG, SENDING_FLAGS } from "../shared-flags";
import type { Terminal } from "../terminal";

const NETWORK_NAMES = Object.keys(NETWORKS) as NetworkName[];

const FLAGS = {
  deployment: option(
    "name",
    "mainnet (ethereum and goliath) or testnet (sepolia and goliathTestnet). The chains take all their turns",
    oneOf(Object.keys(PAIRS) as PairName[]),
  ),
  network: option("name", `In place of --deployment: one turn of ${NETWORK_NAMES.join(", ")}`, oneOf(NETWORK_NAMES)),
  init: toggle("Write the starting parameter files, and contact no chain"),
  ...DEPLOY_FLAGS,
  yes: SENDING_FLAGS.yes,
  json: JSON_FLAG,
};

function chooseNetworks(args: ValuesOf<typeof FLAGS>): RunOptions["networks"] {
  const { deployment, network, tags, maxfee, priorityfee, gasprice } = args;
  if (network !== undefined) {
    if (deployment === undefined || deployment === NETWORKS[network].pair) return [network];
    throw invalidFlag("--network", `${network} is not part of ${deployment}`);
  }
  if (deployment === undefined) throw missingFlag("--deployment");
  const { ethereum, goliath } = PAIRS[deployment];
  if (tags?.includes(BRIDGE_TAG) === false) return [goliath];
  if ((maxfee ?? priorityfee ?? gasprice) === undefined) return [ethereum, goliath];
  throw invalidFlag("--maxfee, --priorityfee, --gasprice", "a fee suits one chain only, so name it with --network");
}

function writeStartingFiles(
  directory: string,
  chains: PerChain<NetworkFacts>,
  isDryRun: boolean,
  terminal: Terminal,
): object {
  const { pair } = chains.ethereum;
  const files = { ...startingParameters(pair), base: startingBaseParameters() };
  const written = Object.values(chains).flatMap(({ name, side }) => {
    const path = parametersPath(directory, name);
    if (existsSync(path)) return (terminal.say(`${shortPath(path)} exists, and is left as it is.`), []);
    if (!isDryRun) writeJsonFile(path, files[side]);
    terminal.say(`${isDryRun ? "Would write" : "Wrote"} ${shortPath(path)}.`);
    return path;
  });
  const command = `goliath-bridge deploy --deployment ${pair}${chains.base ? " --with base" : ""} --dry-run`;
  terminal.say(`Next: replace each ${PLACEHOLDER}, and run ${command}`);
  return { written };
}

/** Without its record, a run would deploy a second bridge, and describe that one in place of the first. */
function refuseIfRecordIsLost({ bridge, directory }: DeployRun): void {
  for (const { node, record } of Object.values(bridge ?? {})) {
    const description = join(directory, `${node.network.pair}.json`);
    const { side } = node.network;
    if (node.isLocal || !existsSync(description) || BRIDGE_NAMES[side] in record.data.contracts) continue;
    // A spoke that is only now being added.
    if (readJsonFile(description, descriptionSchema)[side] === undefined) continue;
    throw new DeploymentError(
      `${shortPath(description)} has a bridge that is not in ${record.path}. Restore that file`,
    );
  }
}

export default defineCommand({
  flags: FLAGS,

  async run(args, { terminal, project }) {
    const environment = new Environment(join(project.root, ".env"));
    const folders = deployFolders(project.root, (name) => environment.optional(name));
    const networks = chooseNetworks(args);
    const { pair } = NETWORKS[networks[0]];
    const chains = chooseChains({ networks, with: args.with });
    if (args.init) return writeStartingFiles(folders.parametersDirectory, chains, args.dryRun, terminal);
    const options = runOptionsOf(args, networks);
    const paths = Object.values(chains).map(({ name }) => parametersPath(folders.parametersDirectory, name));
    const missing = paths.find((path) => !existsSync(path));
    if (args.tags?.includes(BRIDGE_TAG) !== false && missing !== undefined) {
      throw new ConfigError(`There is no ${shortPath(missing)}. Add --init to write the starting parameter files`);
    }

    const selection = args.tags ? ` --tags ${args.tags.join()}${args.owner ? ` --owner ${args.owner}` : ""}` : "";
    const run = await openRun({
      ...options,
      ...folders,
      environment,
      commandFor: ({ name }) =>
        `goliath-bridge deploy ${args.network ? `--network ${name}` : `--deployment ${pair}`}${selection}`,
      log: (line) => terminal.say(line),
    });
    try {
      refuseIfRecordIsLost(run);
      const jobs = jobsOf(run, args.tags);
      const isLive = run.targets.some(({ node }) => !node.isLocal);
      await executeRun(run, jobs, isLive ? () => terminal.confirm("This is a live network. Go ahead?") : undefined);
      return await concludeRun(run, jobs);
    } finally {
      run.close();
    }
  },
});
