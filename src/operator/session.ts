import { dirname, join } from "node:path";

import type { HardhatRuntimeEnvironment } from "hardhat/types";

import type { Topology } from "../chain/topology";
import { Environment } from "../deployment/environment";
import { type BothSides, type SideName, SIDES } from "../deployment/parameters";
import { httpUrlField } from "../files/fields";
import { ConfigError } from "../files/read-text";
import { shortPath } from "../files/short-path";
import type { KeyArguments } from "../plugin/define-task";
import { type ApiClient, createApiClient } from "../sdk/api/create-api-client";
import { CHAIN_NAMES } from "../sdk/chains";
import type { Deployment } from "../sdk/deployment";
import { optional, readChoice, readField } from "./flags";
import { Keys } from "./keys";
import { type Endpoint, endpointOf, openSite, type Site, topologyOf } from "./site";
import { findTarget, localDirectory, type Target } from "./target";
import type { Terminal } from "./terminal";

/** One run of a task on one deployment. A chain is contacted only when needed, so one outage leaves the other usable. */
export class Session {
  readonly target: Target;
  /** The description, with the URLs in use. */
  readonly deployment: Deployment;
  readonly topology: Topology;
  readonly keys: Keys;
  private readonly endpoints: BothSides<Endpoint>;
  private readonly sites: Partial<BothSides<Promise<Site>>> = {};
  private firstSite: Site | undefined;

  constructor(
    args: KeyArguments,
    readonly terminal: Terminal,
    hre: HardhatRuntimeEnvironment,
  ) {
    const environment = new Environment(join(hre.config.paths.root, ".env"));
    this.target = findTarget(hre, args.deployment);
    const { deployment } = this.target;
    this.endpoints = {
      ethereum: endpointOf(this.target, "ethereum", environment),
      goliath: endpointOf(this.target, "goliath", environment),
    };
    this.deployment = {
      api: optional(readField<string>, "--api", args.api, httpUrlField) ?? deployment.api,
      ethereum: { ...deployment.ethereum, rpc: this.endpoints.ethereum.url },
      goliath: { ...deployment.goliath, rpc: this.endpoints.goliath.url },
    };
    this.topology = topologyOf(this.deployment);
    this.keys = new Keys(args, environment, terminal);

    const others = CHAIN_NAMES.filter((name) => deployment[name] && !this.deployment[name]);
    if (others.length > 0) terminal.warn(`The tasks leave out this deployment's bridge on ${others.join(" and ")}`);
  }

  api(): ApiClient {
    if (this.deployment.api !== undefined) return createApiClient(this.deployment.api);
    throw new ConfigError(`${shortPath(this.target.path)} names no REST API: add its URL as "api", or pass --api`);
  }

  /** The chains that `--chain` names. */
  sidesOf(chain: string | undefined): SideName[] {
    const choice = readChoice("--chain", chain ?? this.target.network?.side ?? "both", [...SIDES, "both"]);
    return choice === "both" ? [...SIDES] : [choice];
  }

  site(side: SideName): Promise<Site> {
    return (this.sites[side] ??= this.open(side));
  }

  sitesOf(chain: string | undefined): Promise<Site[]> {
    return Promise.all(this.sidesOf(chain).map((side) => this.site(side)));
  }

  async bothSites(): Promise<BothSides<Site>> {
    return { ethereum: await this.site("ethereum"), goliath: await this.site("goliath") };
  }

  /** Where files go: beside the description, unless that would put a local node's among a live network's. */
  directoryFor({ isLocal }: Site): string {
    const directory = dirname(this.target.path);
    return isLocal && !this.target.isDevnet ? localDirectory(directory) : directory;
  }

  private async open(side: SideName): Promise<Site> {
    const site = await openSite(this.target, this.endpoints[side], this.topology);
    const first = (this.firstSite ??= site);
    if (first.isLocal === site.isLocal) return site;
    const [local, live] = site.isLocal ? [site, first] : [first, site];
    throw new ConfigError(
      `${local.network.urlVariable} leads to a development node, but ${live.network.urlVariable} to a live one`,
    );
  }
}
