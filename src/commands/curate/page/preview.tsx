import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { PreviewStatus, YearView } from "../protocol.js";
import { Refusal } from "./modal.js";
import { inWords } from "./words.js";

const INTERVAL = 1500;

/** The review as the site's own views draw it. It follows each edit, and each change to a view. */
export function Preview({ view, cutOff }: { view: YearView; cutOff: ComponentChildren }) {
  const [status, setStatus] = useState<PreviewStatus | undefined>(undefined);
  const [width, setWidth] = useState("Desktop");
  const frame = useRef<HTMLIFrameElement>(null);
  useEffect(() => {
    const ask = () =>
      fetch("preview-status")
        .then((response) => response.json())
        .then(setStatus, () => {});
    ask();
    const timer = setInterval(() => document.hidden || ask(), INTERVAL);
    return () => clearInterval(timer);
  }, [view.version]);
  // Reloading keeps the reader's place.
  useEffect(() => {
    const inside = frame.current?.contentWindow?.location;
    if (inside?.protocol === location.protocol) inside.reload();
  }, [status?.version]);

  return (
    <main class="preview">
      <div class="about">
        {cutOff}
        <p>
          This is your review as it will be published. <strong>Your site's theme is not applied,</strong> so
          fonts and colours will differ.
        </p>
        <fieldset class="segments" aria-label="Width">
          {["Desktop", "Phone"].map((name) => (
            <button key={name} type="button" aria-pressed={name === width} onClick={() => setWidth(name)}>
              {name}
            </button>
          ))}
        </fieldset>
        {status?.hasShareImage && (
          <figure>
            <a href="preview/share">
              <img
                src={`preview/share?${status.version}`}
                alt="The year's covers and numbers"
                width={1200}
                height={630}
              />
            </a>
            <figcaption class="quiet">
              This picture appears when someone shares a link to the review.
            </figcaption>
          </figure>
        )}
      </div>
      {!status && <progress aria-label="Making the preview" />}
      {status?.refused && <Refusal why={inWords(status.refused)} />}
      {status && !status.refused && (
        <iframe
          ref={frame}
          class={width.toLowerCase()}
          title="The review"
          src="preview/"
          onLoad={openOtherSitesBeside}
        />
      )}
    </main>
  );
}

/** The frame may show nothing but the preview. */
function openOtherSitesBeside({ currentTarget }: Event): void {
  for (const link of (currentTarget as HTMLIFrameElement).contentDocument?.links ?? [])
    if (link.origin !== location.origin) link.target = "_blank";
}
