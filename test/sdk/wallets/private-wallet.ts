import { id, toQuantity } from "ethers";

import { injectedWallet } from "../transfer/support";

/** A wallet whose transactions no node sees until `mine` sends them, changed or not. With `tells`, it knows them itself. */
export function privateWallet(signer, { tells = false } = {}) {
  const pool = [];
  let nonce;
  const wallet = injectedWallet(signer, async ({ method, params }, usual) => {
    const own = tells && method === "eth_getTransactionByHash" && pool.find(({ hash }) => hash === params[0]);
    if (own) return { hash: own.hash, from: signer.address, nonce: toQuantity(own.transaction.nonce) };
    if (method !== "eth_sendTransaction") return usual();
    const { to, data, value, gas: gasLimit } = params[0];
    nonce ??= await signer.getNonce();
    pool.push({ hash: id(`${signer.address} ${nonce}`), transaction: { to, data, value, gasLimit, nonce: nonce++ } });
    return pool.at(-1).hash;
  });
  const mine = async (index, change = {}) =>
    (await signer.sendTransaction({ ...pool[index].transaction, ...change })).hash;
  return { ...wallet, pool, mine, cancel: (index) => mine(index, { to: signer.address, data: "0x", value: 0n }) };
}
