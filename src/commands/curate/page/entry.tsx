import { useMemo, useState } from "preact/hooks";
import type { EntryView, Shown, YearView } from "../protocol.js";
import { dropImage, hasExport, open, toggleSelected } from "./actions.js";
import { Change } from "./change.js";
import { Controls } from "./controls.js";
import { Picture } from "./picture.js";
import { dayInWords, entryName } from "./words.js";

interface Props {
  entry: EntryView;
  category: string;
  since: YearView["since"];

  isSelected: boolean;
  showsChange: boolean;
}

/** An entry is drawn again only if it has changed, because a year may have thousands. */
export function Entry(props: Props) {
  return useMemo(() => <Card {...props} />, Object.values(props));
}

function Card({ entry, category, since, isSelected, showsChange }: Props) {
  const { id, title, subtitle, before, sensitive } = entry;
  const [isTarget, setTarget] = useState(false);
  const take = (data: DataTransfer | null) => {
    setTarget(false);
    if (data?.files[0]) dropImage({ category, id }, data.files[0]);
  };
  return (
    <article
      class={["entry", isSelected && "selected", isTarget && "target"].filter(Boolean).join(" ")}
      data-category={category}
      data-id={id}
      aria-label={entryName(entry)}
      tabIndex={-1}
      onDragOver={({ dataTransfer }) =>
        setTarget(hasExport(category) && Boolean(dataTransfer?.types.includes("Files")))
      }
      onDragLeave={() => setTarget(false)}
      onDrop={(event) => take(event.dataTransfer)}
      onPaste={(event) => take(event.clipboardData)}
    >
      <Cover entry={entry} onClick={() => open("photo", category, entry)} />
      <div class="words">
        <Facts entry={entry} category={category} isSelected={isSelected} />
        {title ? <h3 dir="auto">{marked(title, sensitive)}</h3> : <h3 class="untitled">No title</h3>}
        {subtitle && (
          <p class="subtitle" dir="auto">
            {marked(subtitle, sensitive)}
          </p>
        )}
        <Text entry={entry} />
        {entry.details?.map(({ label, value }, at) => (
          <p key={at} class="quiet detail" dir="auto">
            {label}: {marked(value, sensitive)}
          </p>
        ))}
        {entry.wasCut && (
          <p class="cut">The entry has a dividing line here. What follows it stays private.</p>
        )}
        {entry.warnings.map((warning) => (
          <p key={warning} class="problem warning">
            {warning}
          </p>
        ))}
        {before && <Change before={before} now={entry} since={since} startsOpen={showsChange} />}
        <Controls entry={entry} category={category} />
      </div>
    </article>
  );
}

function Cover({ entry: { photo, photoCount }, onClick }: { entry: EntryView; onClick(): void }) {
  const picture = photo ? <Picture id={photo} /> : <span class="no-photo">No photo</span>;

  // Clicking the cover is a shortcut for the mouse. Keyboard users have the "Photo" button.
  return (
    <button type="button" class="cover" tabIndex={-1} title="Choose the picture" onClick={onClick}>
      {picture}
      {photoCount > 1 && `${photoCount} to choose from`}
    </button>
  );
}

interface FactsProps {
  entry: EntryView;
  category: string;

  isSelected: boolean;
}

/** The line above an entry's title. */
function Facts({ entry, category, isSelected }: FactsProps) {
  const { id, day, status, parts } = entry;
  return (
    <p class="facts">
      <time dateTime={day}>{dayInWords(day)}</time>
      {status !== "same" && <span class={`badge ${status}`}>{status === "new" ? "New" : "Changed"}</span>}
      {parts !== 1 && <span class="badge">{parts === 0 ? "Added by you" : `${parts} entries merged`}</span>}
      <label class="select">
        <input
          type="checkbox"
          aria-label={`Select ${entryName(entry)}`}
          checked={isSelected}
          onChange={() => toggleSelected({ category, id })}
        />
      </label>
    </p>
  );
}

/** The whole entry where that is published, and otherwise the description. */
function Text({ entry: { body, description, photo, sensitive } }: { entry: EntryView }) {
  if (body) {
    // If there is only one photo, it is already shown beside the text.
    const isAlone = body.every((part) => !("photo" in part) || part.photo === photo);
    return (
      <div class="body">
        {body
          .filter((part) => !(isAlone && "photo" in part))
          .map((part, at) => bodyPart(part, at, sensitive))}
      </div>
    );
  }
  if (!description) return null;
  return (
    <div class="description">
      {description.split("\n\n").map((paragraph, at) => (
        <p key={at} dir="auto">
          {marked(paragraph, sensitive)}
        </p>
      ))}
    </div>
  );
}

const anyOf = (texts: string[]) =>
  new RegExp(`(${texts.map((text) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")).join("|")})`, "g");

/** A text with the parts highlighted that deserve a second look. */
const marked = (text: string, sensitive: string[]) =>
  sensitive.length === 0
    ? text
    : text.split(anyOf(sensitive)).map((part, at) => (at % 2 ? <mark key={at}>{part}</mark> : part));

/** The same for HTML. Only the text between its tags is searched. */
const markedHtml = (html: string, sensitive: string[]) =>
  sensitive.length === 0
    ? html
    : html.replace(/(?<=^|>)[^<]+/g, (text) => text.replace(anyOf(sensitive), "<mark>$1</mark>"));

export function bodyPart(
  part: NonNullable<Shown["body"]>[number],
  at: number,
  sensitive: string[],
  photoPath?: string,
) {
  if ("photo" in part) return <Picture key={at} id={part.photo} path={photoPath} />;
  // This is the HTML that is published. The converter has sanitised it.
  return <div key={at} dir="auto" dangerouslySetInnerHTML={{ __html: markedHtml(part.html, sensitive) }} />;
}
