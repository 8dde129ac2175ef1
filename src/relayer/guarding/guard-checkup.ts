import { formatAmount, isSameAddress } from "../../amounts";
import { COIN_DECIMALS } from "../../amounts/units";
import type { Chain } from "../../chain/chain";
import type { Key } from "../../chain/signer-field";
import { ConfigError } from "../../files/read-text";
import { CHAINS } from "../../sdk/chains";
import { CallBudget } from "../call-budget";
import type { Context } from "../context";
import { STOPPED_ROUTE } from "../store/alerts";
import { SHORTFALL } from "./alarms";

const GUARD = "guard:";

/** The guardian and the owner. */
const CALLS_PER_CHAIN = 2;

/** Finds out, before the day that it matters, whether the guard could pause. */
export class GuardCheckup {
  private readonly budget: CallBudget;
  /** By chain, so that what was last known of one outlasts its outage. */
  private readonly faults = new Map<string, string[]>();
  private written: string | undefined;

  /**
   * @param key Undefined for a guard that only alerts.
   * @param failures What is going wrong right now.
   */
  constructor(
    private readonly context: Context,
    private readonly key: Key | undefined,
    private readonly failures: () => string[],
  ) {
    this.budget = new CallBudget(context, "checkup");
  }

  /** At start. What an earlier run found may have been settled since, so it is found again or not at all. */
  async examine(): Promise<void> {
    const { store } = this.context;
    // It would stand by for that service, and watch nothing.
    if (!(await store.leaderLock.hold()))
      throw new ConfigError("database: another service uses it. Give the guard its own");
    await store.write(async ({ alerts }) => {
      for (const prefix of [STOPPED_ROUTE, SHORTFALL]) await alerts.replace(new Map(), prefix);
    });
    await this.round();
  }

  async round(): Promise<void> {
    const { context, key } = this;
    if (key && this.budget.isDue) {
      this.budget.spend(CALLS_PER_CHAIN);
      await Promise.allSettled(
        context.topology.chains.map(async (chain) => this.faults.set(chain.name, await this.examineChain(chain, key))),
      );
    }
    const problems = [...[...this.faults.values()].flat(), ...this.failures()];
    if (problems.join() === this.written) return;
    const alerts = new Map(problems.map((problem, index) => [GUARD + index, problem]));
    await context.store.write((records) => records.alerts.replace(alerts, GUARD));
    for (const problem of problems) context.log.error({ problem }, "the guard cannot do its work");
    this.written = problems.join();
  }

  private async examineChain(chain: Chain, key: Key): Promise<string[]> {
    const { name, bridge, config } = chain;
    const faults: string[] = [];
    await key
      .probe?.(config.chainId)
      .catch(({ message }: Error) => faults.push(`No pause can be sent on ${name}. ${message}`));
    const address = await key.getAddress();
    const [guardian, owner, balanceRpc] = await Promise.all([
      bridge.guardian(),
      bridge.owner(),
      chain.balanceRpc(address),
    ]);
    if (![guardian, owner].some((role) => isSameAddress(role, address))) {
      faults.push(`${address} may not pause the bridge on ${name}, whose guardian is ${guardian}`);
    }
    if (balanceRpc < config.minBalanceRpc) {
      const minimum = `${formatAmount(config.minBalanceRpc, COIN_DECIMALS)} ${CHAINS[name].coin}`;
      faults.push(`The guardian ${address} has less than ${minimum} on ${name}`);
    }
    return faults;
  }
}
