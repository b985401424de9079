import { useEffect, useRef, useState } from "preact/hooks";
import { look } from "./server.js";
import { state } from "./store.js";

/** A browser opens at most six connections to a server. Photos may take seconds, so they leave some free. */
const AT_ONCE = 3;

/** The pictures near the window that have not started to load, and how to start each. */
const near = new Set<Element>();
const starts = new WeakMap<Element, () => void>();
const loading = new Set<Element>();

function advance(): void {
  for (const frame of near) {
    if (loading.size >= AT_ONCE) return;
    near.delete(frame);
    watcher.unobserve(frame);
    loading.add(frame);
    starts.get(frame)?.();
  }
}

function release(frame: Element): void {
  watcher.unobserve(frame);
  near.delete(frame);
  loading.delete(frame);
  advance();
}

const watcher = new IntersectionObserver(
  (changes) => {
    for (const { target, isIntersecting } of changes) isIntersecting ? near.add(target) : near.delete(target);
    advance();
  },
  { rootMargin: "600px" },
);

export const Picture = ({ id, path = "photo" }: { id: string; path?: string }) => (
  <Frame key={id} id={id} path={path} />
);

function Frame({ id, path }: { id: string; path: string }) {
  const frame = useRef<HTMLSpanElement>(null);
  const [stage, setStage] = useState<"waiting" | "loading" | "loaded">("waiting");
  useEffect(() => {
    const element = frame.current as Element;
    starts.set(element, () => setStage("loading"));
    watcher.observe(element);
    return () => release(element);
  }, []);
  const end = () => {
    setStage("loaded");
    if (frame.current) release(frame.current);
  };
  // The server now knows why the photo failed, and will show that on the entry.
  const fail = () => {
    end();
    if (state.view) look();
  };
  return (
    <span ref={frame} class={`picture ${stage}`}>
      {stage !== "waiting" && (
        <img src={`${path}/${encodeURIComponent(id)}`} alt="" onLoad={end} onError={fail} />
      )}
    </span>
  );
}
