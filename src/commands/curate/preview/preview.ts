import { randomUUID } from "node:crypto";
import { refuse, toProblems } from "../../../base/problems.js";
import type { Photo } from "../../../dayone/photo-index.js";
import { detectFormat } from "../../../photos/format.js";
import { shareImage } from "../../../photos/share.js";
import { ruleYear } from "../../../pipeline/build/year.js";
import { type DecidedYear, decideSite } from "../../../pipeline/decide/years.js";
import { readSite } from "../../../pipeline/read/read-site.js";
import { findReviewPost, frontMatter } from "../../../site/review-address.js";
import { Site } from "../../../site/site.js";
import { StampedFiles } from "../../../site/stamped-files.js";
import { areStampsCurrent } from "../../../site/stamps.js";
import { readWords } from "../../../site/words.js";
import { parseDocuments } from "../../../site/yaml.js";
import type { Previews } from "../previews.js";
import type { PreviewStatus } from "../protocol.js";
import { escapeHtml, renderViews } from "./liquid.js";
import { type Sketch, sketchYear } from "./sketch.js";

/** A plain page in place of the site's theme. */
const FRAME = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<style>:root { color-scheme: light dark; background: Canvas } body { max-width: 740px; margin: 2rem auto; padding: 0 1rem; font: 16px/1.5 system-ui, sans-serif }</style>`;

export interface PreviewFile {
  type: string;
  bytes: Buffer;
}

/** The review of a year as it will be published. It is made again when a file that it has read changes. */
export class ReviewPreview {
  private readonly measured = new Map();
  private made?: { disk: StampedFiles; sketch?: Sketch; html?: string; status: PreviewStatus };

  /** `base` is the address that stands in for the site's baseurl. */
  constructor(
    private readonly root: string,
    private readonly year: number,
    private readonly base: string,
    private readonly previews: Previews,
  ) {}

  async status(): Promise<PreviewStatus> {
    if (this.made && areStampsCurrent(this.root, this.made.disk.stamps)) return this.made.status;
    const disk = new StampedFiles(this.root);
    const version = randomUUID();
    try {
      const site = new Site(disk);
      const scope = { years: [this.year] };
      const decided = decideSite(await readSite(site, scope), scope);
      const ruled = ruleYear(decided.find(({ isReported }) => isReported) as DecidedYear);
      // An edit that is out of date may hold words that are now private.
      if (ruled.errors.length > 0)
        refuse({ message: "the preview is shown once you have solved the problems that are marked in red." });
      const sketch = await sketchYear(site, ruled, this.measured);
      this.made = {
        disk,
        sketch,
        html: this.review(sketch),
        status: { version, hasShareImage: Boolean(sketch.share) },
      };
    } catch (error) {
      this.made = { disk, status: { version, refused: toProblems(error, this.root)[0] } };
    }
    return this.made.status;
  }

  /** The review for "", or else one of the year's pages or photos. No other file of the site is served. */
  async file(address: string): Promise<PreviewFile | undefined> {
    const { sketch, html } = this.made ?? {};
    if (!sketch) return undefined;
    const photo = sketch.photos.get(sketch.site.inSource(address));
    const bytes = address === "share" ? await this.shareImage(sketch) : photo && (await this.picture(photo));
    if (bytes) return { type: `image/${detectFormat(bytes)}`, bytes };
    const page = address === "" ? html : this.page(sketch, `/${address}`);
    return page === undefined ? undefined : { type: "text/html; charset=utf-8", bytes: Buffer.from(page) };
  }

  private picture(photo: Photo): Promise<Buffer | undefined> {
    return this.previews.get(this.previews.offer(photo));
  }

  private async shareImage({ share, photos }: Sketch): Promise<Buffer | undefined> {
    if (!share) return undefined;
    const pictures = await Promise.all(
      share.covers.map(({ path }) => this.picture(photos.get(path) as Photo)),
    );
    return shareImage([...pictures.flatMap((bytes) => bytes ?? []), ...share.drawn], share.text);
  }

  /** The views as the year's post calls them, or as the post that we would write does. */
  private review(sketch: Sketch): string {
    const { site } = sketch;
    // Listing the folder makes a new post count as a change.
    site.files.list(site.addresses.postsDir);
    const post = findReviewPost(this.root, site.addresses, this.year);
    const text = (post && site.files.read(post)?.toString()) || "";
    const calls = text.match(/\{%-?\s*include\s+dayone\/.*?%\}/gs) ?? [
      `{% include dayone/review.html year=${this.year} %}`,
    ];
    const title = frontMatter(text, "title") ?? `${readWords(site).review} ${this.year}`;
    return this.render(sketch, calls.join("\n"), { title, year: this.year }, `<h1>${escapeHtml(title)}</h1>`);
  }

  private page(sketch: Sketch, url: string): string | undefined {
    const { site, manifest, read } = sketch;
    const pages = [
      manifest.page,
      ...manifest.categories.flatMap(({ entries }) => entries.map(({ page }) => page)),
    ];
    const file = pages.find((page) => page?.url === url)?.file;
    const [, head = "", body] = String(file && read(site.inSource(file))).split(/^---$/m);
    return body && this.render(sketch, body, { ...parseDocuments(head)[0]?.toJS(), dayone_heading: true });
  }

  private render(
    { site, data }: Sketch,
    source: string,
    page: { title?: string; year?: number },
    heading = "",
  ): string {
    const html = renderViews(site, source, {
      site: { ...site.config.jekyll, baseurl: this.base, data },
      page,
    });
    return `${FRAME}<title>${escapeHtml(page.title)}</title><main>${heading}${html}</main></html>`;
  }
}
