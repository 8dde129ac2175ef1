import "./network";

export type { GoliathConfig, GoliathUserConfig } from "./network-config";
