import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono, type MiddlewareHandler } from "hono";
import { secureHeaders } from "hono/secure-headers";
import { lazy } from "../../base/collections.js";
import { errorCode, isRefusal, refuse, toProblems } from "../../base/problems.js";
import { findYears } from "../../pipeline/read/year-folder.js";
import { bothRoutes, Commands } from "../../site/package-manager.js";
import { EXPORTS_FOLDER } from "../../site/paths.js";
import { Site } from "../../site/site.js";
import { Chooser } from "./chooser.js";
import { Curation } from "./curation.js";
import type { Processed } from "./protocol.js";
import { PREVIEW, routes } from "./routes.js";

const LOOPBACK = "127.0.0.1";

export interface Served {
  year: number;
  /** The page's address, including the secret key. */
  url: string;
  close(): void;
  /** Resolves when the author has finished in the page, which also stops the server. */
  finished: Promise<Processed>;
}

/** Serves the page of a year, or else of the latest. With `diary`, it starts by choosing from that. Port 0 is any free one. */
export async function serve(root: string, named?: number, port = 0, diary?: string): Promise<Served> {
  const chooser = diary === undefined ? undefined : await Chooser.open(root, diary, named);
  const year = chooser?.year ?? named ?? latestYear(root);
  const base = `/${randomBytes(24).toString("base64url")}/`;
  // With a diary, the year may have nothing to show until a choice is saved.
  let curation: Promise<Curation> | undefined;
  const openCuration = () => {
    curation ??= Curation.open(root, year, base + PREVIEW).catch((error) => {
      curation = undefined;
      throw error;
    });
    return curation;
  };
  if (!chooser) await openCuration();
  // A server that is closing has no address, but still answers its open connections.
  const address = lazy(
    (): URL => new URL(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}${base}`),
  );

  const close = () => server.close().closeAllConnections();
  const ending = new EventEmitter();
  const finish = (processed: Processed) => ending.emit("finish", processed);
  const finished = once(ending, "finish").then(async ([processed]) => {
    // The answer to the last request must still reach the page.
    server.close();
    setTimeout(close, 1000).unref();
    return processed as Processed;
  });

  const app = new Hono()
    .use((context, next) => securityHeaders(context.req.path.startsWith(`${base}${PREVIEW}/`))(context, next))
    .use(requireKey(address))
    .get(base.slice(0, -1), (context) => context.redirect(base))
    .route("/", routes(base, openCuration, finish, chooser))
    .onError((error, context) =>
      context.json({ refused: toProblems(error, root)[0] }, isRefusal(error) ? 409 : 500),
    );
  const server = createServer(getRequestListener(app.fetch));
  await once(server.listen(port, LOOPBACK), "listening").catch((error) => refusePort(port, error));
  return {
    year,
    url: address().href + (chooser ? "choose" : ""),
    close,
    finished,
  };
}

function latestYear(root: string): number {
  const hint = bothRoutes(Commands.at(root), `_data/<year>/${EXPORTS_FOLDER}/`, "<year>");
  return findYears(Site.at(root)).at(-1) ?? refuse({ message: "the site has no year to curate yet.", hint });
}

function refusePort(port: number, error: unknown): never {
  const why = { EADDRINUSE: "is in use", EACCES: "can't be used by this user" }[errorCode(error) ?? ""];
  if (!why) throw error;
  return refuse({ message: `port ${port} ${why}.`, hint: "Give another, or leave --port out." });
}

const [SELF, NONE] = [["'self'"], ["'none'"]];

/**
 * Nothing is loaded from elsewhere, nothing inline runs, and no other page may frame or embed ours. The preview
 * has the views' inline styles and no script at all, and our own page frames it.
 */
const securityHeaders = (isPreview: boolean) =>
  secureHeaders({
    contentSecurityPolicy: {
      defaultSrc: NONE,
      scriptSrc: isPreview ? NONE : SELF,
      styleSrc: isPreview ? ["'unsafe-inline'"] : SELF,
      imgSrc: SELF,
      connectSrc: SELF,
      frameSrc: SELF,
      baseUri: NONE,
      formAction: NONE,
      frameAncestors: isPreview ? SELF : NONE,
    },
    // The address contains the key, so it must not be sent to sites that an entry links to.
    referrerPolicy: "same-origin",
    strictTransportSecurity: false,
    xFrameOptions: isPreview ? "SAMEORIGIN" : "DENY",
  });

const hashed = (text: string) => createHash("sha256").update(text).digest();

/**
 * Accepts only requests that have the key and don't come from another site's page. The key is in the path,
 * because a cookie would also be sent to every other port of this machine.
 */
function requireKey(address: () => URL): MiddlewareHandler {
  const keyOf = (path: string) => hashed(path.split("/")[1] ?? "");
  return async (context, next) => {
    const { host, origin, pathname } = address();
    const { req: request } = context;
    const isOurs = request.header("host") === host && (request.header("origin") ?? origin) === origin;
    context.header("Cache-Control", "no-store");
    if (isOurs && timingSafeEqual(keyOf(request.path), keyOf(pathname))) return next();
    return context.text("Open the address that the curate command printed.", 403);
  };
}
