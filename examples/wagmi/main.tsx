import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { useConnect, useConnection, WagmiProvider } from "wagmi";

import { config } from "./network";
import { TransferForm } from "./transfer-form";
import { useTransfer } from "./use-transfer";

function App(): ReactNode {
  const { address } = useConnection();
  const connect = useConnect();
  const { status, error, isBusy, send, forget } = useTransfer();
  const problem = error ?? connect.error;

  return (
    <>
      {!address && (
        <button onClick={() => connect.mutate({ connector: config.connectors[0]! })}>Connect a wallet</button>
      )}
      {address && !isBusy && <TransferForm key={address} sender={address} onConfirm={send} />}
      <p role="status">{status}</p>
      {problem && <p role="alert">{problem.message}</p>}
      {forget && <button onClick={forget}>Stop following it</button>}
    </>
  );
}

createRoot(document.getElementById("app")!).render(
  <StrictMode>
    <WagmiProvider config={config}>
      <QueryClientProvider client={new QueryClient()}>
        <App />
      </QueryClientProvider>
    </WagmiProvider>
  </StrictMode>,
);
