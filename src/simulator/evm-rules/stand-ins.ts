/**
 * Hardhat's EVM lets anything pay any address for the same gas. To make a payment cost or fail as it does on Goliath, a
 * few bytes of code stand in for the recipient while the transaction runs.
 */
import type { Rpc } from "../json-rpc";

/** What a payment does: it takes this much gas if it is the address's first, or it always fails. */
export type StandIn = { creationGas: bigint } | "fails";

/** By address. */
export type StandIns = ReadonlyMap<string, StandIn>;

const hex = (value: bigint | number, bytes: number): string => value.toString(16).padStart(2 * bytes, "0");

/** PUSH7 "goliath", POP. */
const MARKER = `0x66${Buffer.from("goliath").toString("hex")}50`;

const memoryGas = (words: bigint): bigint => 3n * words + (words * words) / 512n;

/** Code that takes exactly `gas`. It grows memory, since a loop would be 200,000 steps for the EVM to trace. */
function burn(gas: bigint): string {
  const available = gas - 6n; // PUSH3, MLOAD
  let words = BigInt(Math.floor(Math.sqrt(512 * Number(available))));
  while (memoryGas(words) > available) words--;
  // Each JUMPDEST takes one more.
  return `62${hex(32n * (words - 1n), 3)}51${"5b".repeat(Number(available - memoryGas(words)))}`;
}

/** The code of a stand-in. Before `firstBlock`, where it stays in the EVM's history, it does nothing. */
function codeOf(standIn: StandIn, firstBlock: bigint): string {
  const isFirstPayment = standIn === "fails" ? "6001" : "344714"; // PUSH1 1, or CALLVALUE SELFBALANCE EQ
  // AND NOT (NUMBER < firstBlock), AND NOT (CALLVALUE is zero)
  const guard = `${MARKER}${isFirstPayment}67${hex(firstBlock, 8)}4310151634151516`;
  const destination = guard.length / 2 - 1 + 4;
  const guardGas = 54n;
  // PUSH1 destination, JUMPI, STOP, JUMPDEST
  return `${guard}60${hex(destination, 1)}57005b${standIn === "fails" ? "fe" : burn(standIn.creationGas - guardGas)}`;
}

/** An address's code as a client must see it. */
export function withoutStandIn(code: string): string {
  return code.startsWith(MARKER) ? "0x" : code;
}

/** State overrides by address, as `eth_call` takes them. */
export type StateOverrides = Record<string, object>;

/** Adds the stand-ins to the state overrides of a call. */
export function withStandIns(overrides: StateOverrides, standIns: StandIns): StateOverrides {
  const result = { ...overrides };
  for (const [address, standIn] of standIns) result[address] = { ...overrides[address], code: codeOf(standIn, 0n) };
  return result;
}

/** The stand-ins that are in the ledger, each until the transactions that need it are mined. Calls must not overlap. */
export class PlantedStandIns {
  private addresses = new Set<string>();
  private readonly snapshots = new Map<bigint, Set<string>>();

  constructor(private readonly evm: Rpc) {}

  get isEmpty(): boolean {
    return this.addresses.size === 0;
  }

  async plant(standIns: StandIns): Promise<void> {
    if (standIns.size === 0) return;
    const nextBlock = BigInt(await this.evm<string>("eth_blockNumber")) + 1n;
    for (const [address, standIn] of standIns) {
      this.addresses.add(address);
      await this.evm("hardhat_setCode", address, codeOf(standIn, nextBlock));
    }
  }

  /** Takes them out again, unless a transaction is still waiting for its block. */
  async sweep(): Promise<void> {
    if (this.isEmpty || (await this.evm("eth_getBlockTransactionCountByNumber", "pending")) !== "0x0") return;
    for (const address of this.addresses) {
      const code = await this.evm<string>("eth_getCode", address, "latest");
      if (code !== withoutStandIn(code)) await this.evm("hardhat_setCode", address, "0x");
    }
    this.addresses.clear();
  }

  snapshot(id: bigint): void {
    if (this.isEmpty) this.snapshots.delete(id);
    else this.snapshots.set(id, new Set(this.addresses));
  }

  revert(id: bigint): void {
    this.addresses = this.snapshots.get(id) ?? new Set();
  }
}
