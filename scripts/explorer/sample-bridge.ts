import { Wallet, ZeroAddress } from "ethers";

import { parseAmount } from "../../src/amounts";
import { startingParameters } from "../../src/deployment/starting-parameters";
import { type Devnet, startDevnet } from "../../src/devnet/devnet";
import { CHAINS } from "../../src/sdk/chains";
import { createBridge } from "../../src/sdk/create-bridge";

const DECIMALS = { ETH: 18, USDC: 6, XCN: 18 };

const TRANSFERS = [
  ["ethereum", "ETH", "14.5"],
  ["ethereum", "XCN", "640000"],
  ["ethereum", "USDC", "84250"],
  ["goliath", "ETH", "2.25"],
  ["ethereum", "XCN", "125000.5"],
  ["goliath", "USDC", "12500"],
] as const;

/** A devnet with the rate limits that we ship, some completed deposits, and withdrawals that wait out their delay. */
export async function startSampleBridge(): Promise<Devnet> {
  const shipped = startingParameters("mainnet");
  const devnet = await startDevnet({
    holdSeconds: 3_600,
    parameters(files) {
      for (const side of ["ethereum", "goliath"] as const) files[side].tokens = shipped[side].tokens;
      files.goliath.reserve = "5,000,000";
    },
  });
  try {
    const { description: network } = devnet;
    const bridge = createBridge({ network });
    for (const [origin, symbol, text] of TRANSFERS) {
      const signer = new Wallet(network.accounts[Object.keys(DECIMALS).indexOf(symbol)]?.privateKey ?? "");
      const ticket = await bridge.send({
        signer,
        token: `${CHAINS[origin].prefix}:${network[origin].tokens[symbol] ?? ZeroAddress}`,
        amount: parseAmount(text, DECIMALS[symbol]),
        recipient: `${origin === "ethereum" ? "goliath" : "eth"}:${signer.address}`,
      });
      if (origin === "ethereum") await bridge.resume(ticket);
    }
    return devnet;
  } catch (error) {
    await devnet.close();
    throw error;
  }
}
