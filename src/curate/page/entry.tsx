import { useMemo, useState } from "preact/hooks";
import type { EntryView, YearView } from "../protocol.js";
import { dropImage, open } from "./actions.js";
import { Change } from "./change.js";
import { Controls } from "./controls.js";
import { Facts } from "./facts.js";
import { Picture } from "./picture.js";
import { Text } from "./text.js";
import { nameOf } from "./words.js";

interface Props {
  entry: EntryView;
  category: string;
  since: YearView["since"];
  isEditable: boolean;
  isSelected: boolean;
  showsChange: boolean;
}

/** Drawn again only if it has changed: a year may have thousands. */
export function Entry(props: Props) {
  return useMemo(() => <Card {...props} />, Object.values(props));
}

function Card({ entry, category, since, isEditable, isSelected, showsChange }: Props) {
  const { id, title, subtitle, before } = entry;
  const [isTarget, setTarget] = useState(false);
  const take = (data: DataTransfer | null) => {
    setTarget(false);
    if (isEditable && data?.files[0]) dropImage({ category, id }, data.files[0]);
  };
  return (
    <article
      class={["entry", isSelected && "selected", isTarget && "target"].filter(Boolean).join(" ")}
      data-category={category}
      data-id={id}
      aria-label={nameOf(entry)}
      tabIndex={-1}
      onDragOver={({ dataTransfer }) =>
        setTarget(isEditable && Boolean(dataTransfer?.types.includes("Files")))
      }
      onDragLeave={() => setTarget(false)}
      onDrop={(event) => take(event.dataTransfer)}
      onPaste={(event) => take(event.clipboardData)}
    >
      <Cover entry={entry} onClick={isEditable ? () => open("photo", category, entry) : undefined} />
      <div class="words">
        <Facts entry={entry} category={category} isEditable={isEditable} isSelected={isSelected} />
        {title ? <h3 dir="auto">{title}</h3> : <h3 class="untitled">No title</h3>}
        {subtitle && (
          <p class="subtitle" dir="auto">
            {subtitle}
          </p>
        )}
        <Text entry={entry} />
        {entry.wasCut && <p class="cut">Cut at a line in the entry. What follows it stays private.</p>}
        {entry.warnings.map((warning) => (
          <p key={warning} class="problem warning">
            {warning}
          </p>
        ))}
        {before && <Change before={before} now={entry} since={since} startsOpen={showsChange} />}
        {isEditable && <Controls entry={entry} category={category} />}
      </div>
    </article>
  );
}

function Cover({ entry: { photo, photoCount }, onClick }: { entry: EntryView; onClick?: () => void }) {
  const picture = photo ? <Picture id={photo} /> : <span class="no-photo">No photo</span>;
  if (!onClick) return <div class="cover">{picture}</div>;
  // For the mouse: the keyboard has the button "Photo".
  return (
    <button type="button" class="cover" tabIndex={-1} title="Choose the picture" onClick={onClick}>
      {picture}
      {photoCount > 1 && `${photoCount} to choose from`}
    </button>
  );
}
