import { createHash, timingSafeEqual } from "node:crypto";
import type { MiddlewareHandler } from "hono";
import { secureHeaders } from "hono/secure-headers";

const [SELF, NONE] = [["'self'"], ["'none'"]];

/** Nothing is loaded from elsewhere, nothing inline runs, and no other page may frame or embed ours. */
export const headers = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: NONE,
    scriptSrc: SELF,
    styleSrc: SELF,
    imgSrc: SELF,
    connectSrc: SELF,
    baseUri: NONE,
    formAction: NONE,
    frameAncestors: NONE,
  },
  // The address holds the key, and must not follow a link in an entry.
  referrerPolicy: "same-origin",
  strictTransportSecurity: false,
  xFrameOptions: "DENY",
});

const hashed = (text: string) => createHash("sha256").update(text).digest();

/**
 * Lets in only what has the key, and comes from our own page or from no page. The key is the first part
 * of the path: a cookie would go to every other port of this machine too.
 */
export function gate(address: () => URL): MiddlewareHandler {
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
