import { dirname, join } from "node:path";

import type { Topology } from "../chain/topology";
import { localDirectory } from "../deployment/deploy-folders";
import { type BothSides, type SideName, SIDES } from "../deployment/parameters";
import { Environment } from "../files/environment";
import { ConfigError } from "../files/read-text";
import { shortPath } from "../files/short-path";
import { type ApiClient, createApiClient } from "../sdk/api/create-api-client";
import { CHAIN_NAMES } from "../sdk/chains";
import type { Deployment } from "../sdk/deployment";
import { type BridgeEnd, type Endpoint, endpointOf, openEnd, topologyOf } from "./bridge-end";
import type { CommandContext } from "./command";
import { type ChosenDeployment, findDeployment } from "./find-deployment";
import { missingFlag } from "./flag-values";
import type { ChainChoice } from "./shared-flags";
import { type KeyChoice, SigningKeys } from "./signing-keys";
import type { Terminal } from "./terminal";

/** A deployment's two bridges. A chain is contacted only when needed, so one outage leaves the other usable. */
export class DeployedBridges {
  readonly terminal: Terminal;
  readonly chosen: ChosenDeployment;
  /** The description, with the URLs in use. */
  readonly deployment: Deployment;
  readonly topology: Topology;
  readonly keys: SigningKeys;
  private readonly endpoints: BothSides<Endpoint>;
  private readonly ends: Partial<BothSides<Promise<BridgeEnd>>> = {};
  private firstEnd: BridgeEnd | undefined;

  constructor(args: KeyChoice & { deployment?: string; api?: string }, context: CommandContext) {
    const terminal = (this.terminal = context.terminal);
    const environment = new Environment(join(context.project.root, ".env"));
    this.chosen = findDeployment(context, args.deployment);
    const { deployment } = this.chosen;
    this.endpoints = {
      ethereum: endpointOf(this.chosen, "ethereum", environment),
      goliath: endpointOf(this.chosen, "goliath", environment),
    };
    this.deployment = {
      api: args.api ?? deployment.api,
      ethereum: { ...deployment.ethereum, rpc: this.endpoints.ethereum.url },
      goliath: { ...deployment.goliath, rpc: this.endpoints.goliath.url },
    };
    this.topology = topologyOf(this.deployment);
    this.keys = new SigningKeys(args, environment, terminal);

    const others = CHAIN_NAMES.filter((name) => deployment[name] && !this.deployment[name]);
    if (others.length > 0) terminal.warn(`The commands leave out this deployment's bridge on ${others.join(" and ")}`);
  }

  api(): ApiClient {
    if (this.deployment.api !== undefined) return createApiClient(this.deployment.api);
    throw new ConfigError(`${shortPath(this.chosen.path)} names no REST API: add its URL as "api", or pass --api`);
  }

  /** The chains that `--chain` names. */
  sidesOf(chain: ChainChoice | undefined): SideName[] {
    const choice = chain ?? this.chosen.network?.side ?? "both";
    return choice === "both" ? [...SIDES] : [choice];
  }

  endOn(side: SideName): Promise<BridgeEnd> {
    return (this.ends[side] ??= this.open(side));
  }

  endsOf(chain: ChainChoice | undefined): Promise<BridgeEnd[]> {
    return Promise.all(this.sidesOf(chain).map((side) => this.endOn(side)));
  }

  /** Like `endsOf`, for a change that is seldom meant for both chains: `--chain` or `--network` must name them. */
  namedEnds(chain: ChainChoice | undefined): Promise<BridgeEnd[]> {
    if ((chain ?? this.chosen.network) === undefined) throw missingFlag("--chain");
    return this.endsOf(chain);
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
    const end = await openEnd(this.chosen, this.endpoints[side], this.topology, this.terminal);
    const first = (this.firstEnd ??= end);
    if (first.isLocal === end.isLocal) return end;
    const [local, live] = end.isLocal ? [end, first] : [first, end];
    throw new ConfigError(
      `${local.network.urlVariable} leads to a development node, but ${live.network.urlVariable} to a live one`,
    );
  }
}
