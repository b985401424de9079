import type { Shown } from "../protocol.js";
import { Picture } from "./picture.js";

/** The whole entry where that is published, and otherwise the description. */
export function Text({ entry: { body, description, photo } }: { entry: Shown }) {
  if (body) {
    // An only photo stands beside the text already.
    const isAlone = body.every((part) => !("photo" in part) || part.photo === photo);
    return <div class="body">{body.filter((part) => !(isAlone && "photo" in part)).map(bodyPart)}</div>;
  }
  if (!description) return null;
  return (
    <div class="description">
      {description.split("\n\n").map((paragraph, at) => (
        <p key={at} dir="auto">
          {paragraph}
        </p>
      ))}
    </div>
  );
}

function bodyPart(part: NonNullable<Shown["body"]>[number], at: number) {
  if ("photo" in part) return <Picture key={at} id={part.photo} />;
  // The very HTML that is published, which the conversion has sanitised.
  return <div key={at} dir="auto" dangerouslySetInnerHTML={{ __html: part.html }} />;
}
