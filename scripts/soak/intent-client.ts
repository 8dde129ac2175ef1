import { randomUUID } from "node:crypto";

import { Wallet } from "ethers";

import { intentDomain, XCN_WITHDRAW_INTENT_TYPES } from "../../src/sdk/intent";
import { type Order, routeFee } from "./ledger";
import type { World } from "./world";

const INTENT_SECONDS = 1_800;

/** The users' side of withdrawing by intent. An intent that the API has acknowledged is not sent again. */
export class IntentClient {
  private readonly orders: Order[] = [];
  private unacknowledged: Order[] = [];

  constructor(private readonly world: World) {}

  get count(): number {
    return this.orders.length;
  }

  add(order: Order): void {
    this.orders.push(order);
    this.unacknowledged.push(order);
  }

  /** For when the database is lost, and its intents with it. */
  async signUnpaidAgain(): Promise<void> {
    const paid = new Set(
      (await this.world.payouts(["ethereum"])).map(({ recipient, amount }) => `${recipient} ${amount}`),
    );
    this.unacknowledged = this.orders.filter(
      (order) => !paid.has(`${order.recipient} ${order.amount - routeFee(order)}`),
    );
  }

  /** Posts what is waiting, and stops quietly if the relayer dies meanwhile. */
  async flush(relayerUrl: string): Promise<void> {
    for (const order of [...this.unacknowledged]) {
      const request = { method: "POST", headers: { "content-type": "application/json" }, body: await this.sign(order) };
      const response = await fetch(`${relayerUrl}/api/v1/bridge/xcn-withdraw-intent`, request).catch(() => undefined);
      // A 5xx means that the relayer's node has failed it, and a 429 that the relayer has yet to match earlier ones.
      if (response === undefined || response.status >= 500 || response.status === 429) return;
      if (!response.ok) throw new Error(`The API refused an intent: ${await response.text()}`);
      this.unacknowledged.shift();
    }
  }

  private async sign({ sender, recipient, amount }: Order): Promise<string> {
    const { accounts, deployment } = this.world.chains;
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
