// The way into the `curate` bundle, which no other command loads.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { findYears } from "../inputs/years.js";
import { codeOf, isRefusal, problemsOf, refuse } from "../problems.js";
import { Site } from "../site/site.js";
import { Curation } from "./curation.js";
import { gate, headers } from "./gate.js";
import { routes } from "./routes.js";

export { openInBrowser } from "./browser.js";

const LOOPBACK = "127.0.0.1";

export interface Served {
  year: number;
  /** With the key. */
  url: string;
  close(): void;
}

/** Serves the page of a year, or else of the site's latest. Port 0 is any free one. */
export async function serve(root: string, year = latestYear(root), port = 0): Promise<Served> {
  const curation = await Curation.open(root, year);
  const base = `/${randomBytes(24).toString("base64url")}/`;
  const address = (): URL => new URL(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}${base}`);

  const app = new Hono()
    .use(headers, gate(address))
    .get(base.slice(0, -1), (context) => context.redirect(base))
    .route("/", routes(base, curation))
    .onError((error, context) =>
      context.json({ refused: problemsOf(error, root)[0] }, isRefusal(error) ? 409 : 500),
    );
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  await once(server.listen(port, LOOPBACK), "listening").catch((error) => refusePort(port, error));
  return { year, url: address().href, close: () => server.close().closeAllConnections() };
}

function latestYear(root: string): number {
  const hint = "Put a Day One export in _data/<year>/DayOne exports/.";
  return findYears(Site.at(root)).at(-1) ?? refuse({ message: "the site has no year to curate yet.", hint });
}

function refusePort(port: number, error: unknown): never {
  const why = { EADDRINUSE: "is in use", EACCES: "is not open to this user" }[codeOf(error) ?? ""];
  if (!why) throw error;
  return refuse({ message: `port ${port} ${why}.`, hint: "Give another, or leave --port out." });
}
