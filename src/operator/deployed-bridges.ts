import { dirname, join } from "node:path";

import type { HardhatRuntimeEnvironment } from "hardhat/types";

import type { Topology } from "../chain/topology";
import { type BothSides, type SideName, SIDES } from "../deployment/parameters";
import { Environment } from "../files/environment";
import { httpUrlField } from "../files/fields";
import { ConfigError } from "../files/read-text";
import { shortPath } from "../files/short-path";
import type { KeyArguments } from "../plugin/define-task";
import { type ApiClient, createApiClient } from "../sdk/api/create-api-client";
import { CHAIN_NAMES } from "../sdk/chains";
import type { Deployment } from "../sdk/deployment";
import { type BridgeEnd, type Endpoint, endpointOf, openEnd, topologyOf } from "./bridge-end";
import { type ChosenDeployment, findDeployment, localDirectory } from "./find-deployment";
import { optional, readChoice, readField } from "./flags";
import { SigningKeys } from "./signing-keys";
import type { Terminal } from "./terminal";

/** One run of a task on one deployment. A chain is contacted only when needed, so one outage leaves the other usable. */
export class DeployedBridges {
  readonly chosen: ChosenDeployment;
  /** The description, with the URLs in use. */
  readonly deployment: Deployment;
  readonly topology: Topology;
  readonly keys: SigningKeys;
  private readonly endpoints: BothSides<Endpoint>;
  private readonly ends: Partial<BothSides<Promise<BridgeEnd>>> = {};
  private firstEnd: BridgeEnd | undefined;

  constructor(
    args: KeyArguments,
    readonly terminal: Terminal,
    hre: HardhatRuntimeEnvironment,
  ) {
    const environment = new Environment(join(hre.config.paths.root, ".env"));
    this.chosen = findDeployment(hre, args.deployment);
    const { deployment } = this.chosen;
    this.endpoints = {
      ethereum: endpointOf(this.chosen, "ethereum", environment),
      goliath: endpointOf(this.chosen, "goliath", environment),
    };
    this.deployment = {
      api: optional(readField<string>, "--api", args.api, httpUrlField) ?? deployment.api,
      ethereum: { ...deployment.ethereum, rpc: this.endpoints.ethereum.url },
      goliath: { ...deployment.goliath, rpc: this.endpoints.goliath.url },
    };
    this.topology = topologyOf(this.deployment);
    this.keys = new SigningKeys(args, environment, terminal);

    const others = CHAIN_NAMES.filter((name) => deployment[name] && !this.deployment[name]);
    if (others.length > 0) terminal.warn(`The tasks leave out this deployment's bridge on ${others.join(" and ")}`);
  }

  api(): ApiClient {
    if (this.deployment.api !== undefined) return createApiClient(this.deployment.api);
    throw new ConfigError(`${shortPath(this.chosen.path)} names no REST API: add its URL as "api", or pass --api`);
  }

  /** The chains that `--chain` names. */
  sidesOf(chain: string | undefined): SideName[] {
    const choice = readChoice("--chain", chain ?? this.chosen.network?.side ?? "both", [...SIDES, "both"]);
    return choice === "both" ? [...SIDES] : [choice];
  }

  endOn(side: SideName): Promise<BridgeEnd> {
    return (this.ends[side] ??= this.open(side));
  }

  endsOf(chain: string | undefined): Promise<BridgeEnd[]> {
    return Promise.all(this.sidesOf(chain).map((side) => this.endOn(side)));
  }

  async bothEnds(): Promise<BothSides<BridgeEnd>> {
    return { ethereum: await this.endOn("ethereum"), goliath: await this.endOn("goliath") };
  }

  /** Where files go: beside the description, unless that would put a local node's among a live network's. */
  directoryFor({ isLocal }: BridgeEnd): string {
    const directory = dirname(this.chosen.path);
    return isLocal && !this.chosen.isDevnet ? localDirectory(directory) : directory;
  }

  private async open(side: SideName): Promise<BridgeEnd> {
    const end = await openEnd(this.chosen, this.endpoints[side], this.topology);
    const first = (this.firstEnd ??= end);
    if (first.isLocal === end.isLocal) return end;
    const [local, live] = end.isLocal ? [end, first] : [first, end];
    throw new ConfigError(
      `${local.network.urlVariable} leads to a development node, but ${live.network.urlVariable} to a live one`,
    );
  }
}
