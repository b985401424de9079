import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { digest } from "../../base/digest.js";
import { tryJson } from "../../base/json.js";
import { LIMITS, type Limit } from "../../base/limits.js";
import { PACKAGE_ROOT } from "../../base/package.js";
import { detectFormat } from "../../photos/format.js";
import type { Chooser } from "./chooser.js";
import type { Curation } from "./curation.js";
import type { Answer, Processed } from "./protocol.js";
import { actionSchema, choiceSchema } from "./requests.js";

const PAGE_FILES = {
  "": ["index.html", "text/html"],
  choose: ["index.html", "text/html"],
  "main.js": ["main.js", "text/javascript"],
  "main.css": ["main.css", "text/css"],
  "icon.svg": ["icon.svg", "image/svg+xml"],
} as const;

/** The folder that stands in for the site. */
export const PREVIEW = "preview";

const upTo = ({ max, text }: Limit) =>
  bodyLimit({
    maxSize: max,
    onError: (context) => context.json({ refused: { message: `that is over ${text}.` } }, 413),
  });

const answer = (context: Context, given: Answer) => context.json(given, given.refused ? 409 : 200);

/** All that the page can ask for, below `base`. No request names a file, and `finish` ends the command. */
export function routes(
  base: string,
  openCuration: () => Promise<Curation>,
  finish: (processed: Processed) => void,
  chooser?: Chooser,
): Hono {
  const app = new Hono();
  const asked = (context: Context, name: string) => context.req.query(name) ?? "";

  for (const [path, [file, type]] of Object.entries(PAGE_FILES)) {
    app.get(base + path, (context) => {
      const content = readFileSync(join(PACKAGE_ROOT, "dist", "curate", file), "utf8");
      return context.body(content, 200, { "Content-Type": `${type}; charset=utf-8` });
    });
  }
  app.get(`${base}alive`, (context) => context.body(null, 204));
  const image = (context: Context, bytes: Buffer | undefined) =>
    bytes
      ? context.body(new Uint8Array(bytes), 200, { "Content-Type": `image/${detectFormat(bytes)}` })
      : context.notFound();

  if (chooser) {
    app.get(`${base}diary`, (context) => context.json(chooser.look()));
    app.get(`${base}diary/photo/:id`, async (context) =>
      image(context, await chooser.previews.get(context.req.param("id"))),
    );
    app.get(`${base}diary/entry/:id`, (context) => context.json(chooser.read(context.req.param("id"))));
    app.get(`${base}diary/large/:id`, async (context) =>
      image(context, await chooser.largePreviews.get(context.req.param("id"))),
    );
    app.post(`${base}diary`, upTo(LIMITS.modifier), async (context) => {
      const { data: choice } = choiceSchema.safeParse(tryJson(await context.req.text()));
      if (!choice) return context.json({ refused: { message: "each category needs a name." } }, 400);
      return context.json(await chooser.save(choice, asked(context, "try") !== ""));
    });
  }

  app.get(`${base}year`, async (context) => {
    const json = JSON.stringify({
      ...(await (await openCuration()).look()),
      hasDiary: chooser !== undefined,
    });
    const tag = `"${digest(json)}"`;
    if (context.req.header("if-none-match") === tag) return context.body(null, 304);
    return context.body(json, 200, { "Content-Type": "application/json", ETag: tag });
  });
  app.get(`${base}outlook`, async (context) => context.json(await (await openCuration()).outlook()));
  app.get(`${base}choices`, async (context) =>
    context.json(await (await openCuration()).choices(asked(context, "category"), asked(context, "id"))),
  );
  app.get(`${base}photo/:id`, async (context) =>
    image(context, await (await openCuration()).previews.get(context.req.param("id"))),
  );

  app.get(`${base}preview-status`, async (context) =>
    context.json(await (await openCuration()).previewStatus()),
  );
  app.get(`${base}${PREVIEW}/*`, async (context) => {
    const file = await (await openCuration()).preview.file(
      context.req.path.slice(`${base}${PREVIEW}/`.length),
    );
    if (!file) return context.text("This is not part of the preview. Go back to see the review.", 404);
    return context.body(new Uint8Array(file.bytes), 200, { "Content-Type": file.type });
  });

  app.post(`${base}act`, upTo(LIMITS.modifier), async (context) => {
    const { data: action } = actionSchema.safeParse(tryJson(await context.req.text()));
    if (!action) return context.json({ refused: { message: "that is not an action of this page." } }, 400);
    return answer(context, await (await openCuration()).act(asked(context, "version"), action));
  });
  app.post(`${base}decline`, async (context) => {
    const curation = await openCuration();
    await curation.decline(asked(context, "id").replace(/[^\w ,]/g, ""));
    return answer(context, { view: await curation.look() });
  });
  app.post(`${base}cover`, upTo(LIMITS.photo), async (context) => {
    const image = Buffer.from(await context.req.arrayBuffer());
    const [category, id] = [asked(context, "category"), asked(context, "id")];
    return answer(context, await (await openCuration()).drop(asked(context, "version"), category, id, image));
  });
  app.post(`${base}process`, async (context) => {
    const given = await (await openCuration()).process(
      asked(context, "version"),
      asked(context, "post") !== "",
    );
    if (given.processed?.ok && asked(context, "finish")) finish(given.processed);
    return answer(context, given);
  });
  return app;
}
