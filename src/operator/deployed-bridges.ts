import { dirname, join } from "node:path";

import { Symbols } from "../chain/symbols";
import type { Topology } from "../chain/topology";
import { localDirectory } from "../deployment/deploy-folders";
import { SIDES } from "../deployment/parameters";
import { Environment } from "../files/environment";
import { ConfigError } from "../files/read-text";
import { shortPath } from "../files/short-path";
import { type ApiClient, createApiClient } from "../sdk/api/create-api-client";
import { CHAIN_NAMES, type ChainName } from "../sdk/chains";
import type { Deployment } from "../sdk/deployment";
import { type BridgeEnd, type Endpoint, endpointOf, openEnd, topologyOf } from "./bridge-end";
import type { CommandContext } from "./command";
import { type ChosenDeployment, findDeployment } from "./find-deployment";
import { invalidFlag, missingFlag } from "./flag-values";
import type { ChainChoice } from "./shared-flags";
import { type KeyChoice, SigningKeys } from "./signing-keys";
import type { Terminal } from "./terminal";

/** A deployment's bridges. A chain is contacted only when needed, so one outage leaves the others usable. */
export class DeployedBridges {
  readonly terminal: Terminal;
  readonly chosen: ChosenDeployment;
  /** The description, with the URLs in use. */
  readonly deployment: Deployment;
  /** The described chains: Ethereum, then Goliath, then any other spokes. */
  readonly names: ChainName[];
  readonly symbols: Symbols;
  readonly topology: Topology;
  readonly keys: SigningKeys;
  private readonly endpoints = new Map<ChainName, Endpoint>();
  private readonly ends: Partial<Record<ChainName, Promise<BridgeEnd>>> = {};
  private firstEnd: BridgeEnd | undefined;

  /** @param moving See `openEnd`. */
  constructor(
    args: KeyChoice & { deployment?: string; api?: string; chosen?: ChosenDeployment },
    context: CommandContext,
    private readonly moving?: ChainName,
  ) {
    const terminal = (this.terminal = context.terminal);
    const environment = new Environment(join(context.project.root, ".env"));
    this.chosen = args.chosen ?? findDeployment(context, args.deployment);
    const { deployment } = this.chosen;
    this.deployment = { ...deployment, api: args.api ?? deployment.api };
    for (const name of CHAIN_NAMES) {
      if (deployment[name] === undefined) continue;
      const endpoint = endpointOf(this.chosen, name, environment);
      this.endpoints.set(name, endpoint);
      this.deployment[name] = { ...deployment[name], rpc: endpoint.url };
    }
    this.names = [...this.endpoints.keys()];
    this.topology = topologyOf(this.deployment);
    this.symbols = new Symbols(this.deployment, this.topology);
    this.keys = new SigningKeys(args, environment, terminal);
  }

  api(): ApiClient {
    if (this.deployment.api !== undefined) return createApiClient(this.deployment.api);
    throw new ConfigError(`${shortPath(this.chosen.path)} names no REST API: add its URL as "api", or pass --api`);
  }

  /** The chain that a flag names, unless the description lacks it. */
  described(name: ChainName, flag: string): ChainName {
    if (this.names.includes(name)) return name;
    throw invalidFlag(
      flag,
      `${shortPath(this.chosen.path)} has no bridge on ${name}, only on ${this.names.join(", ")}`,
    );
  }

  endpointOf(name: ChainName): Endpoint {
    return this.endpoints.get(this.described(name, "--chain")) as Endpoint;
  }

  /** The chains that `--chain` names. */
  chainsOf(chain: ChainChoice | undefined): ChainName[] {
    const choice = chain ?? this.chosen.network?.side ?? "all";
    if (choice !== "both") return choice === "all" ? this.names : [this.described(choice, "--chain")];
    const others = this.names.slice(SIDES.length).join(" and ");
    if (others !== "") this.terminal.warn(`--chain both leaves out ${others}. For every chain, pass --chain all`);
    return [...SIDES];
  }

  endOn(name: ChainName): Promise<BridgeEnd> {
    return (this.ends[name] ??= this.open(name));
  }

  endsOf(chain: ChainChoice | undefined): Promise<BridgeEnd[]> {
    return Promise.all(this.chainsOf(chain).map((name) => this.endOn(name)));
  }

  /** Like `endsOf`, for a change that is seldom meant for every chain: `--chain` or `--network` must name them. */
  namedEnds(chain: ChainChoice | undefined): Promise<BridgeEnd[]> {
    if ((chain ?? this.chosen.network) === undefined) throw missingFlag("--chain");
    return this.endsOf(chain);
  }

  /** In the order of `names`. */
  async allEnds(): Promise<[ethereum: BridgeEnd, ...spokes: BridgeEnd[]]> {
    const ends: [BridgeEnd, ...BridgeEnd[]] = [await this.endOn("ethereum")];
    for (const name of this.names.slice(1)) ends.push(await this.endOn(name));
    return ends;
  }

  /** Where files go: beside the description, unless that would put a local node's among a live network's. */
  directoryFor({ isLocal }: BridgeEnd): string {
    const directory = dirname(this.chosen.path);
    return isLocal && !this.chosen.isDevnet ? localDirectory(directory) : directory;
  }

  private async open(name: ChainName): Promise<BridgeEnd> {
    const end = await openEnd(this.chosen, this.endpointOf(name), this.topology, this.terminal, this.moving);
    const first = (this.firstEnd ??= end);
    if (first.isLocal === end.isLocal) return end;
    const [local, live] = end.isLocal ? [end, first] : [first, end];
    throw new ConfigError(
      `${local.network.urlVariable} leads to a development node, but ${live.network.urlVariable} to a live one`,
    );
  }
}
