import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";

import { z } from "zod";

import { descriptionSchema } from "../chain/description";
import { deployFolders, localDirectory } from "../deployment/deploy-folders";
import { isNetworkName, type NetworkFacts, NETWORKS, PAIRS } from "../deployment/networks";
import { Environment } from "../files/environment";
import { readJsonFile } from "../files/read-json";
import { ConfigError } from "../files/read-text";
import { shortPath } from "../files/short-path";
import type { Deployment } from "../sdk/deployment";
import type { CommandContext, Project } from "./command";
import type { Terminal } from "./terminal";

/** The deployment that a command works on. */
export interface ChosenDeployment {
  path: string;
  deployment: Deployment;
  /** Written by `bridge:dev`. */
  isDevnet: boolean;
  /** Whether its URLs are used whatever the environment says. */
  hasOwnUrls: boolean;
  /** The chain that `--network` names, if it names one. */
  network: NetworkFacts | undefined;
}

export function howToStartDevnet(terminal: Terminal): string {
  return `Start it with ${terminal.spell("bridge:dev")}, or choose a live bridge with --deployment`;
}

const LOCAL_NETWORKS = ["hardhat", "localhost"];

const fileSchema = descriptionSchema.extend({ accounts: z.array(z.unknown()).optional() });

export function devnetPath({ root }: Project): string {
  // `bridge:dev` writes below the folder that it was started in, which is nearly always the project's.
  const nearby = resolve(".devnet", "devnet.json");
  return existsSync(nearby) ? nearby : join(root, ".devnet", "devnet.json");
}

function pathOf({ project, terminal }: CommandContext, choice: string): string {
  if (choice === "devnet") {
    if (existsSync(devnetPath(project))) return devnetPath(project);
    throw new ConfigError(`There is no devnet here. ${howToStartDevnet(terminal)}`);
  }
  if (Object.hasOwn(PAIRS, choice)) {
    const environment = new Environment(join(project.root, ".env"));
    const directory =
      project.deployments ?? deployFolders(project.root, (name) => environment.optional(name)).recordsDirectory;
    const [live, local] = [join(directory, `${choice}.json`), join(localDirectory(directory), `${choice}.json`)];
    if (existsSync(live) || existsSync(local)) return existsSync(live) ? live : local;
    throw new ConfigError(`There is no ${shortPath(live)}. Deploy first, or pass --deployment with devnet or a path`);
  }
  const isDataDir = statSync(choice, { throwIfNoEntry: false })?.isDirectory() === true;
  return resolve(choice, isDataDir ? "devnet.json" : "");
}

/** Finds and reads the description. A live one is never the default: a flag or the network must name it. */
export function findDeployment(context: CommandContext, choice: string | undefined): ChosenDeployment {
  const { network: name = "localhost" } = context;
  // By name alone: a network with chain id 327 may well be the devnet's.
  const network = isNetworkName(name) ? NETWORKS[name] : undefined;
  if (choice === undefined && network === undefined && !LOCAL_NETWORKS.includes(name)) {
    throw new ConfigError(`No bridge is known for the network ${name}: name its description with --deployment`);
  }
  const path = pathOf(context, choice ?? network?.pair ?? "devnet");
  const { accounts, ...deployment } = readJsonFile(path, fileSchema);
  if (network !== undefined && deployment[network.side]?.chainId !== network.chainId) {
    throw new ConfigError(
      `The network ${name} is chain ${network.chainId}, which ${shortPath(path)} does not describe`,
    );
  }
  const isDevnet = accounts !== undefined;
  return { path, deployment, isDevnet, hasOwnUrls: isDevnet, network };
}
