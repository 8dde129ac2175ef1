import { isSystemAddress } from "../amounts/goliath-facts";
import { withoutStandIn } from "./evm-rules/stand-ins";
import { type Rpc, toQuantity } from "./json-rpc";

/** The flag is kept in the account's storage, which nothing else can reach, so that it follows snapshots. */
const SIGNATURE_FLAG_SLOT = "0x0";

/** What the ledger says of an address, remembered for as long as no transaction could change the answer. */
export class Accounts {
  private readonly existing = new Set<string>();
  private codes = new Map<string, string>();
  private readonly everFlagged = new Set<string>();
  private automining: Promise<boolean> | undefined;

  constructor(private readonly evm: Rpc) {}

  /** Call after anything that edits state or mining outside a transaction. */
  forget(): void {
    this.existing.clear();
    this.forgetCode();
    this.automining = undefined;
  }

  /** Call after a transaction that creates a contract. */
  forgetCode(): void {
    this.codes = new Map();
  }

  isAutomining(): Promise<boolean> {
    return (this.automining ??= this.evm<boolean>("hardhat_getAutomine"));
  }

  /** An address exists once it has a balance, code or a nonce. The system accounts, but for 0x0, always have. */
  async exists(address: string, block: unknown): Promise<boolean> {
    const at = await this.cheapest(block);
    if (at === "latest" && this.existing.has(address)) return true;
    const exists =
      (isSystemAddress(address) && BigInt(address) > 0n) ||
      (await this.evm("eth_getBalance", address, at)) !== "0x0" ||
      withoutStandIn(await this.evm<string>("eth_getCode", address, at)) !== "0x" ||
      (await this.evm("eth_getTransactionCount", address, at)) !== "0x0";
    if (exists && at === "latest") this.existing.add(address);
    return exists;
  }

  /** The code that the next transaction will find. */
  async codeOf(address: string): Promise<string> {
    // If the code is forgotten while the EVM is being asked, the answer goes into a map that nobody reads.
    const { codes } = this;
    const code =
      codes.get(address) ??
      withoutStandIn(await this.evm<string>("eth_getCode", address, await this.cheapest("pending")));
    codes.set(address, code);
    return code;
  }

  /** The same, if it is known without asking the EVM. */
  rememberedCodeOf(address: string): string | undefined {
    return this.codes.get(address);
  }

  /** Whether the address is known, without asking the EVM, to be one that anybody can pay. */
  isRememberedAsPayable(address: string): boolean {
    return this.existing.has(address) && !this.everFlagged.has(address) && !isSystemAddress(address);
  }

  /** Whether the account must sign each transaction that pays it. */
  async requiresSignature(address: string): Promise<boolean> {
    if (!this.everFlagged.has(address) || (await this.codeOf(address)) !== "0x") return false;
    return BigInt(await this.evm<string>("eth_getStorageAt", address, SIGNATURE_FLAG_SLOT, "latest")) !== 0n;
  }

  /** The account must have no code. */
  async setRequiresSignature(address: string, isRequired: boolean): Promise<unknown> {
    this.everFlagged.add(address);
    const word = `0x${toQuantity(Number(isRequired)).slice(2).padStart(64, "0")}`;
    return this.evm("hardhat_setStorageAt", address, SIGNATURE_FLAG_SLOT, word);
  }

  /** The EVM builds a block to answer for "pending", which holds nothing new while each send is mined at once. */
  private async cheapest(block: unknown): Promise<unknown> {
    return block === "pending" && (await this.isAutomining()) ? "latest" : block;
  }
}
