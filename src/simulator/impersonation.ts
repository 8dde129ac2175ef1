import type { Rpc } from "./json-rpc";

/**
 * Replaying a signed transaction takes impersonating its sender. Giving the account back after each one would cost two
 * more requests, so it stays borrowed until an unsigned send, which is the only thing that could tell.
 */
export class Impersonation {
  private readonly holders = new Map<string, "user" | "replay">();

  constructor(private readonly evm: Rpc) {}

  async borrow(address: string): Promise<void> {
    if (this.holders.has(address)) return;
    await this.evm("hardhat_impersonateAccount", address);
    this.holders.set(address, "replay");
  }

  async giveBack(address: string): Promise<void> {
    if (this.holders.get(address) === "replay") await this.stop(address);
  }

  async start(address: string): Promise<unknown> {
    const result = await this.evm("hardhat_impersonateAccount", address);
    this.holders.set(address, "user");
    return result;
  }

  async stop(address: string): Promise<unknown> {
    this.holders.delete(address);
    return this.evm("hardhat_stopImpersonatingAccount", address);
  }

  clear(): void {
    this.holders.clear();
  }
}
