import { diffWordsWithSpace } from "diff";
import { useState } from "preact/hooks";
import type { SettableField, Shown, YearView } from "../protocol.js";
import { dayInWords, ratingInWords } from "./words.js";

/** Beyond this, finding the differences takes longer than reading both texts. */
const MAX_EDITS = 500;

const photoName = (photo: string) => (photo ? `${photo.slice(0, 8)}…` : "none");

const formatMoment = ({ day, creationDate }: Shown) =>
  `${dayInWords(day)}, ${creationDate.slice(11, 19)} UTC`;

/** Each field in words, and whether a change to it is shown word by word. */
const IN_WORDS: Record<
  SettableField | "details",
  [label: string, words: (entry: Shown) => string, byWord?: true]
> = {
  title: ["Title", ({ title }) => title, true],
  subtitle: ["Subtitle", ({ subtitle }) => subtitle, true],
  description: ["Text", ({ description }) => description, true],
  details: [
    "Details",
    ({ details = [] }) => details.map(({ label, value }) => `${label}: ${value}`).join("\n"),
    true,
  ],
  creationDate: ["Date", formatMoment],
  photo: ["Photo", ({ photo }) => photoName(photo)],
  favourite: ["Favourite", ({ favourite }) => (favourite ? "yes" : "no")],
  rating: ["Rating", ({ rating }) => ratingInWords(rating)],
};

const FIELDS = Object.values(IN_WORDS);

const bodyMarkup = ({ body = [] }: Shown) =>
  body.map((part) => ("html" in part ? part.html : `[photo ${photoName(part.photo)}]`)).join("\n");

function changedFields(before: Shown, now: Shown): typeof FIELDS {
  const changed = FIELDS.filter(([, words]) => words(before) !== words(now));
  // A change of words or photo also changes the HTML, and is easier to read without that difference.
  const isExplained = before.description !== now.description || before.photo !== now.photo;
  return isExplained || bodyMarkup(before) === bodyMarkup(now)
    ? changed
    : [...changed, ["Markup", bodyMarkup, true]];
}

interface ChangeProps {
  before: Shown;
  now: Shown;
  since: YearView["since"];
  startsOpen: boolean;
}

export function Change({ before, now, since, startsOpen }: ChangeProps) {
  const [chosen, setOpen] = useState<boolean | undefined>(undefined);
  const isOpen = chosen ?? startsOpen;
  const changed = changedFields(before, now);
  return (
    <details
      class="change"
      open={isOpen}
      onToggle={({ currentTarget: { open } }) => open !== isOpen && setOpen(open)}
    >
      <summary>
        Since the last {since}: {changed.map(([label]) => label.toLowerCase()).join(", ")}
      </summary>
      <dl>
        {(isOpen ? changed : []).map(([label, words, byWord]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd dir="auto">
              {label === "Photo" ? photoChange(before, now) : difference(words(before), words(now), byWord)}
            </dd>
          </div>
        ))}
      </dl>
    </details>
  );
}

/** The old photo is described and not shown, because it may be private now. */
const photoChange = (before: Shown, now: Shown) =>
  !before.photo ? "added" : now.photo ? "replaced" : "taken out";

function difference(before: string, now: string, byWord = false) {
  const parts = byWord && diffWordsWithSpace(before, now, { maxEditLength: MAX_EDITS });
  if (!parts) {
    return (
      <>
        <del>{before}</del> <ins>{now}</ins>
      </>
    );
  }
  return parts.map(({ value, added, removed }) => {
    const Tag = added ? "ins" : "del";
    return added || removed ? <Tag>{value}</Tag> : value;
  });
}
