import { formatAmount } from "../../amounts";
import { COIN_DECIMALS } from "../../amounts/units";
import type { Chain } from "../../chain/chain";
import type { Probed } from "../../chain/checked-signer";
import { CHAINS } from "../../sdk/chains";
import type { Quorum } from "../attesting/quorum";
import { CallBudget } from "../call-budget";
import type { Context } from "../context";
import { isCaughtUp } from "../indexing/cursor";
import { pauseAlertName } from "../store/alerts";

/** How long an expired intent stays, so that a late bind learns that it expired. */
const EXPIRED_INTENT_SECONDS = 3_600;

/** The attesters, their threshold, and the two pauses. */
const CALLS_PER_CHAIN = 4;

export interface CheckupOptions {
  quorum: Quorum;
  /** Absent for an attester, which needs no gas and answers for its own key alone. */
  submitterAddress?: string;
  submitterKey?: Probed;
}

/** Looks for what would keep transfers from being delivered, and keeps the alerts and the intents tidy. */
export class Checkup {
  /** By chain, so that what was last known of one outlasts its outage. */
  private readonly alerts = new Map<string, Map<string, string>>();
  private readonly budget: CallBudget;
  private logged = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly options: CheckupOptions,
  ) {
    this.budget = new CallBudget(context, "checkup");
  }

  /** Logs each new finding once. An outage is reported by the indexer and the health check. */
  async examine(): Promise<void> {
    const { topology, log } = this.context;
    const warnings: string[] = [];
    await Promise.allSettled(
      topology.chains.map(async (chain) => this.alerts.set(chain.name, await this.examineChain(chain, warnings))),
    );
    const problems = [...this.current().values()];
    for (const problem of problems.filter((each) => !this.logged.has(each)))
      log.error({ problem }, "operations will wait");
    for (const problem of warnings.filter((each) => !this.logged.has(each)))
      log.warn({ problem }, "an attester is unusable");
    this.logged = new Set([...problems, ...warnings]);
  }

  async round(): Promise<void> {
    if (!this.budget.isDue) return;
    this.budget.spend(CALLS_PER_CHAIN);
    await this.examine();
    await this.context.store.write(async ({ alerts, cursors, intents }) => {
      await alerts.replace(this.current());
      const goliath = await cursors.get("goliath");
      // Only once indexing has passed a deadline can no transfer turn up that the intent would pay.
      if (isCaughtUp(goliath)) {
        await intents.purge(goliath.anchorTime - EXPIRED_INTENT_SECONDS);
      }
    });
  }

  private current(): Map<string, string> {
    return new Map([...this.alerts.values()].flatMap((alerts) => [...alerts]));
  }

  private async examineChain(chain: Chain, warnings: string[]): Promise<Map<string, string>> {
    const { quorum, submitterAddress, submitterKey } = this.options;
    const { name, bridge, config } = chain;
    const alerts = new Map<string, string>();
    const { faults, isEnough, threshold } = await quorum.survey(chain);
    if (submitterAddress === undefined) return new Map(faults.map((fault) => [`attesters:${name}`, fault]));

    if (isEnough) warnings.push(...faults);
    else
      alerts.set(
        `attesters:${name}`,
        [`${name} needs ${threshold} attesters, and fewer are usable`, ...faults].join("; "),
      );

    await submitterKey?.probe?.(config.chainId).catch(({ message }: Error) => {
      alerts.set(`signer:${name}`, `Nothing can be sent on ${name}. ${message}`);
    });

    const [balanceRpc, isOutboundPaused, isInboundPaused] = await Promise.all([
      chain.balanceRpc(submitterAddress),
      bridge.isOutboundPaused(),
      bridge.isInboundPaused(),
    ]);
    this.context.metrics.submitterBalance.set({ chain: name }, Number(formatAmount(balanceRpc, COIN_DECIMALS)));
    if (balanceRpc < config.minBalanceRpc) {
      const minimum = `${formatAmount(config.minBalanceRpc, COIN_DECIMALS)} ${CHAINS[name].coin}`;
      alerts.set(`gas:${name}`, `The submitter ${submitterAddress} has less than ${minimum} on ${name}`);
    }
    if (isOutboundPaused || isInboundPaused) {
      alerts.set(pauseAlertName(name, isOutboundPaused, isInboundPaused), `The bridge on ${name} is paused`);
    }
    return alerts;
  }
}
