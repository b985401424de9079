/**
 * A journal's name as a file's name. What some disk can't hold takes its full-width form, which
 * `fold` turns back, so that `categories` still knows the name.
 */
export const fileNameOf = (journal: string) =>
  journal
    .normalize("NFC")
    .trim()
    .replace(/^\.|[/\\:*?"<>|]/g, (mark) => String.fromCharCode(mark.charCodeAt(0) + 0xfee0));
