import { existsSync } from "node:fs";
import { join } from "node:path";

import { BRIDGE_NAMES, BRIDGE_TAG } from "../../deployment/bridge-job";
import { concludeRun } from "../../deployment/conclude-run";
import { deployFolders } from "../../deployment/deploy-folders";
import { DeploymentError } from "../../deployment/deployment-error";
import { executeRun } from "../../deployment/execute-run";
import { jobsOf } from "../../deployment/jobs";
import { type NetworkName, NETWORKS, type PairName, PAIRS } from "../../deployment/networks";
import { type DeployRun, openRun, parametersPath, type RunOptions } from "../../deployment/open-run";
import { PLACEHOLDER } from "../../deployment/parameter-fields";
import { SIDES } from "../../deployment/parameters";
import { startingParameters } from "../../deployment/starting-parameters";
import { Environment } from "../../files/environment";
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
    "mainnet (ethereum and goliath) or testnet (sepolia and goliathTestnet). Both chains take all their turns",
    oneOf(Object.keys(PAIRS) as PairName[]),
  ),
  network: option("name", `In place of --deployment: one turn of ${NETWORK_NAMES.join(", ")}`, oneOf(NETWORK_NAMES)),
  init: toggle("Write the two starting parameter files, and contact no chain"),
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

function writeStartingFiles(directory: string, pair: PairName, isDryRun: boolean, terminal: Terminal): object {
  const files = startingParameters(pair);
  const written = SIDES.flatMap((side) => {
    const path = parametersPath(directory, PAIRS[pair][side]);
    if (existsSync(path)) return (terminal.say(`${shortPath(path)} exists, and is left as it is.`), []);
    if (!isDryRun) writeJsonFile(path, files[side]);
    terminal.say(`${isDryRun ? "Would write" : "Wrote"} ${shortPath(path)}.`);
    return path;
  });
  terminal.say(`Next: replace each ${PLACEHOLDER}, and run goliath-bridge deploy --deployment ${pair} --dry-run`);
  return { written };
}

/** Without its record, a run would deploy a second bridge, and describe that one in place of the first. */
function refuseIfRecordIsLost({ bridge, directory }: DeployRun): void {
  for (const { node, record } of Object.values(bridge ?? {})) {
    const description = join(directory, `${node.network.pair}.json`);
    if (node.isLocal || !existsSync(description) || BRIDGE_NAMES[node.network.side] in record.data.contracts) continue;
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
    if (args.init) return writeStartingFiles(folders.parametersDirectory, pair, args.dryRun, terminal);
    const options = runOptionsOf(args, networks);
    const firstFile = parametersPath(folders.parametersDirectory, PAIRS[pair].ethereum);
    if (args.tags?.includes(BRIDGE_TAG) !== false && !existsSync(firstFile)) {
      throw new ConfigError(`There is no ${shortPath(firstFile)}. Add --init to write the starting parameter files`);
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
