// Every part is bounded, so that no text makes these slow. Apple may escape any of the punctuation.
const ADDRESS = String.raw`dayone\\?-moment:[\w/\\-]{0,200}`;
const MEDIA = new RegExp(
  String.raw`\\?!\\?\[[^[\]\n]{0,500}\]\\?\(\s{0,9}<?${ADDRESS}[^()\n]{0,500}\)|<${ADDRESS}>|${ADDRESS}`,
  "gi",
);
const MOMENT = new RegExp(ADDRESS, "gi");

export const withoutMedia = (text: string) => (/moment:/i.test(text) ? text.replace(MEDIA, "") : text);

/** The identifiers of the photos that a text refers to, in order. Video, audio and the rest aside. */
export function photoIdentifiers(text: string): string[] {
  return [...text.matchAll(MOMENT)].flatMap(([address]) => {
    const path = address.replaceAll("\\", "").replace(/^[^:]*:/, "");
    const identifier = /^\/*(?:(?:photo|image)\/)?([\w-]+)$/i.exec(path)?.[1];
    return identifier && !/^\/(workout|location|video|audio|pdfAttachment)$/i.test(path) ? [identifier] : [];
  });
}
