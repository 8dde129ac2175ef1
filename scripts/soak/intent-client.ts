import { randomUUID } from "node:crypto";

import { Wallet } from "ethers";

import type { BridgeChains } from "../../src/devnet/chains";
import { intentDomain, XCN_WITHDRAW_INTENT_TYPES } from "../../src/sdk/intent";
import type { Order } from "./ledger";

const INTENT_SECONDS = 1_800;

/** The users' side of withdrawing by intent. An intent that the API has acknowledged is not sent again. */
export class IntentClient {
  private readonly orders: Order[] = [];
  private acknowledged = 0;

  constructor(private readonly chains: BridgeChains) {}

  get count(): number {
    return this.orders.length;
  }

  add(order: Order): void {
    this.orders.push(order);
  }

  /** For when the database is lost, and its intents with it. */
  signAllAgain(): void {
    this.acknowledged = 0;
  }

  /** Posts what is waiting, and stops quietly if the relayer dies meanwhile. */
  async flush(relayerUrl: string): Promise<void> {
    for (const order of this.orders.slice(this.acknowledged)) {
      const request = { method: "POST", headers: { "content-type": "application/json" }, body: await this.sign(order) };
      const response = await fetch(`${relayerUrl}/api/v1/bridge/xcn-withdraw-intent`, request).catch(() => undefined);
      // A 5xx means that the relayer's node has failed it.
      if (response === undefined || response.status >= 500) return;
      if (!response.ok) throw new Error(`The API refused an intent: ${await response.text()}`);
      this.acknowledged++;
    }
  }

  private async sign({ sender, recipient, amount }: Order): Promise<string> {
    const { accounts, deployment } = this.chains;
    const wallet = new Wallet(accounts.find(({ address }) => address === sender)?.privateKey ?? "");
    const intent = {
      senderAddress: sender,
      recipientAddress: recipient,
      amountAtomic: `${amount}`,
      idempotencyKey: randomUUID(),
      deadline: Math.floor(Date.now() / 1000) + INTENT_SECONDS,
      nonce: `${Date.now()}`,
    };
    const signature = await wallet.signTypedData(
      intentDomain(deployment.goliath.chainId),
      XCN_WITHDRAW_INTENT_TYPES,
      intent,
    );
    return JSON.stringify({ ...intent, signature });
  }
}
