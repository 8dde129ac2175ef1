export const API_PREFIX = "/api/v1";

/** The routes, by the names under which `GET /` lists them. */
export const PATHS = {
  status: `${API_PREFIX}/bridge/status`,
  history: `${API_PREFIX}/bridge/history`,
  feeQuote: `${API_PREFIX}/bridge/fee-quote`,
  limits: `${API_PREFIX}/bridge/limits`,
  attestation: `${API_PREFIX}/bridge/attestation`,
  tokenAttestation: `${API_PREFIX}/bridge/token-attestation`,
  xcnWithdrawIntent: `${API_PREFIX}/bridge/xcn-withdraw-intent`,
  xcnWithdrawBindOrigin: `${API_PREFIX}/bridge/xcn-withdraw-intent/bind-origin`,
  health: `${API_PREFIX}/health`,
  metrics: `${API_PREFIX}/metrics`,
  openapi: `${API_PREFIX}/openapi.json`,
} as const;

/** The page, and the routes that it reads. `api.explorer: false` leaves them all out. */
export const EXPLORER_PATHS = {
  explorer: "/explorer",
  overview: `${API_PREFIX}/bridge/overview`,
  latest: `${API_PREFIX}/bridge/latest`,
  search: `${API_PREFIX}/bridge/search`,
} as const;
