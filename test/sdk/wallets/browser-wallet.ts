import { injectedWallet } from "../transfer/support";

/**
 * A wallet with several accounts and chains, which its user can change. It sends on the chain that it is on, whatever
 * the request names.
 */
export function browserWalletOn(
  devnet,
  { keys, side = "ethereum", known = ["ethereum", "goliath"], intercept = (_, usual) => usual() },
) {
  const wallet = { side, keys, sent: [], asked: [], on() {}, removeListener() {} };
  const signers = () => wallet.keys.map((index) => devnet.signerOn(wallet.side, devnet.keyOf(index)));
  const sideOf = ({ chainId }) => (Number(chainId) === 1 ? "ethereum" : "goliath");
  const methods = {
    eth_accounts: () => signers().map(({ address }) => address),
    eth_requestAccounts: () => methods.eth_accounts(),
    wallet_addEthereumChain: (chain) => (known.push(sideOf(chain)), (wallet.added = chain), null),
    wallet_switchEthereumChain(chain) {
      // As MetaMask on a phone wraps it.
      if (!known.includes(sideOf(chain))) throw { code: -32603, data: { originalError: { code: 4902 } } };
      wallet.side = sideOf(chain);
      return null;
    },
    async eth_sendTransaction({ from, to, data, value, gas }) {
      const signer = signers().find(({ address }) => address.toLowerCase() === from.toLowerCase()) ?? signers()[0];
      wallet.sent.push({ side: wallet.side, from: signer.address });
      return (await signer.sendTransaction({ to, data, value, gasLimit: gas })).hash;
    },
  };
  wallet.request = async ({ method, params = [] }) => {
    wallet.asked.push(method);
    const usual = () =>
      methods[method] ? methods[method](...params) : injectedWallet(signers()[0]).request({ method, params });
    return intercept({ method, params }, usual);
  };
  return wallet;
}

/** Makes a wallet a page's `window.ethereum`. Like an extension, it lives outside the page, and so outlasts a reload. */
export async function injectWallet(page, wallet) {
  await page.exposeFunction("askWallet", (request) =>
    wallet.request(request).then(
      (result) => ({ result, chainId: wallet.side === "ethereum" ? "0x1" : "0x147" }),
      ({ code, message, data }) => ({ error: { code, message, data } }),
    ),
  );
  await page.addInitScript(`{
    const listeners = new Set();
    let shownChainId;
    window.ethereum = {
      on: (event, listener) => event === "chainChanged" && listeners.add(listener),
      removeListener: (_event, listener) => listeners.delete(listener),
      async request(request) {
        const { result, error, chainId } = await askWallet(request);
        if (error) throw error;
        if (shownChainId && shownChainId !== chainId) listeners.forEach((listener) => listener(chainId));
        shownChainId = chainId;
        return result;
      },
    };
  }`);
}
